/**
 * R7RS makes an unbound variable an error when it is evaluated, and real programs have them in code that never runs.
 * So the compiler warns, and the code raises an error if it is reached. Nothing is said of a name that some other
 * fault may have left undefined, nor of the operands of what was probably meant as syntax.
 */
import * as build from '../../ir/builders.ts';
import type { Expression, Lambda, Module, Statement, Variable } from '../../ir/nodes.ts';
import { calleeOf } from '../../ir/traversal.ts';
import { CompileError, diagnostic, type Diagnostic } from '../../source/diagnostics.ts';
import { closestSpelling, pastedCharacterHint } from '../../source/spelling.ts';
import { unboundFailure } from '../primitives/cells.ts';
import { headSpelling, type Identifier, type List, type Syntax } from '../syntax/objects.ts';
import { lookUp, topLevelOf, visibleNames, type Environment } from './bindings.ts';
import type { Expander } from './expander.ts';
import { faultyCode } from './placeholders.ts';

/** Forms of other dialects, and what to write instead. */
const FOREIGN_SYNTAX = new Map([
  ['library', 'R6RS libraries are not supported; R7RS has define-library'],
  ['module', 'R7RS has define-library'],
  ['define-module', 'R7RS has define-library'],
  ['use-modules', 'R7RS has import'],
  ['require', 'R7RS has import and include'],
  ['syntax-case', 'there is no syntax-case; there are syntax-rules and er-macro-transformer'],
]);

/** What the keywords of definitions are called, in any dialect. */
const DEFINING = /^def(ine|un$|var$|macro$|struct$)/;

/** Past this many, no more time is spent on hints. */
const MOST_HINTS = 50;

type Meaning = 'variable' | 'anything';

interface Guess {
  hint?: string | undefined;
  /** The keyword that was probably meant. */
  keyword?: string | undefined;
  /** A standard library that was not imported has that keyword. */
  isStandard?: boolean;
}

export class UnknownNames {
  /** The code for each use, and what was said of it. */
  private readonly uses = new Map<Expression, Diagnostic>();
  private readonly names = new Map<Diagnostic, string>();
  /** The names that a faulty form may have been meant to define, and what as. */
  private readonly excused = new Map<string, Meaning>();
  /** The top levels that lack an import or an included file, and so may lack any name. */
  private readonly incomplete = new Map<Environment | undefined, CompileError>();
  /** For each standard keyword that was not imported, its first use, which speaks for the rest. */
  private readonly unimported = new Map<string, CompileError>();
  /** The errors that say that something is not code at all, as the pattern of a macro use would not be. */
  private readonly notCode = new WeakSet<Diagnostic>();

  constructor(private readonly expander: Expander) {}

  excuseName(name: string): void {
    this.excused.set(name, 'anything');
  }

  /** Excuses the names in some syntax, down to a depth. */
  excuse(syntax: Syntax | undefined, depth: number, meaning: Meaning = 'anything'): void {
    if (syntax?.kind === 'identifier') this.excused.set(syntax.name, meaning);
    if (syntax?.kind !== 'list' || depth === 0) return;
    for (const item of syntax.bareItems) this.excuse(item, depth - 1, meaning);
    this.excuse(syntax.bareTail, 0, meaning);
  }

  /** For a form that failed, where it might have been a definition. */
  excuseDefinedBy(form: List, keyword = headSpelling(form) ?? ''): void {
    const [, target, ...others] = form.bareItems;
    const meaning = /^define(-values|-record-type)?$/.test(keyword) ? 'variable' : 'anything';
    this.excuse(target, DEFINING.test(keyword) ? 2 : 0, meaning);
    if (/^define(-syntax|-macro|-values)?$/.test(keyword)) return;
    for (const other of others) this.excuse(other, DEFINING.test(keyword) ? 1 : 0, meaning);
  }

  excuseAllIn(environment: Environment, fault: CompileError): void {
    this.incomplete.set(environment.topLevel, fault);
  }

  /** The fault, if there is one, that may be why a top level lacks a name. */
  reasonIn(topLevel: Environment | undefined): CompileError | undefined {
    return this.incomplete.get(topLevel);
  }

  isNameExcused(name: string): boolean {
    return this.excused.has(name);
  }

  /** A name may be excused after its use has been reported. */
  isExcused(fault: Diagnostic): boolean {
    return this.names.has(fault) && this.excused.has(this.names.get(fault)!);
  }

  refuseAsCode(message: string, syntax: Syntax, hint?: string): never {
    const fault = diagnostic(
      'error',
      'bad-form',
      message,
      this.expander.faults.spanOf(syntax),
      hint,
    );
    this.notCode.add(fault);
    throw new CompileError(fault);
  }

  private guess({ name, scopes }: Identifier): Guess {
    const { expander } = this;
    if (expander.faults.count > MOST_HINTS) return {};
    const instead = FOREIGN_SYNTAX.get(name);
    if (instead) return { hint: instead, keyword: name };
    const provider = expander.world.libraries.providerOf(expander, name);
    if (provider) {
      const hint = `${provider.library} has it; add that to the imports`;
      return provider.isSyntax ? { hint, keyword: name, isStandard: true } : { hint };
    }
    const close = closestSpelling(name, visibleNames(scopes));
    const kind = close && lookUp(close, scopes)!.kind;
    return {
      hint: pastedCharacterHint(name) ?? (close && `did you mean ${close}?`),
      keyword: kind === 'macro' || kind === 'special' ? close : undefined,
    };
  }

  reference(identifier: Identifier, { hint } = this.guess(identifier)): Expression {
    const { faults } = this.expander;
    const { name, scopes } = identifier;
    const reason = this.reasonIn(topLevelOf(scopes));
    if (reason) return faultyCode(reason);
    const failure = unboundFailure(name, this.expander.origin(identifier));
    const warning = faults.warn('unknown-name', notDefined(name), faults.spanOf(identifier), hint);
    this.uses.set(failure, warning);
    this.names.set(warning, name);
    return failure;
  }

  /** A form whose operator is unknown. */
  call(operator: Identifier, form: List, environment: Environment): Expression {
    const { expander } = this;
    const { faults } = expander;
    const { name } = operator;
    const reason = this.reasonIn(topLevelOf(operator.scopes));
    if (reason) return faultyCode(reason);
    const earlier = this.unimported.get(name);
    if (earlier && faults.has(earlier)) {
      if (DEFINING.test(name)) this.excuseDefinedBy(form);
      return faultyCode(earlier);
    }
    const guess = this.guess(operator);
    const keyword = guess.keyword ?? (DEFINING.test(name) ? name : undefined);
    if (keyword && DEFINING.test(keyword)) this.excuseDefinedBy(form, keyword);
    if (guess.isStandard) {
      const fault = faults.error('unknown-name', notDefined(name), operator, guess.hint);
      this.unimported.set(name, fault);
      return faultyCode(fault);
    }

    const callee = this.reference(operator, guess);
    const { count } = faults;
    const operands = expander.expandAll(form.items.slice(1), environment);
    const errors = faults.since(count).filter(({ severity }) => severity === 'error');
    const mayBeSyntax = keyword || this.excused.get(name) === 'anything';
    if (mayBeSyntax || errors.some((error) => this.notCode.has(error))) {
      faults.forgetSince(count);
      // The operands cannot be compiled, so a warning is not enough.
      if (errors.length > 0 && !(this.excused.has(name) && faults.latestError)) {
        faults.error('unknown-name', notDefined(name), operator, guess.hint);
      }
    }
    return build.call(callee, operands, expander.origin(form));
  }

  /** What was said of the uses that every run reaches, unless it ends sooner. */
  unavoidableIn(module: Module): Diagnostic[] {
    const found: Diagnostic[] = [];
    if (this.uses.size === 0) return found;
    const functions = new Map<Variable | undefined, Lambda>();
    const pending: Statement[] = [module.main.body];
    for (const node of pending) {
      const use = this.uses.get(node as Expression);
      if (use) found.push(use);
      if (node.kind === 'functions') {
        for (const { variable, callable } of node.definitions) {
          if (callable.kind === 'lambda') functions.set(variable, callable);
        }
      }
      if (node.kind === 'block') {
        for (const statement of [...node.statements, node.result]) pending.push(statement);
      }
      if (node.kind === 'let' || node.kind === 'assign') pending.push(node.value);
      if (node.kind === 'if') pending.push(node.test);
      if (node.kind === 'call') pending.push(node.callee);
      if (node.kind === 'call' || node.kind === 'operation') {
        for (const operand of node.operands) pending.push(operand);
      }
      const target = functions.get(calleeOf(node));
      if (target) pending.push(target.body);
      functions.delete(calleeOf(node));
    }
    return found;
  }
}

const notDefined = (name: string): string => `${name} is not defined`;
