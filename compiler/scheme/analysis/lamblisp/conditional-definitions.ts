/**
 * At LambLisp's top level a conditional may hold definitions, which are global:
 *
 *   (unless (defined? 'led) (define led 2))
 *
 * Where the test is known already, the chosen forms take the conditional's place. Otherwise each
 * name is declared with no value, and its definitions assign it.
 */
import { UNSPECIFIED } from '../../../../runtime/scheme/values.ts';
import * as build from '../../../ir/builders.ts';
import type { Expression } from '../../../ir/nodes.ts';
import type { Body } from '../body.ts';
import { defineCell } from '../../primitives/cells.ts';
import type { Expander } from '../expander.ts';
import {
  ownBinding,
  resolve,
  type CellBinding,
  type Environment,
  type VariableBinding,
} from '../bindings.ts';
import * as S from '../../syntax/objects.ts';
import { isProperList, type Identifier, type List, type Syntax } from '../../syntax/objects.ts';
import { formalsOf, lambdaForm } from '../forms/shapes.ts';
import type { Assumptions } from './assumptions.ts';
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
    private readonly assumptions: Assumptions,
    private readonly reflection: Reflection,
  ) {}

  private nameOfKeyword(form: Syntax, environment: Environment): string | undefined {
    const keyword = isProperList(form) && this.expander.keywordOf(form, environment);
    return keyword && (keyword.kind === 'special' || keyword.kind === 'builtin')
      ? keyword.name
      : undefined;
  }

  /** The form with its definitions made assignments. It adds their names to `names`. */
  private assigning(source: Syntax, environment: Environment, names: Identifier[]): Syntax {
    const form = this.expander.withoutMacros(source, environment);
    const keyword = this.nameOfKeyword(form, environment);
    if (!keyword || form.kind !== 'list') return form;
    const from = ({ items, span }: List, first: number): Syntax =>
      S.list(
        items.map((item, at) => (at < first ? item : this.assigning(item, environment, names))),
        undefined,
        span,
      );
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
    const value =
      target.kind === 'list'
        ? lambdaForm(this.expander, [formalsOf(target), ...rest], form)
        : rest[0];
    names.push(name);
    return S.list(
      [world.libraries.coreIdentifier('%define-declared'), name, value],
      undefined,
      form.span,
    );
  }

  /** What a test of whether a name is defined gives at this point of the scan, if that is sure. */
  private outcomeOf(test: Syntax | undefined, environment: Environment): boolean | undefined {
    if (
      test &&
      this.nameOfKeyword(test, environment) === 'not' &&
      (test as List).items.length === 2
    ) {
      const inner = this.outcomeOf((test as List).items[1], environment);
      return inner === undefined ? undefined : !inner;
    }
    const name = test && this.reflection.probedName(test, environment);
    if (!name) return undefined;
    const binding = resolve(name);
    const { assumptions } = this;
    if (this.doubtful.has(binding)) return undefined;
    if (binding?.kind === 'cell') return presentValue(binding) === undefined ? undefined : true;
    // Evaluated code may have defined it by then.
    return binding !== undefined || (assumptions.macroEscapes ? undefined : false);
  }

  private chosenForms(form: List, keyword: string, environment: Environment): Syntax[] | undefined {
    const [, test, ...branches] = form.items;
    const outcome = keyword === 'cond' ? undefined : this.outcomeOf(test, environment);
    if (outcome === undefined || (keyword === 'if' && branches.length > 2)) return undefined;
    if (keyword === 'if') return outcome ? branches.slice(0, 1) : branches.slice(1);
    return outcome === (keyword === 'when') ? branches : [];
  }

  private declare(body: Body, name: Identifier): void {
    const { expander } = this;
    const { environment } = body;
    const earlier = resolve(name);
    if (ownBinding(name) && (earlier?.kind === 'variable' || earlier?.kind === 'cell')) {
      return;
    }
    const hidden = earlier?.kind === 'builtin' ? earlier : undefined;
    const cell = expander.world.topLevels.newCell(name.name, environment, hidden);
    if (cell) body.rebind(name, cell);
    else {
      body.define(name, () =>
        hidden ? expander.builtins.value(hidden) : build.constant(undefined),
      );
    }
    const binding = ownBinding(name)!;
    if (binding.kind === 'variable') binding.variable.early = !hidden;
    if (!hidden) this.doubtful.add(binding);
  }

  /** Takes a top-level form if it is a conditional, and says whether it did. */
  scan(body: Body, form: Syntax): boolean {
    const { environment } = body;
    const keyword = this.nameOfKeyword(form, environment);
    if (!keyword || !['if', 'when', 'unless', 'cond'].includes(keyword)) return false;
    const names: Identifier[] = [];
    const chosen = this.chosenForms(form as List, keyword, environment);
    if (chosen) body.splice(chosen);
    else {
      const assigning = this.assigning(form, environment, names);
      for (const name of names) this.declare(body, name);
      body.evaluate(() => this.expander.expand(assigning, environment));
    }
    return true;
  }
}

/** `(%define-declared name value)` */
export function defineDeclared(
  expander: Expander,
  form: List,
  environment: Environment,
): Expression {
  const [, name, source] = form.items as [Syntax, Identifier, Syntax];
  const binding = resolve(name) as VariableBinding | CellBinding;
  const value = expander.expand(source, environment, name.name);
  expander.dialect!.noteAssignment(name, binding);
  const definition =
    binding.kind === 'cell' ? defineCell(binding, value) : build.assign(binding.variable, value);
  return build.block([definition], build.constant(UNSPECIFIED));
}
