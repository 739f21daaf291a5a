/**
 * Bodies and top levels. A first pass finds the definitions, expanding macros only as far as that
 * needs; the second expands the rest, when every name is known.
 */
import { UNSPECIFIED } from '../../../runtime/scheme/values.ts';
import * as build from '../../ir/builders.ts';
import { Variable, type Expression } from '../../ir/nodes.ts';
import { cellValue, defineCell } from '../primitives/cells.ts';
import type { JavaScriptImport } from '../primitives/javascript-imports.ts';
import type { Identifier, List, Syntax } from '../syntax/objects.ts';
import {
  Environment,
  ownBinding,
  resolve,
  setBinding,
  type Binding,
  type CellBinding,
  type Macro,
} from './bindings.ts';
import type { Expander } from './expander.ts';
import { letrec, type Item } from './letrec.ts';
import { faultyCode } from './placeholders.ts';
import type { DefinitionKind } from './references.ts';

/** A name took a new meaning. Forms before that must still see the old one. */
interface Rebinding {
  /** How many items there were at the time. */
  after: number;
  name: Identifier;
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
    readonly environment: Environment,
  ) {}

  /** Puts forms next in line, as `begin` does. */
  splice(forms: Syntax[]): void {
    for (let index = forms.length - 1; index >= 0; index--) this.waiting.push(forms[index]);
  }

  /** The forms must have the environment's scopes. */
  scan(forms: Syntax[]): void {
    const { expander, environment, waiting } = this;
    for (const source of forms) {
      if (environment.isTopLevel) expander.budget.startTopLevelForm(source);
      for (waiting.push((this.form = source)); waiting.length > 0;) {
        const form = waiting.pop()!;
        try {
          this.scanForm(form);
        } catch (error) {
          const fault = expander.faults.recover(error);
          if (form.kind === 'list') expander.unknownNames.excuseDefinedBy(form);
          this.evaluate(() => faultyCode(fault));
        }
      }
    }
  }

  private scanForm(source: Syntax): void {
    const { expander, environment } = this;
    expander.budget.spend();
    let form = source;
    let keyword = expander.keywordOf(form, environment);
    if (keyword?.kind === 'macro') {
      form = expander.withoutMacros(form, environment);
      keyword = expander.keywordOf(form, environment);
    }
    if (form.kind === 'list' && keyword?.kind === 'special' && keyword.define && !form.tail) {
      expander.references?.refer(form.items[0], keyword);
      keyword.define(this, form);
    } else if (!(environment.isTopLevel && expander.dialect?.scanTopLevel(this, form))) {
      this.evaluate(() => expander.expand(form, environment));
    }
  }

  evaluate(value: () => Expression, variable?: Variable, earlier?: Item['earlier']): Item {
    const { expander, environment, form } = this;
    const { procedure, faults } = expander;
    let expanded: Expression | undefined;
    const expand = (): Expression => {
      // A procedural macro may ask for a definition early, from inside another procedure.
      const interrupted = expander.procedure;
      expander.procedure = procedure;
      if (environment.isTopLevel) expander.budget.startTopLevelForm(form);
      try {
        return value();
      } catch (error) {
        return faultyCode(faults.recover(error));
      } finally {
        expander.procedure = interrupted;
      }
    };
    // What a macro asks for during the scan is a draft, since it may name later definitions.
    const item = {
      variable,
      earlier,
      value: () => (this.isScanned ? (expanded ??= expand()) : faults.withoutWarnings(expand)),
    };
    this.items.push(item);
    if (environment.isTopLevel) expander.definitions.add(item);
    return item;
  }

  /** A variable that the source cannot name. */
  hidden(name: string, value: () => Expression): Variable {
    const variable = new Variable(name);
    variable.global = this.environment.isTopLevel;
    this.evaluate(value, variable);
    return variable;
  }

  rebind(name: Identifier, binding: Binding): void {
    const { environment } = this;
    const before = ownBinding(name);
    const hidesImport =
      environment.isTopLevel &&
      (binding.kind === 'macro'
        ? resolve(name) !== undefined
        : name.scopes === environment.scopes &&
          startsForms(environment.parent!.bindings.get(name.key)));
    if (before || hidesImport) {
      this.rebindings.push({ after: this.items.length, name, before, binding });
    }
    environment.bind(name, binding);
  }

  defineMacro(name: Identifier, macro: Macro): void {
    this.rebind(name, macro);
    this.expander.references?.define(name, macro, 'macro', this.environment, true);
  }

  /** Defining a name again assigns it. A `function` is sure to hold a procedure. */
  define(name: Identifier, value: () => Expression, kind: DefinitionKind = 'variable'): void {
    const { dialect } = this.expander;
    dialect?.prepareDefinition(this, name);
    this.declare(name, value, kind);
    dialect?.noteDefinition(name, kind === 'function');
  }

  /** The same, for a dialect, which needs no telling. */
  declare(name: Identifier, value: () => Expression, kind: DefinitionKind): void {
    this.defineVariable(name, value);
    this.expander.references?.define(name, ownBinding(name)!, kind, this.environment, true);
  }

  /** If the name has a definition already, the import assigns it like any other. */
  defineImport(name: Identifier, javaScript: JavaScriptImport): void {
    const { expander, environment } = this;
    const binding: CellBinding = {
      kind: 'cell',
      name: name.name,
      home: environment.topLevel ?? environment,
      cell: () => build.reference(javaScript.holder),
      javaScript,
    };
    const own = ownBinding(name);
    if (own?.kind === 'variable' || (own?.kind === 'cell' && !own.javaScript)) {
      return this.define(name, () => cellValue(binding));
    }
    if (environment.isTopLevel) expander.compileTime.noteDefinition(name.name);
    this.rebind(name, binding);
    expander.references?.define(name, binding, 'variable', environment, true);
  }

  private fill(cell: CellBinding, value: () => Expression): void {
    this.expander.compileTime.noteFilling(
      cell,
      this.evaluate(() => defineCell(cell, value())),
    );
  }

  protected defineVariable(name: Identifier, value: () => Expression): void {
    const { expander, environment } = this;
    const { isTopLevel } = environment;
    const own = ownBinding(name);
    if (isTopLevel) expander.compileTime.noteDefinition(name.name);
    if (own?.kind === 'variable') {
      own.variable.assigned = true;
      return void this.evaluate(() => build.assign(own.variable, value()));
    }
    if (own?.kind === 'cell') return this.fill(own, value);

    const visible = isTopLevel ? resolve(name) : undefined;
    const hidden = visible?.kind === 'builtin' ? visible : undefined;
    const cell = isTopLevel && expander.world.topLevels.newCell(name.name, environment, hidden);
    if (cell) {
      this.rebind(name, cell);
      return this.fill(cell, value);
    }
    const variable = new Variable(name.name);
    variable.global = isTopLevel;
    this.rebind(name, { kind: 'variable', variable, home: isTopLevel ? environment : undefined });
    if (isTopLevel) expander.definitions.spans.set(variable, name.span);
    this.evaluate(value, variable, hidden && (() => expander.builtins.value(hidden)));
  }

  /** Expands every item, each with the meanings that names had where it stands. */
  finish(): Item[] {
    const { items, rebindings } = this;
    this.isScanned = true;
    for (let at = rebindings.length - 1; at >= 0; at--) {
      setBinding(rebindings[at].name, rebindings[at].before);
    }
    let next = 0;
    for (let index = 0; index <= items.length; index++) {
      for (; next < rebindings.length && rebindings[next].after === index; next++) {
        setBinding(rebindings[next].name, rebindings[next].binding);
      }
      if (index < items.length) items[index].value();
    }
    return items;
  }
}

/** The value of the last item, if that is an expression. */
export function itemsAsExpression(items: Item[]): Expression {
  const last = items.at(-1);
  if (!last || last.variable) return letrec(items, build.constant(UNSPECIFIED));
  return items.length === 1 ? last.value() : letrec(items.slice(0, -1), last.value());
}

const mayDefine = (keyword: Binding | undefined): boolean =>
  keyword?.kind === 'macro' || (keyword?.kind === 'special' && keyword.define !== undefined);

/** The body of `form`, which must not be empty. Its forms have the scopes of `writtenIn`, and get the rest. */
export function expandBody(
  expander: Expander,
  forms: Syntax[],
  outer: Environment,
  form: List,
  writtenIn = outer,
): Expression {
  if (forms.length === 0) expander.faults.malformed(form, 'a body with at least one expression');
  const { dialect } = expander;
  const entered = outer === writtenIn ? forms : outer.enterAll(forms, writtenIn);
  // Most bodies have only expressions, and need neither a scope nor two passes.
  if (!dialect && !entered.some((each) => mayDefine(expander.keywordOf(each, outer)))) {
    return expander.sequence(entered, outer);
  }
  const environment = new Environment(outer, outer === writtenIn ? form.span : undefined);
  const body = new Body(expander, environment);
  dialect?.enterBody(environment);
  body.scan(environment.enterAll(entered));
  const code = itemsAsExpression(body.finish());
  return dialect?.leaveBody(environment, code) ?? code;
}
