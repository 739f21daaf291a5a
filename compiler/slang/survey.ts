/** Watches the resolver go through a whole program, to learn which dynamic features it uses. */
import type { Span } from '../source/file.ts';
import type { Binding, Definition } from './bindings.ts';
import { needsCompiler } from './intrinsics/index.ts';
import { mayEvaluate } from './libraries/calls.ts';
import type { Program } from './program.ts';
import { answerTo, findPublic, findReferent } from './questions.ts';
import { noteUse, type Observer } from './resolver.ts';
import { findStatements } from './subexpressions.ts';
import type { Expression, Name, Statement, StatementOf } from './syntax.ts';

/** The program cannot be compiled ahead of time, because of `what`. */
export class NeedsCompiler extends Error {
  constructor(
    readonly what: string,
    readonly span: Span,
  ) {
    super(`${what} needs the compiler at run time`);
  }
}

/** After one of these, a file may not be what it was at compile time. */
const CHANGES_FILES = /^(fopen|open|popen|system|system_intr|chdir|rename)$/;
/** The fields of an exception that say nothing of where it came from. */
const PLACELESS = /^(error|descr|message|object)$/;

export class Survey implements Observer {
  /** Mentions of intrinsics that need the compiler, unless they turn out to be in a directive. */
  private readonly unsettled = new Set<Name>();
  /** Checks that must wait until every definition is known. */
  private readonly deferred: (() => void)[] = [];
  /** How often each variable is used for more than a field in `PLACELESS`. */
  private readonly uses = new Map<Binding | undefined, number>();
  mayChangeFiles = false;
  asksForPlaces = false;
  definesOperators = false;

  constructor(private readonly program: Program) {}

  declaresOnAssignment(): boolean {
    return this.program.declaresOnAssignment;
  }

  private count({ binding }: Name, change: number): void {
    this.uses.set(binding, (this.uses.get(binding) ?? 0) + change);
  }

  inspect(node: Expression, within: Definition): void {
    if (node.kind === 'field' && node.target.kind === 'name' && PLACELESS.test(node.name)) {
      this.count(node.target, -1);
    } else if (
      node.kind === 'call' &&
      node.callee.kind === 'name' &&
      this.unsettled.has(node.callee)
    ) {
      if (!mayEvaluate(node.callee)) this.answer(node, node.callee, within);
      else if (!mayEvaluate(node.callee, node.operands)) this.settle(node.callee);
    } else if (node.kind === 'name' && node.binding?.kind !== 'intrinsic') {
      this.count(node, 1);
    } else if (node.kind === 'name' && node.binding?.kind === 'intrinsic') {
      if (needsCompiler(node.binding) || mayEvaluate(node)) this.unsettled.add(node);
      this.mayChangeFiles ||= CHANGES_FILES.test(node.name);
      this.definesOperators ||= /^__add_(binary|unary)$/.test(node.name);
      this.asksForPlaces ||= node.name === '__get_exception_info';
    }
  }

  /** A function runs later, and sees what has been defined by then. */
  defer(name: Name, within: Definition): void {
    if (within.name === undefined) return;
    this.deferred.push(() => {
      name.binding = within.scope.find(name.name, name.namespace);
      if (name.binding) noteUse(name.binding, within);
      if (name.binding?.kind === 'global') name.binding.startsSet = false;
    });
  }

  private answer(
    call: Extract<Expression, { kind: 'call' }>,
    callee: Name,
    within: Definition,
  ): void {
    const { name, span } = callee;
    const isNow = within.name === undefined && !this.program.hasAutoloads;
    if (name === 'current_namespace' && within.name === undefined) {
      Object.assign(call, {
        kind: 'string',
        type: 'String',
        bytes: within.scope.statics.name,
        expands: false,
      });
      this.settle(callee);
      return;
    }
    const find = { is_defined: findPublic, __get_reference: findReferent }[name];
    const written = call.operands.length === 1 ? this.program.known(call.operands[0]) : undefined;
    if (!find || typeof written !== 'string') return;
    const binding = find(within.scope, written);
    if (binding?.kind === 'intrinsic' && find === findReferent && needsCompiler(binding)) return;
    if (binding && !isNow && binding !== findPublic(within.scope, written)) return;
    if (!binding && !isNow) {
      this.deferred.push(() => {
        if (find(within.scope, written)) throw new NeedsCompiler(name, span);
      });
    }
    Object.assign(call, answerTo(name, binding, call, within));
    this.settle(callee);
  }

  /** Gives whether the name was one that needs the compiler. */
  settle(name: Name): boolean {
    return this.unsettled.delete(name);
  }

  /** After each top-level statement. */
  check(statement: Statement): void {
    for (const { name, span } of this.unsettled) throw new NeedsCompiler(name, span);
    const code = statement.kind === 'define' ? (statement.definition?.body ?? []) : [statement];
    for (const { target } of findStatements(
      code,
      ({ kind }) => kind === 'try',
    ) as StatementOf<'try'>[]) {
      if (target?.kind !== 'name') this.asksForPlaces ||= target !== undefined;
      else {
        this.count(target, -1);
        this.deferred.push(() => (this.asksForPlaces ||= this.uses.get(target.binding)! > 0));
      }
    }
  }

  conclude(): void {
    for (const check of this.deferred) check();
  }
}
