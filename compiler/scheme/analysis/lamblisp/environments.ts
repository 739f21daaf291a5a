/** Code that makes a dictionary of the variables in scope. */
import { NIL } from '../../../../runtime/scheme/values.ts';
import * as build from '../../../ir/builders.ts';
import { Variable, type Expression } from '../../../ir/nodes.ts';
import { assignCell } from '../../primitives/cells.ts';
import type { Expander } from '../expander.ts';
import { ARRAY } from '../../primitives/calls.ts';
import { primitive } from '../../primitives/index.ts';
import { resolve, type Binding, type Environment } from '../bindings.ts';
import type { Identifier, List } from '../../syntax/objects.ts';
import { evaluationBuiltin } from './names.ts';
import { isOperativeKeyword, type Operators } from './operators.ts';

export class Environments {
  /** The bodies that are being expanded, and the variable that holds each one's frame if it needs one. */
  private readonly bodies = new Map<Environment, Variable | undefined>();

  constructor(
    private readonly expander: Expander,
    private readonly operators: Operators,
  ) {}

  enterBody(environment: Environment): void {
    this.bodies.set(environment, undefined);
  }

  leaveBody(environment: Environment, body: Expression): Expression {
    const frame = this.bodies.get(environment);
    this.bodies.delete(environment);
    return frame ? build.block([build.bind(frame, primitive('%new-frame', []))], body) : body;
  }

  private setterOf(binding: Binding, environment: Environment): Expression {
    const value = new Variable('value');
    const isOwn = 'home' in binding && binding.home ? binding.home === environment.topLevel : true;
    const assignment =
      binding.kind === 'cell'
        ? assignCell(binding, build.reference(value))
        : binding.kind === 'variable' &&
          isOwn &&
          build.assign(binding.variable, build.reference(value));
    return assignment
      ? build.closure(build.lambda('set', [value], assignment))
      : build.constant(false);
  }

  private entryFor(name: Identifier, environment: Environment, isAssignable: boolean): Expression {
    const value = this.expander.expand(name, environment);
    return primitive('%variable-entry', [
      this.expander.quote(name),
      build.closure(build.lambda('get', [], value)),
      isAssignable ? this.setterOf(resolve(name)!, environment) : build.constant(false),
    ]);
  }

  private frame(
    holder: Variable | undefined,
    entries: Expression[],
    parent: Expression,
  ): Expression {
    const frame = holder ? build.reference(holder) : build.constant(false);
    return primitive('%variable-frame', [frame, build.operation(ARRAY, entries), parent]);
  }

  /** An environment that answers for one name, and needs no compiler. */
  withOnly(name: Identifier, environment: Environment, isAssignable: boolean): Expression {
    const binding = resolve(name);
    const isBound =
      binding !== undefined && (binding.kind !== 'special' || isOperativeKeyword(binding));
    if (isBound && isAssignable) this.operators.noteChange(name, binding);
    const entries = isBound ? [this.entryFor(name, environment, isAssignable)] : [];
    return this.frame(undefined, entries, build.constant(NIL));
  }

  /** Names that a macro introduced come last, where a name that the source has hides them. */
  private entriesOf(own: Environment): Expression[] {
    return own.entries().map(([name]) => this.entryFor(name, own, true));
  }

  /**
   * Every variable in scope. A body shares a frame with the parameters around it. With `isLasting`
   * that frame is the same each time, so that what the program adds to it stays.
   */
  whole(innermost: Environment, form: List, isLasting: boolean): Expression {
    const { expander, bodies } = this;
    const frames: { holder: Variable | undefined; entries: Expression[] }[] = [];
    const isLocal = (environment: Environment): boolean =>
      environment.kind === 'local' && !environment.dictionary;
    let environment = innermost;
    for (; isLocal(environment); environment = environment.parent!) {
      const own = environment;
      const entries = this.entriesOf(own);
      if (bodies.has(own) && isLasting && !bodies.get(own)) bodies.set(own, new Variable('frame'));
      if (bodies.has(own) && isLocal(own.parent!) && !bodies.has(own.parent!)) {
        entries.push(...this.entriesOf((environment = own.parent!)));
      }
      frames.push({ holder: bodies.get(own), entries });
    }
    if (isLasting && environment.kind === 'transformer') {
      expander.faults.refuse(
        'unsupported',
        'current-environment cannot be used at compile time',
        form,
      );
    }
    return frames.reduceRight(
      (parent, { holder, entries }) =>
        holder || entries.length > 0 ? this.frame(holder, entries, parent) : parent,
      environment.dictionary
        ? build.constant(environment.dictionary)
        : this.topLevel(environment.topLevel!, form),
    );
  }

  private topLevel(environment: Environment, form: List): Expression {
    const { expander } = this;
    const { world } = expander;
    const library = world.libraries.withTopLevel(environment);
    const home = build.constant(world.topLevels.areLive ? environment : (library?.name ?? false));
    return expander.builtins.call(evaluationBuiltin(expander, 'top-level-frames'), [home], form);
  }
}
