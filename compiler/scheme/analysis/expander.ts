/** Expands expressions into the IR, with Scheme's own operations. Special forms and macros call back through it. */
import { UNSPECIFIED } from '../../../runtime/scheme/values.ts';
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Origin } from '../../ir/nodes.ts';
import { listOf } from '../primitives/calls.ts';
import { cellValue } from '../primitives/cells.ts';
import { toDatum } from '../syntax/datum.ts';
import type { Identifier, List, Syntax } from '../syntax/objects.ts';
import {
  ownBinding,
  resolve,
  topLevelOf,
  type Binding,
  type Builtin,
  type CellBinding,
  type Environment,
  type Macro,
  type VariableBinding,
} from './bindings.ts';
import { Budget } from './budget.ts';
import { Builtins } from './builtins.ts';
import { Definitions } from './definitions.ts';
import type { Dialect } from './dialect.ts';
import type { Faults } from './faults.ts';
import { CompileTime } from './macros/compile-time.ts';
import { MacroUse } from './macros/use.ts';
import { faultyCode } from './placeholders.ts';
import type { DefinitionKind, References } from './references.ts';
import { checkAvailable, checkNumberAvailable } from './targets.ts';
import { UnknownNames } from './unknown-names.ts';
import type { World } from './world.ts';

export const TOP_LEVEL = '<top level>';

/** Engines limit the arguments of a call, so a longer one goes by way of a list. */
const MOST_OPERANDS = 10_000;

const IN_A_BODY = 'at the top level, or in the body of a lambda or let';

export class Expander {
  readonly budget: Budget;
  readonly definitions = new Definitions();
  readonly builtins = new Builtins(this);
  readonly compileTime = new CompileTime(this);
  readonly unknownNames = new UnknownNames(this);
  /** The source procedure that is being expanded. */
  procedure = TOP_LEVEL;
  private opened: Dialect | undefined;

  constructor(
    readonly world: World,
    readonly faults: Faults,
    readonly references?: References | undefined,
  ) {
    this.budget = new Budget(world.settings.limits, faults);
  }

  get dialect(): Dialect | undefined {
    const { dialect } = this.world;
    return dialect.isImported ? (this.opened ??= dialect.open(this)) : undefined;
  }

  origin(syntax: Syntax): Origin | undefined {
    return syntax.span && { span: syntax.span, procedure: this.procedure };
  }

  /** What the identifier at the head of a form is bound to. */
  keywordOf(form: Syntax, environment: Environment): Binding | undefined {
    const head = form.kind === 'list' ? form.items[0] : undefined;
    if (!head) return undefined;
    const binding = head.kind === 'identifier' ? resolve(head) : undefined;
    return this.dialect?.keywordAt(head, binding, environment) ?? binding;
  }

  transform(macro: Macro, form: List, environment: Environment): Syntax {
    this.budget.countUse(form);
    const [head] = form.items;
    if (head.kind === 'identifier') this.references?.refer(head, resolve(head)!);
    return macro.transform(new MacroUse(this, form, environment));
  }

  /** Expands the macros at the head of a form. */
  withoutMacros(syntax: Syntax, environment: Environment): Syntax {
    for (;;) {
      const keyword = this.keywordOf(syntax, environment);
      if (keyword?.kind !== 'macro') return syntax;
      syntax = this.transform(keyword, syntax as List, environment);
    }
  }

  quote(syntax: Syntax): Expression {
    if (syntax.kind === 'literal') {
      checkNumberAvailable(this, syntax.value, syntax);
      return build.constant(syntax.value);
    }
    const keepsUninterned = this.world.topLevels.areLive;
    return build.constant(toDatum(syntax, { spend: () => this.budget.spend(), keepsUninterned }));
  }

  /** `name` is what a procedure that the expression makes is to be called. A fault in it stays within it. */
  expand(source: Syntax, environment: Environment, name?: string): Expression {
    const { budget, procedure } = this;
    let isNested = false;
    try {
      budget.spend();
      let syntax = source;
      let keyword = this.keywordOf(syntax, environment);
      for (; keyword?.kind === 'macro'; keyword = this.keywordOf(syntax, environment)) {
        syntax = this.transform(keyword, syntax as List, environment);
      }
      if (syntax.kind === 'identifier') {
        return this.dialect?.value(syntax) ?? this.reference(syntax);
      }
      if (syntax.kind !== 'list') return this.quote(syntax);
      budget.descend();
      isNested = true;
      return this.combination(syntax, keyword, environment, name);
    } catch (error) {
      this.procedure = procedure;
      return faultyCode(this.faults.recover(error));
    } finally {
      if (isNested) budget.ascend();
    }
  }

  expandAll(forms: Syntax[], environment: Environment): Expression[] {
    const expressions: Expression[] = [];
    for (let at = 0; at < forms.length; at++) expressions.push(this.expand(forms[at], environment));
    return expressions;
  }

  sequence(forms: Syntax[], environment: Environment): Expression {
    if (forms.length === 1) return this.expand(forms[0], environment);
    const expressions = this.expandAll(forms, environment);
    const last = expressions.pop() ?? build.constant(UNSPECIFIED);
    return build.block(expressions, last);
  }

  private combination(
    form: List,
    keyword: Binding | undefined,
    environment: Environment,
    name?: string,
  ): Expression {
    const { items } = form;
    if (items.length === 0) {
      this.unknownNames.refuseAsCode(
        '() is not an expression',
        form,
        `the empty list is written '()`,
      );
    }
    const head = items[0];
    if (keyword) this.references?.refer(head, keyword);
    if (form.tail) this.unknownNames.refuseAsCode('a call or special form cannot have a dot', form);
    if (keyword?.kind === 'special' && keyword.expand) {
      return keyword.expand(this, form, environment, name);
    }
    const operands = items.slice(1);
    const isLong = operands.length > MOST_OPERANDS;
    const ofDialect = !isLong && this.dialect?.combination(form, keyword, environment);
    if (ofDialect) return ofDialect;
    if (keyword?.kind === 'special') {
      const hint = keyword.define && `it belongs ${keyword.place ?? IN_A_BODY}`;
      if (keyword.define && this.faults.recovers) this.unknownNames.excuseDefinedBy(form);
      this.unknownNames.refuseAsCode(`${keyword.name} is not allowed here`, form, hint);
    }
    if (isLong) return this.longCall(form, environment);
    if (keyword?.kind === 'builtin') {
      return this.builtins.call(keyword, this.expandAll(operands, environment), form);
    }
    if (head.kind === 'identifier' && !keyword && !this.variableOf(head)) {
      return this.unknownNames.call(head, form, environment);
    }
    const callee =
      head.kind === 'identifier' ? this.reference(head) : this.expand(head, environment);
    return build.call(callee, this.expandAll(operands, environment), this.origin(form));
  }

  private longCall(form: List, environment: Environment): Expression {
    const [callee, ...operands] = this.expandAll(form.items, environment);
    const apply = this.reference(this.world.libraries.coreIdentifier('%apply'));
    return build.call(apply, [callee, listOf(operands)], this.origin(form));
  }

  /** What an identifier means as a variable. In a top level that can grow, any name is one. */
  variableOf(name: Identifier): VariableBinding | CellBinding | Builtin | undefined {
    const binding = resolve(name) ?? this.cellForUnknown(name);
    if (binding) this.references?.refer(name, binding);
    if (binding?.kind !== 'macro' && binding?.kind !== 'special') return binding;
    if (binding.kind === 'macro' && binding.fault) throw binding.fault;
    return this.unknownNames.refuseAsCode(
      `${name.name} is syntax, and cannot be used as a variable`,
      name,
    );
  }

  private cellForUnknown({ key, name, scopes }: Identifier): CellBinding | undefined {
    const topLevel = topLevelOf(scopes);
    const cell = topLevel && this.world.topLevels.newCell(name, topLevel);
    if (cell) topLevel.bindings.set(key, cell);
    return cell;
  }

  reference(name: Identifier): Expression {
    const binding = this.variableOf(name);
    switch (binding?.kind) {
      case 'variable':
        binding.variable.references++;
        return build.reference(binding.variable, this.origin(name));
      case 'cell':
        return cellValue(binding, this.origin(name));
      case 'builtin':
        checkAvailable(this, binding, name);
        return this.builtins.escaping(binding);
      case undefined:
        return this.unknownNames.reference(name);
    }
  }

  /** Binds a new variable, for a name that has the environment's scope. */
  bind(name: Identifier, environment: Environment, kind: DefinitionKind = 'variable'): Variable {
    const variable = new Variable(name.name);
    const binding: Binding = { kind: 'variable', variable };
    environment.bind(name, binding);
    this.references?.define(name, binding, kind, environment);
    return variable;
  }

  /** The same, for names that must differ. */
  bindAll(names: Identifier[], environment: Environment, kind?: DefinitionKind): Variable[] {
    return names.map((name) => {
      if (ownBinding(name)) this.faults.boundTwice(name);
      return this.bind(name, environment, kind);
    });
  }
}
