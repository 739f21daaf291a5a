/** Expands expressions, and holds what one compilation has learnt so far. */
import { UNSPECIFIED } from '../../runtime/scheme/values.ts';
import * as build from '../ir/builders.ts';
import { Variable, type Expression, type Origin } from '../ir/nodes.ts';
import {
  CompileError,
  diagnostic,
  refuse,
  type Diagnostic,
  type DiagnosticCode,
} from '../source/diagnostics.ts';
import type { Span } from '../source/file.ts';
import { raiseLimitHint, type Limits } from '../source/limits.ts';
import { Builtins } from './builtins.ts';
import { cellValue } from './cells.ts';
import { CompileTime } from './compile-time.ts';
import type { World } from './world.ts';
import { toDatum } from './datum.ts';
import { Dialect } from './lamblisp/dialect.ts';
import type { Item } from './letrec.ts';
import { listOf } from './primitives/calls.ts';
import { resolve, type Binding, type Macro, type Scope } from './scope.ts';
import { nameOf, spelling, type Identifier, type List, type Syntax } from './syntax.ts';
import { checkAvailable, checkNumberAvailable } from './targets.ts';
import { unknownName } from './unknown-names.ts';

export const TOP_LEVEL = '<top level>';

/** Engines limit the arguments of a call, so a longer one goes by way of a list. */
const MOST_OPERANDS = 10_000;

const IN_A_BODY = 'at the top level, or in the body of a lambda or let';

export class Expander {
  readonly diagnostics: Diagnostic[] = [];
  readonly builtins = new Builtins(this);
  readonly compileTime = new CompileTime(this);
  /** The definitions and expressions of the libraries that have been loaded, in order. */
  readonly libraryItems: Item[] = [];
  /** The top-level definitions so far, which a procedural macro may use. */
  readonly definitions = new Map<Variable, Item>();
  /** Where each top-level variable is defined, and which of them name record types. */
  readonly definedAt = new Map<Variable, Span | undefined>();
  readonly recordTypes = new Set<Variable>();
  /** The uses of unknown names, with what was said of each. */
  readonly unknownNames = new Map<Expression, Diagnostic>();
  /** The source procedure that is being expanded. */
  procedure = TOP_LEVEL;

  private dialect: Dialect | undefined;
  private depth = 0;
  private steps = 0;
  private size = 0;
  /** The latest macro to be used, and where. */
  private macro = '';
  private place: Span;

  constructor(
    readonly world: World,
    start: Span,
  ) {
    this.place = start;
  }

  get limits(): Limits {
    return this.world.limits;
  }

  /** Undefined unless the program imports `(lamblisp)`. */
  get lambLisp(): Dialect | undefined {
    return this.world.escapes.isImported ? (this.dialect ??= new Dialect(this)) : undefined;
  }

  spanOf(syntax: Syntax): Span {
    return syntax.span ?? this.place;
  }

  origin(syntax: Syntax): Origin | undefined {
    return syntax.span && { span: syntax.span, procedure: this.procedure };
  }

  refuse(code: DiagnosticCode, message: string, syntax: Syntax, hint?: string): never {
    return refuse(code, message, this.spanOf(syntax), hint);
  }

  /** `shape` shows how the form is written. */
  malformed(form: List, shape: string, part: Syntax = form): never {
    const span = part.span ?? this.spanOf(form);
    return refuse('bad-form', `malformed ${spelling(form.items[0])}`, span, `expected ${shape}`);
  }

  warn(code: DiagnosticCode, message: string, span: Span, hint?: string): Diagnostic {
    const warning = diagnostic('warning', code, message, span, hint);
    const { file, line, column } = warning;
    const same = this.diagnostics.findLast(
      (old) => old.line === line && old.column === column && old.file === file,
    );
    if (!same) this.diagnostics.push(warning);
    return same ?? warning;
  }

  withoutWarnings<Result>(work: () => Result): Result {
    const count = this.diagnostics.length;
    const result = work();
    this.diagnostics.length = count;
    return result;
  }

  /** Gives an error in the source as its result, unless a limit has been passed. */
  attempt<Result>(work: () => Result): Result | CompileError {
    const { depth, procedure } = this;
    const count = this.diagnostics.length;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof CompileError) || error.diagnostic.code === 'limit-exceeded') {
        throw error;
      }
      [this.depth, this.procedure, this.diagnostics.length] = [depth, procedure, count];
      return error;
    }
  }

  /** Each top-level form has a budget of its own, so a long program is never over it. */
  startTopLevelForm(form: Syntax): void {
    this.steps = this.size = 0;
    this.place = this.spanOf(form);
  }

  private overLimit(name: keyof Limits, what: string): never {
    const subject = this.macro ? `the expansion of the macro ${this.macro}` : 'this form';
    const message = `${subject} ${what.replace('%', String(this.limits[name]))}`;
    return refuse(
      'limit-exceeded',
      message,
      this.place,
      `it may never end; if it does, ${raiseLimitHint(name)}`,
    );
  }

  /** Counts pieces of syntax made or visited. */
  spend(size = 1): void {
    if ((this.size += size) > this.limits.macroSize) {
      this.overLimit('macroSize', 'is larger than the limit of % pieces');
    }
  }

  /** Runs `expand` one level deeper in the source. */
  nested<Result>(expand: () => Result): Result {
    if (++this.depth > 2 * this.limits.nesting) {
      this.overLimit('nesting', 'is nested more than twice the limit of %');
    }
    const result = expand();
    this.depth--;
    return result;
  }

  transform(macro: Macro, form: List, scope: Scope): Syntax {
    this.macro = spelling(form.items[0]) ?? '';
    this.place = this.spanOf(form);
    if (++this.steps > this.limits.macroSteps) {
      this.overLimit('macroSteps', 'takes more than the limit of % steps');
    }
    return macro.transform(this, form, scope);
  }

  /** What the identifier at the head of a form is bound to. */
  keywordOf(form: Syntax, scope: Scope): Binding | undefined {
    const head = form.kind === 'list' ? form.items[0] : undefined;
    const binding = head?.kind === 'identifier' ? resolve(scope, head.key) : undefined;
    const bound = binding?.kind === 'free' ? undefined : binding;
    return (head && this.lambLisp?.operators.keywordAt(head, bound, scope)) ?? bound;
  }

  /** Whether `syntax` is the auxiliary keyword `name`, such as `else`. */
  isKeyword(syntax: Syntax | undefined, name: string, scope: Scope): boolean {
    if (syntax?.kind !== 'identifier') return false;
    const binding = resolve(scope, syntax.key);
    return (binding.kind === 'special' || binding.kind === 'free') && binding.name === name;
  }

  /** Expands the macros at the head of a form. */
  withoutMacros(syntax: Syntax, scope: Scope): Syntax {
    for (
      let keyword = this.keywordOf(syntax, scope);
      keyword?.kind === 'macro';
      keyword = this.keywordOf(syntax, scope)
    ) {
      syntax = this.transform(keyword, syntax as List, scope);
    }
    return syntax;
  }

  quote(syntax: Syntax): Expression {
    if (syntax.kind === 'literal') checkNumberAvailable(this, syntax.value, syntax);
    const { world } = this;
    // Code for this process can hold the very symbol that `gensym` made.
    const symbolFor = world.escapes.isOpen
      ? ({ key }: Identifier) => world.symbolFor(key)
      : undefined;
    return build.constant(toDatum(syntax, { spend: () => this.spend(), symbolFor }));
  }

  /** `name` is what a procedure that the expression makes is to be called. */
  expand(source: Syntax, scope: Scope, name?: string): Expression {
    this.spend();
    const syntax = this.withoutMacros(source, scope);
    if (syntax.kind === 'identifier') {
      return this.lambLisp?.value(syntax, scope) ?? this.reference(syntax, scope);
    }
    if (syntax.kind !== 'list') return this.quote(syntax);
    if (syntax.items.length === 0) {
      this.refuse('bad-form', '() is not an expression', syntax, `the empty list is written '()`);
    }
    return this.nested(() => this.combination(syntax, scope, name));
  }

  expandAll(forms: Syntax[], scope: Scope): Expression[] {
    return forms.map((form) => this.expand(form, scope));
  }

  sequence(forms: Syntax[], scope: Scope): Expression {
    const expressions = this.expandAll(forms, scope);
    const last = expressions.pop() ?? build.constant(UNSPECIFIED);
    return build.block(expressions, last);
  }

  private combination(form: List, scope: Scope, name?: string): Expression {
    const keyword = this.keywordOf(form, scope);
    if (form.tail) this.refuse('bad-form', 'a call or special form cannot have a dot', form);
    if (keyword?.kind === 'special' && keyword.expand) {
      return keyword.expand(this, form, scope, name);
    }
    const [head, ...rest] = form.items;
    const ofDialect =
      rest.length <= MOST_OPERANDS && this.lambLisp?.combination(form, keyword, scope);
    if (ofDialect) return ofDialect;
    if (keyword?.kind === 'special') {
      const hint = keyword.define && `it belongs ${keyword.place ?? IN_A_BODY}`;
      this.refuse('bad-form', `${keyword.name} is not allowed here`, form, hint);
    }
    if (rest.length > MOST_OPERANDS) return this.longCall(form, scope);
    if (keyword?.kind === 'builtin') {
      return this.builtins.call(keyword, this.expandAll(rest, scope), form);
    }
    const callee =
      head.kind === 'identifier' ? this.reference(head, scope, true) : this.expand(head, scope);
    return build.call(callee, this.expandAll(rest, scope), this.origin(form));
  }

  private longCall(form: List, scope: Scope): Expression {
    const [callee, ...operands] = this.expandAll(form.items, scope);
    const apply = this.reference(this.world.coreIdentifier('%apply'), scope);
    return build.call(apply, [callee, listOf(operands)], this.origin(form));
  }

  /** What an identifier means as a variable. In an environment that can grow, any name is one. */
  variableOf(
    name: Identifier,
    scope: Scope,
  ): Exclude<ReturnType<typeof resolve>, { kind: 'macro' | 'special' }> {
    const binding = resolve(scope, name.key);
    if (binding.kind === 'macro' || binding.kind === 'special') {
      this.refuse(
        'bad-form',
        `${nameOf(name.key)} is syntax, and cannot be used as a variable`,
        name,
      );
    }
    return (
      (binding.kind === 'free' && this.world.cellForUnknown(binding.name, binding.scope)) || binding
    );
  }

  reference(name: Identifier, scope: Scope, isOperator = false): Expression {
    const binding = this.variableOf(name, scope);
    switch (binding.kind) {
      case 'variable':
        return build.reference(binding.variable, this.origin(name));
      case 'cell':
        return cellValue(binding, this.origin(name));
      case 'builtin':
        checkAvailable(this, binding, name);
        // It may be called with no environment, which means the program's own.
        if (binding.evaluates && binding.name === 'eval') this.world.wantsInteraction = true;
        return this.builtins.value(binding);
      case 'free':
        return unknownName(this, name, binding.scope, isOperator);
    }
  }

  /** Binds new variables in a scope. */
  bindAll(names: Identifier[], scope: Scope): Variable[] {
    return names.map((name) => {
      if (scope.bindings.has(name.key)) {
        this.refuse('duplicate-name', `${nameOf(name.key)} is bound twice here`, name);
      }
      const variable = new Variable(nameOf(name.key));
      scope.bindings.set(name.key, { kind: 'variable', variable });
      return variable;
    });
  }
}
