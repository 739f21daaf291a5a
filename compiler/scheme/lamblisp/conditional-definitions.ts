/**
 * At LambLisp's top level a conditional may hold definitions, which are global:
 *
 *   (unless (defined? 'led) (define led 2))
 *
 * Where the test is known already, the chosen forms take the conditional's place. Otherwise each
 * name is declared with no value, and its definitions assign it.
 */
import { UNSPECIFIED } from '../../../runtime/scheme/values.ts';
import * as build from '../../ir/builders.ts';
import type { Expression } from '../../ir/nodes.ts';
import type { Body } from '../body.ts';
import { defineCell } from '../cells.ts';
import type { Expander } from '../expander.ts';
import { resolve, type CellBinding, type Scope, type VariableBinding } from '../scope.ts';
import * as S from '../syntax.ts';
import { isProperList, nameOf, type Identifier, type List, type Syntax } from '../syntax.ts';
import { presentValue } from './operators.ts';
import type { Reflection } from './reflection.ts';

/** For each form that may hold definitions, the index of the first item that may be one. */
const FIRST_BRANCH = new Map([
  ['if', 2],
  ['when', 2],
  ['unless', 2],
  ['begin', 1],
]);

export class ConditionalDefinitions {
  /** The variables that may never be given a value. */
  private readonly doubtful = new Set<unknown>();

  constructor(
    private readonly expander: Expander,
    private readonly reflection: Reflection,
  ) {}

  private nameOfKeyword(form: Syntax, scope: Scope): string | undefined {
    const keyword = isProperList(form) && this.expander.keywordOf(form, scope);
    return keyword && (keyword.kind === 'special' || keyword.kind === 'builtin')
      ? keyword.name
      : undefined;
  }

  /** The form with its definitions made assignments. It adds their names to `names`. */
  private assigning(source: Syntax, scope: Scope, names: Identifier[]): Syntax {
    const form = this.expander.withoutMacros(source, scope);
    const keyword = this.nameOfKeyword(form, scope);
    if (!keyword || form.kind !== 'list') return form;
    const from = (list: List, first: number): Syntax => ({
      ...list,
      datum: undefined,
      items: list.items.map((item, at) => (at < first ? item : this.assigning(item, scope, names))),
    });
    if (FIRST_BRANCH.has(keyword)) return from(form, FIRST_BRANCH.get(keyword)!);
    if (keyword === 'cond') {
      const items = form.items.map((clause) => (isProperList(clause) ? from(clause, 1) : clause));
      return S.list(items, undefined, form.span);
    }
    const [, target, ...rest] = form.items;
    const name = target?.kind === 'list' ? target.items[0] : target;
    const isDefinition = keyword === 'define' && name?.kind === 'identifier';
    if (!isDefinition || (target === name && rest.length !== 1)) return form;
    const { world } = this.expander;
    const formals =
      target.kind === 'list' && S.list(target.items.slice(1), target.tail, target.span);
    const value = formals
      ? S.list([world.coreIdentifier('lambda'), formals, ...rest], undefined, form.span)
      : rest[0];
    names.push(name);
    return S.list([world.coreIdentifier('%define-declared'), name, value], undefined, form.span);
  }

  /** What a test of whether a name is defined gives at this point of the scan, if that is sure. */
  private outcomeOf(test: Syntax | undefined, scope: Scope): boolean | undefined {
    if (test && this.nameOfKeyword(test, scope) === 'not' && (test as List).items.length === 2) {
      const inner = this.outcomeOf((test as List).items[1], scope);
      return inner === undefined ? undefined : !inner;
    }
    const name = test && this.reflection.probedName(test, scope);
    if (!name) return undefined;
    const binding = resolve(scope, name.key);
    const { escapes } = this.expander.world;
    if (this.doubtful.has(binding)) return undefined;
    if (binding.kind === 'cell') return presentValue(binding) === undefined ? undefined : true;
    // Evaluated code may have defined it by then.
    return binding.kind !== 'free' || (escapes.macro ? undefined : false);
  }

  private chosenForms(form: List, keyword: string, scope: Scope): Syntax[] | undefined {
    const [, test, ...branches] = form.items;
    const outcome = keyword === 'cond' ? undefined : this.outcomeOf(test, scope);
    if (outcome === undefined || (keyword === 'if' && branches.length > 2)) return undefined;
    if (keyword === 'if') return outcome ? branches.slice(0, 1) : branches.slice(1);
    return outcome === (keyword === 'when') ? branches : [];
  }

  private declare(body: Body, name: Identifier): void {
    const { expander } = this;
    const { scope } = body;
    const earlier = resolve(scope, name.key);
    if (scope.bindings.has(name.key) && (earlier.kind === 'variable' || earlier.kind === 'cell')) {
      return;
    }
    const hidden = earlier.kind === 'builtin' ? earlier : undefined;
    const cell = expander.world.newCell(nameOf(name.key), scope, hidden);
    if (cell) body.rebind(name.key, cell);
    else {
      body.define(name, () =>
        hidden ? expander.builtins.value(hidden) : build.constant(undefined),
      );
    }
    const binding = scope.bindings.get(name.key)!;
    if (binding.kind === 'variable') binding.variable.early = !hidden;
    if (!hidden) this.doubtful.add(binding);
  }

  /** Takes a top-level form if it is a conditional, and says whether it did. */
  scan(body: Body, form: Syntax): boolean {
    const { scope } = body;
    const keyword = this.nameOfKeyword(form, scope);
    if (!keyword || !['if', 'when', 'unless', 'cond'].includes(keyword)) return false;
    const names: Identifier[] = [];
    const chosen = this.chosenForms(form as List, keyword, scope);
    if (chosen) body.splice(chosen);
    else {
      const assigning = this.assigning(form, scope, names);
      for (const name of names) this.declare(body, name);
      body.evaluate(() => this.expander.expand(assigning, scope));
    }
    return true;
  }
}

/** `(%define-declared name value)` */
export function defineDeclared(expander: Expander, form: List, scope: Scope): Expression {
  const [, name, source] = form.items as [Syntax, Identifier, Syntax];
  const binding = resolve(scope, name.key) as VariableBinding | CellBinding;
  const value = expander.expand(source, scope, nameOf(name.key));
  expander.lambLisp!.operators.noteChange(name, binding);
  const definition =
    binding.kind === 'cell' ? defineCell(binding, value) : build.assign(binding.variable, value);
  return build.block([definition], build.constant(UNSPECIFIED));
}
