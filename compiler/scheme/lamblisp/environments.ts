/** Code that makes a dictionary of the variables in scope. */
import { NIL } from '../../../runtime/scheme/values.ts';
import * as build from '../../ir/builders.ts';
import { Variable, type Expression } from '../../ir/nodes.ts';
import { assignCell } from '../cells.ts';
import type { Expander } from '../expander.ts';
import { ARRAY } from '../primitives/calls.ts';
import { primitive } from '../primitives/index.ts';
import { resolve, topLevelOf, type Binding, type Scope } from '../scope.ts';
import { identifier, type Identifier, type List } from '../syntax.ts';
import { evaluationBuiltin } from './names.ts';
import { isOperativeKeyword, type Operators } from './operators.ts';

export class Environments {
  /** The bodies that are being expanded, and the variable that holds each one's frame if it needs one. */
  private readonly bodies = new Map<Scope, Variable | undefined>();

  constructor(
    private readonly expander: Expander,
    private readonly operators: Operators,
  ) {}

  enterBody(scope: Scope): void {
    this.bodies.set(scope, undefined);
  }

  leaveBody(scope: Scope, body: Expression): Expression {
    const frame = this.bodies.get(scope);
    this.bodies.delete(scope);
    return frame ? build.block([build.bind(frame, primitive('%new-frame', []))], body) : body;
  }

  private setterOf(binding: Binding, scope: Scope): Expression {
    const value = new Variable('value');
    const isOwn = 'home' in binding && binding.home ? binding.home === topLevelOf(scope) : true;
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

  private entryFor(name: Identifier, scope: Scope, isAssignable: boolean): Expression {
    const value = this.expander.expand(name, scope);
    return primitive('%variable-entry', [
      this.expander.quote(name),
      build.closure(build.lambda('get', [], value)),
      isAssignable
        ? this.setterOf(resolve(scope, name.key) as Binding, scope)
        : build.constant(false),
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
  withOnly(name: Identifier, scope: Scope, isAssignable: boolean): Expression {
    const binding = resolve(scope, name.key);
    const isBound =
      binding.kind !== 'free' && (binding.kind !== 'special' || isOperativeKeyword(binding));
    if (isBound && isAssignable) this.operators.noteChange(name, binding);
    const entries = isBound ? [this.entryFor(name, scope, isAssignable)] : [];
    return this.frame(undefined, entries, build.constant(NIL));
  }

  /** Names that a macro introduced come last, where a name that the source has hides them. */
  private entriesOf(own: Scope): Expression[] {
    const keys = [...own.bindings.keys()];
    const isWritten = (key: unknown): boolean => typeof key === 'string';
    return [...keys.filter(isWritten), ...keys.filter((key) => !isWritten(key))].map((key) =>
      this.entryFor(identifier(key), own, true),
    );
  }

  /**
   * Every variable in scope. A body shares a frame with the parameters around it. With `isLasting`
   * that frame is the same each time, so that what the program adds to it stays.
   */
  whole(innermost: Scope, form: List, isLasting: boolean): Expression {
    const { expander, bodies } = this;
    const frames: { holder: Variable | undefined; entries: Expression[] }[] = [];
    const isLocal = (scope: Scope): boolean =>
      !scope.isTopLevel && !scope.dictionary && !this.operators.transformerScopes.has(scope);
    let scope = innermost;
    for (; isLocal(scope); scope = scope.parent!) {
      const own = scope;
      const entries = this.entriesOf(own);
      if (bodies.has(own) && isLasting && !bodies.get(own)) bodies.set(own, new Variable('frame'));
      if (bodies.has(own) && isLocal(own.parent!) && !bodies.has(own.parent!)) {
        entries.push(...this.entriesOf((scope = own.parent!)));
      }
      frames.push({ holder: bodies.get(own), entries });
    }
    if (isLasting && this.operators.transformerScopes.has(scope)) {
      expander.refuse('unsupported', 'current-environment cannot be used at compile time', form);
    }
    return frames.reduceRight(
      (parent, { holder, entries }) =>
        holder || entries.length > 0 ? this.frame(holder, entries, parent) : parent,
      scope.dictionary ? build.constant(scope.dictionary) : this.topLevel(topLevelOf(scope)!, form),
    );
  }

  private topLevel(scope: Scope, form: List): Expression {
    const { expander } = this;
    const { world } = expander;
    const library =
      world.loading.find((each) => each.scope === scope) ?? world.libraryWithScope(scope);
    const home = build.constant(world.escapes.isOpen ? scope : (library?.name ?? false));
    return expander.builtins.call(evaluationBuiltin(expander, 'top-level-frames'), [home], form);
  }
}
