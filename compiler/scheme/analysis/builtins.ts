/** One compilation's uses of the standard library's procedures. */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Origin, type Statement } from '../../ir/nodes.ts';
import type { Expander } from './expander.ts';
import { receiving } from './forms/values.ts';
import { applyPrimitive, arityOf, describeCounts } from '../primitives/calls.ts';
import type { Resource } from '../primitives/declaration.ts';
import { primitive, PRIMITIVES, SchemePrimitive } from '../primitives/index.ts';
import { readLibraryText } from '../syntax/reader.ts';
import type { Builtin } from './bindings.ts';
import type { List } from '../syntax/objects.ts';
import { checkAvailable } from './targets.ts';
import * as T from '../types.ts';

const OPEN_TOP_LEVEL = ['interaction-environment', 'load', 'load-text'];

export class Builtins {
  /** The program may evaluate code in its own top level. */
  opensTopLevel = false;
  private readonly reached = new Set<Resource>();
  private readonly builtins = new Map<Variable, Builtin>();
  private readonly imports = new Map<Builtin, Variable>();
  private readonly copies = new Map<Builtin, Variable>();

  constructor(private readonly expander: Expander) {}

  /** Whether one that has been used, called or not, reaches the resource. */
  reach(resource: Resource): boolean {
    return this.reached.has(resource);
  }

  noteReach(resource: Resource): void {
    this.reached.add(resource);
  }

  variables(): Variable[] {
    return [...this.builtins.keys()];
  }

  /** The primitive that a node applies, or the standard procedure that it refers to. */
  usedBy(node: Statement): Pick<Builtin, 'name' | 'reaches'> | undefined {
    if (node.kind === 'reference') return this.builtins.get(node.variable);
    if (node.kind !== 'operation' || !(node.primitive instanceof SchemePrimitive)) return undefined;
    return { name: node.primitive.name, reaches: node.primitive.declaration.reaches };
  }

  /** `count` is how many arguments it is given, if that is known. */
  private noteUse(builtin: Builtin, count?: number): void {
    if (!builtin.reaches) return;
    for (const resource of builtin.reaches) this.noteReach(resource);
    if (!builtin.reaches.includes('compiler')) return;
    const { name } = builtin;
    // With no environment, `eval` takes the program's own.
    this.opensTopLevel ||= name === 'eval' ? count === 1 : OPEN_TOP_LEVEL.includes(name);
  }

  /** The same as `value`, where the source names it other than to call it. */
  escaping(builtin: Builtin): Expression {
    if (builtin.name === 'eval') this.noteUse(builtin, 1);
    return this.value(builtin);
  }

  /** The procedure itself, which is the same object in every module. */
  value(builtin: Builtin): Expression {
    const overload = builtin.primitive && this.expander.world.overloads.get(builtin.name);
    if (overload) return build.constant(overload);
    // The precompiled one knows nothing of this program's target or command line.
    if (builtin.primitive === PRIMITIVES.get('features')) {
      return build.closure(build.lambda(builtin.name, [], primitive(builtin.name, [])));
    }
    return build.reference(this.variableOf(builtin));
  }

  variableOf(builtin: Builtin): Variable {
    this.noteUse(builtin);
    let variable = this.imports.get(builtin);
    if (!variable) {
      const { primitive } = builtin;
      this.imports.set(
        builtin,
        (variable = build.imported(builtin.exported, undefined, builtin.name)),
      );
      this.builtins.set(variable, builtin);
      variable.type = builtin.isData ? T.ANY : T.PROCEDURE;
      if (primitive) {
        variable.expandCall = (operands, origin) => applyPrimitive(primitive, operands, origin);
      }
    }
    return variable;
  }

  call(builtin: Builtin, operands: Expression[], form: List): Expression {
    const { expander } = this;
    const origin = expander.origin(form);
    this.noteUse(builtin, operands.length);
    checkAvailable(expander, builtin, form);
    if (builtin.primitive) {
      const applied = expander.world.overloads.has(builtin.name)
        ? this.overloadedCall(builtin, operands, origin)
        : applyPrimitive(builtin.primitive, operands, origin);
      if (applied) return applied;
      this.checkCount(builtin.primitive, operands.length, form);
    }
    if (!builtin.integrable || !expander.world.settings.integrates) {
      return build.call(this.value(builtin), operands, origin);
    }
    const received =
      builtin.name === 'call-with-values' &&
      operands.length === 2 &&
      receiving(operands[0], operands[1], origin);
    return received || build.call(build.reference(this.copyOf(builtin)), operands, origin);
  }

  /** The tests drop out wherever the operands are known to be numbers. */
  private overloadedCall(
    builtin: Builtin,
    operands: Expression[],
    origin: Origin | undefined,
  ): Expression | undefined {
    const variables = operands.map(() => new Variable('operand'));
    const plain = applyPrimitive(builtin.primitive!, build.references(variables), origin);
    if (!plain) return undefined;
    const hasForeign = variables.reduce<Expression>(
      (rest, variable) =>
        build.conditional(
          primitive('js-object?', [build.reference(variable)]),
          build.constant(true),
          rest,
        ),
      build.constant(false),
    );
    const general = build.call(this.value(builtin), build.references(variables), origin);
    return build.block(
      variables.map((variable, at) => build.bind(variable, operands[at])),
      build.conditional(hasForeign, general, plain),
    );
  }

  private checkCount(primitive: SchemePrimitive, count: number, form: List): void {
    const { least, most } = arityOf(primitive);
    if (count >= least && count <= most) return;
    const counts = Array.from({ length: most === Infinity ? 1 : most - least + 1 }, (_, extra) => ({
      required: least + extra,
      rest: most === Infinity,
    }));
    const message = `${primitive.name} takes ${describeCounts(counts)}, not ${count}`;
    const { faults } = this.expander;
    faults.warn('wrong-argument-count', message, faults.spanOf(form));
  }

  private copyOf(builtin: Builtin): Variable {
    let variable = this.copies.get(builtin);
    if (!variable) {
      const { expander } = this;
      const { source, home } = builtin.integrable!;
      this.copies.set(builtin, (variable = new Variable(builtin.name)));
      variable.global = true;
      const value = expander.expand(home.adopt(readLibraryText(source)[0]), home, builtin.name);
      const item = { variable, value: () => value };
      expander.definitions.libraryItems.unshift(item);
      expander.definitions.add(item);
    }
    return variable;
  }
}
