/**
 * Bodies and top levels. A first pass finds the definitions, expanding macros only as far as that
 * needs; the second expands the rest, when every name is known.
 */
import { UNSPECIFIED } from '../../runtime/scheme/values.ts';
import * as build from '../ir/builders.ts';
import { Variable, type Expression } from '../ir/nodes.ts';
import { defineCell } from './cells.ts';
import type { Expander } from './expander.ts';
import type { Known } from './lamblisp/operators.ts';
import { letrec, type Item } from './letrec.ts';
import { resolve, Scope, type Binding, type CellBinding, type Macro } from './scope.ts';
import { nameOf, type Identifier, type Key, type List, type Syntax } from './syntax.ts';

/** A top-level name took a new meaning. Forms before that must still see the old one. */
interface Rebinding {
  /** How many items there were at the time. */
  after: number;
  key: Key;
  before: Binding | undefined;
  binding: Binding;
}

function startsForms(binding: Binding | undefined): boolean {
  if (binding?.kind !== 'special') return binding?.kind === 'macro';
  return binding.expand !== undefined || binding.define !== undefined;
}

export class Body {
  private readonly items: Item[] = [];
  private readonly rebindings: Rebinding[] = [];
  /** The forms still to scan, last first. */
  private readonly waiting: Syntax[] = [];
  private form!: Syntax;
  private isScanned = false;

  constructor(
    readonly expander: Expander,
    readonly scope: Scope,
  ) {}

  /** Puts forms next in line, as `begin` does. */
  splice(forms: Syntax[]): void {
    for (let index = forms.length - 1; index >= 0; index--) this.waiting.push(forms[index]);
  }

  scan(forms: Syntax[]): void {
    const { expander, scope, waiting } = this;
    for (const source of forms) {
      if (scope.isTopLevel) expander.startTopLevelForm(source);
      for (waiting.push((this.form = source)); waiting.length > 0;) {
        expander.spend();
        const form = expander.withoutMacros(waiting.pop()!, scope);
        const keyword = expander.keywordOf(form, scope);
        if (keyword?.kind === 'special' && keyword.define && !(form as List).tail) {
          keyword.define(this, form as List);
        } else if (!(scope.isTopLevel && expander.lambLisp?.conditionals.scan(this, form))) {
          this.evaluate(() => expander.expand(form, scope));
        }
      }
    }
  }

  evaluate(value: () => Expression, variable?: Variable, earlier?: Item['earlier']): Item {
    const { expander, scope, form } = this;
    const { procedure } = expander;
    let expanded: Expression | undefined;
    const expand = (): Expression => {
      if (!scope.isTopLevel) return value();
      // A procedural macro may ask for a definition early, from inside another procedure.
      const interrupted = expander.procedure;
      expander.procedure = procedure;
      expander.startTopLevelForm(form);
      const expression = value();
      expander.procedure = interrupted;
      return expression;
    };
    // What a macro asks for during the scan is a draft, since it may name later definitions.
    const item = {
      variable,
      earlier,
      value: () => (this.isScanned ? (expanded ??= expand()) : expander.withoutWarnings(expand)),
    };
    this.items.push(item);
    if (variable?.global) expander.definitions.set(variable, item);
    return item;
  }

  /** A variable that the source cannot name. */
  hidden(name: string, value: () => Expression): Variable {
    const variable = new Variable(name);
    variable.global = this.scope.isTopLevel;
    this.evaluate(value, variable);
    return variable;
  }

  rebind(key: Key, binding: Binding): void {
    const { scope } = this;
    const before = scope.bindings.get(key);
    const hidesImport =
      scope.isTopLevel &&
      (binding.kind === 'macro'
        ? resolve(scope, key).kind !== 'free'
        : startsForms(scope.parent!.bindings.get(key)));
    if (before || hidesImport) {
      this.rebindings.push({ after: this.items.length, key, before, binding });
    }
    scope.bindings.set(key, binding);
  }

  defineMacro({ key }: Identifier, macro: Macro): void {
    this.rebind(key, macro);
  }

  private fill(cell: CellBinding, value: () => Expression): void {
    this.expander.compileTime.noteFilling(
      cell,
      this.evaluate(() => defineCell(cell, value())),
    );
  }

  /** Defining a name again assigns it. `known` is what LambLisp's calls may assume of the value. */
  define(name: Identifier, value: () => Expression, known?: Known): void {
    const operators = this.expander.lambLisp?.operators;
    const own = this.scope.bindings.get(name.key);
    // The forms so far keep a `macro` that is defined again, as they would any other.
    if (own && operators?.of(own).kind === 'macro') this.rebind(name.key, { ...own });
    this.defineVariable(name, value);
    operators?.noteDefinition(name, this.scope, known);
  }

  private defineVariable({ key, span }: Identifier, value: () => Expression): void {
    const { expander, scope } = this;
    const own = scope.bindings.get(key);
    if (scope.isTopLevel) expander.compileTime.noteDefinition(nameOf(key));
    if (own?.kind === 'variable') {
      own.variable.assigned = true;
      return void this.evaluate(() => build.assign(own.variable, value()));
    }
    if (own?.kind === 'cell') return this.fill(own, value);

    const hidden = scope.isTopLevel ? resolve(scope, key) : undefined;
    const earlier = hidden?.kind === 'builtin' ? () => expander.builtins.value(hidden) : undefined;
    const cell =
      scope.isTopLevel &&
      expander.world.newCell(nameOf(key), scope, hidden?.kind === 'builtin' ? hidden : undefined);
    if (cell) {
      this.rebind(key, cell);
      return this.fill(cell, value);
    }
    const variable = new Variable(nameOf(key));
    variable.global = scope.isTopLevel;
    this.rebind(key, { kind: 'variable', variable, home: scope.isTopLevel ? scope : undefined });
    if (scope.isTopLevel) expander.definedAt.set(variable, span);
    this.evaluate(value, variable, earlier);
  }

  /** Expands every item, each with the meanings that names had where it stands. */
  finish(): Item[] {
    const { items, rebindings } = this;
    const { bindings } = this.scope;
    this.isScanned = true;
    for (const { key, before } of rebindings.toReversed()) {
      if (before) bindings.set(key, before);
      else bindings.delete(key);
    }
    let next = 0;
    for (let index = 0; index <= items.length; index++) {
      for (; rebindings[next]?.after === index; next++) {
        bindings.set(rebindings[next].key, rebindings[next].binding);
      }
      items[index]?.value();
    }
    return items;
  }
}

/** The value of the last item, if that is an expression. */
export function itemsAsExpression(items: Item[]): Expression {
  const last = items.at(-1);
  if (!last || last.variable) return letrec(items, build.constant(UNSPECIFIED));
  return letrec(items.slice(0, -1), last.value());
}

/** The body of `form`, which must not be empty. */
export function expandBody(
  expander: Expander,
  forms: Syntax[],
  outer: Scope,
  form: List,
): Expression {
  if (forms.length === 0) expander.malformed(form, 'a body with at least one expression');
  const body = new Body(expander, new Scope(outer));
  const environments = expander.lambLisp?.environments;
  environments?.enterBody(body.scope);
  body.scan(forms);
  const code = itemsAsExpression(body.finish());
  return environments?.leaveBody(body.scope, code) ?? code;
}
