/** One compilation's uses of the standard library's procedures. */
import * as build from '../ir/builders.ts';
import { Variable, type Expression, type Origin } from '../ir/nodes.ts';
import type { Expander } from './expander.ts';
import { receiving } from './forms/values.ts';
import { describeCounts } from './lowering/language.ts';
import { applyPrimitive, arityOf } from './primitives/calls.ts';
import { primitive, PRIMITIVES, type SchemePrimitive } from './primitives/index.ts';
import { readLibraryText } from './reading.ts';
import type { Builtin } from './scope.ts';
import type { List } from './syntax.ts';
import { checkAvailable } from './targets.ts';
import * as T from './types.ts';

export class Builtins {
  /** Those that have been used, called or not. */
  readonly used = new Set<Builtin>();
  private readonly imports = new Map<Builtin, Variable>();
  private readonly copies = new Map<Builtin, Variable>();

  constructor(private readonly expander: Expander) {}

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
    this.used.add(builtin);
    let variable = this.imports.get(builtin);
    if (!variable) {
      const { primitive } = builtin;
      this.imports.set(
        builtin,
        (variable = build.imported(builtin.exported, undefined, builtin.name)),
      );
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
    this.used.add(builtin);
    checkAvailable(expander, builtin, form);
    if (builtin.name === 'eval' && operands.length === 1) expander.world.wantsInteraction = true;
    if (builtin.primitive) {
      const applied = expander.world.overloads.has(builtin.name)
        ? this.overloadedCall(builtin, operands, origin)
        : applyPrimitive(builtin.primitive, operands, origin);
      if (applied) return applied;
      this.checkCount(builtin.primitive, operands.length, form);
    }
    if (!builtin.integrable || !expander.world.integrates) {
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
    this.expander.warn('wrong-argument-count', message, this.expander.spanOf(form));
  }

  private copyOf(builtin: Builtin): Variable {
    let variable = this.copies.get(builtin);
    if (!variable) {
      const { expander } = this;
      const { source, scope } = builtin.integrable!;
      this.copies.set(builtin, (variable = new Variable(builtin.name)));
      variable.global = true;
      const value = expander.expand(readLibraryText(source)[0], scope, builtin.name);
      const item = { variable, value: () => value };
      expander.libraryItems.unshift(item);
      expander.definitions.set(variable, item);
    }
    return variable;
  }
}
