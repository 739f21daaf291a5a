/**
 * Inlines functions, propagates constants and copies, and folds what becomes constant, in one
 * copying walk. A function is simplified where it is defined, and that result is copied and
 * simplified again at each call that is inlined, so sizes are those after inlining. The originals
 * are left for `dead-code.ts`.
 */
import * as build from '../ir/builders.ts';
import { Copier } from '../ir/copying.ts';
import { isLoop } from '../ir/groups.ts';
import type { Semantics } from '../ir/semantics.ts';
import {
  Variable,
  type Block,
  type Call,
  type Callable,
  type Constant,
  type Dispatch,
  type Expression,
  type Functions,
  type Lambda,
  type Module,
  type Operation,
  type Origin,
  type Statement,
} from '../ir/nodes.ts';
import { Notes } from '../ir/notes.ts';
import { contains } from '../ir/traversal.ts';

/** The largest function, in nodes, that is inlined anywhere. */
const SMALL = 22;
/** The largest that is inlined to learn which function it calls. */
const HIGHER_ORDER = 220;
/** The largest that is moved to its only call. V8 does badly with huge functions. */
const CALLED_ONCE = 300;
/** How much of that one function may take in. An engine would not optimise it if it grew further. */
const MOST_GROWTH = 20_000;
const DEEPEST_INLINING = 12;

interface Summary {
  size: number;
  recursive: boolean;
  hasLoop: boolean;
}

/** A call that is being inlined. */
interface Site {
  target: Lambda;
  origin: Origin | undefined;
  origins: Map<Origin, Origin> | undefined;
}

class Inliner extends Copier {
  /** What each old variable stands for. */
  private readonly substitutes = new Notes<Variable | Constant>();
  /** Functions that have been simplified, by their new variables. */
  private readonly known = new Map<Variable, Callable>();
  private readonly summaries = new Map<Lambda, Summary>();
  private readonly sites: Site[] = [];
  private atTopLevel = true;
  private growth = 0;

  constructor(private readonly language: Semantics) {
    super();
  }

  /** A global keeps its identity, since exports and other modules refer to it. */
  protected override rename(variable: Variable): Variable {
    const copy = variable.global ? variable : build.copyOf(variable);
    this.substitutes.set(variable, copy);
    return copy;
  }

  /** For a variable that is assigned or called, and so stands for no constant. */
  protected override renamed(variable: Variable): Variable {
    return (this.substitutes.get(variable) as Variable | undefined) ?? variable;
  }

  protected override origin(origin: Origin | undefined): Origin | undefined {
    const { sites } = this;
    const site = sites.length > 0 ? sites[sites.length - 1] : undefined;
    if (!site?.origin) return origin;
    if (!origin) return site.origin;
    let extended = (site.origins ??= new Map()).get(origin);
    if (!extended) site.origins.set(origin, (extended = calledFrom(origin, site)));
    return extended;
  }

  override lambda(original: Lambda): Lambda {
    const { atTopLevel, growth } = this;
    this.atTopLevel = false;
    this.growth = 0;
    const copy = super.lambda(original);
    this.atTopLevel = atTopLevel;
    this.growth = growth;
    copy.inlinedAt = this.origin(original.inlinedAt);
    return copy;
  }

  override expression(node: Expression): Expression {
    switch (node.kind) {
      case 'reference': {
        const substitute = this.substitutes.get(node.variable) ?? node.variable;
        if (!(substitute instanceof Variable)) return build.constant(substitute.value);
        return build.reference(substitute, this.origin(node.origin));
      }
      case 'constant':
        return build.constant(node.value);
      case 'operation':
        return this.operation(node);
      case 'call':
        return this.call(node);
      case 'if':
        return this.conditional(node.test, node.consequent, node.alternative);
      case 'block':
        return this.block(node);
      default:
        return super.expression(node);
    }
  }

  /** Simplifies an operand, and moves the functions that it defines in front of them all. */
  private operand(node: Expression, before: Statement[]): Expression {
    const operand = this.expression(node);
    if (operand.kind !== 'block') return operand;
    if (operand.statements.some(({ kind }) => kind !== 'functions')) return operand;
    for (const statement of operand.statements) before.push(statement);
    return operand.result;
  }

  private operands(nodes: Expression[], before: Statement[]): Expression[] {
    const operands = nodes.slice();
    for (let at = 0; at < nodes.length; at++) operands[at] = this.operand(nodes[at], before);
    return operands;
  }

  private operation({ primitive, operands: originals, origin }: Operation): Expression {
    const before: Statement[] = [];
    const operands = this.operands(originals, before);
    if (primitive.fold && operands.every((operand) => operand.kind === 'constant')) {
      const value = primitive.fold(operands.map((operand) => operand.value));
      if (value !== undefined) return build.constant(value);
    }
    return build.block(before, build.operation(primitive, operands, this.origin(origin)));
  }

  private conditional(
    test: Expression,
    consequent: Expression,
    alternative: Expression,
  ): Expression {
    const simplified = asTest(this.expression(test));
    const before = simplified.kind === 'block' ? simplified.statements : [];
    let condition = simplified.kind === 'block' ? simplified.result : simplified;
    while (isNegation(condition)) {
      condition = condition.test;
      const other = consequent;
      consequent = alternative;
      alternative = other;
    }
    if (condition.kind === 'constant') {
      return build.block(
        before,
        this.expression(condition.value === false ? alternative : consequent),
      );
    }
    const first = this.expression(consequent);
    return build.block(before, build.conditional(condition, first, this.expression(alternative)));
  }

  private block({ statements, result }: Block): Expression {
    const output: Statement[] = [];
    for (let at = 0; at < statements.length; at++) {
      const statement = statements[at];
      const { kind } = statement;
      if (kind === 'functions') output.push(this.functions(statement));
      else if (kind !== 'let') output.push(this.expression(statement));
      else this.bind(statement.variable, this.expression(statement.value), output);
    }
    return build.block(output, this.expression(result));
  }

  /** Binds an old variable to a simplified value, or arranges to use the value in its place. */
  private bind(variable: Variable, simplified: Expression, output: Statement[]): void {
    let value = simplified;
    if (value.kind === 'block') {
      for (const statement of value.statements) output.push(statement);
      value = value.result;
    }
    if (!variable.assigned) {
      if (value.kind === 'constant' && this.language.isImmutable(value.value)) {
        this.substitutes.set(variable, value);
        if (variable.global) output.push(build.bind(variable, value));
        return;
      }
      if (value.kind === 'reference' && this.canStandFor(value.variable, variable)) {
        const alias = value.variable;
        alias.references += variable.references - 1;
        alias.calls += variable.calls;
        this.substitutes.set(variable, alias);
        if (variable.global) output.push(build.bind(variable, value));
        return;
      }
    }
    output.push(build.bind(this.rename(variable), value));
  }

  /** A continuation can run the definition of a global again, which changes it. */
  private canStandFor(alias: Variable, variable: Variable): boolean {
    if (alias.assigned) return false;
    if (alias.imported || this.known.has(alias)) return true;
    return !alias.global && !variable.global;
  }

  private functions({ definitions }: Functions): Functions {
    const copies = definitions.map(({ variable, callable }) => ({
      variable: this.rename(variable),
      callable,
    }));
    // Those that may be inlined into the others go first.
    const rank = ({ variable, callable }: (typeof copies)[number]): number =>
      callable.kind === 'dispatch' ? 0 : variable.references === 1 ? 1 : 2;
    for (const copy of copies.length > 1 ? copies.toSorted((a, b) => rank(a) - rank(b)) : copies) {
      copy.callable = this.callable(copy.callable);
      this.known.set(copy.variable, copy.callable);
    }
    return build.functions(copies);
  }

  private call(node: Call): Expression {
    const before: Statement[] = [];
    const callee = this.operand(node.callee, before);
    const operands = this.operands(node.operands, before);
    const origin = this.origin(node.origin);
    const resolved = callee.kind === 'reference' && this.callOf(callee.variable, operands, origin);
    return build.block(before, resolved || build.call(callee, operands, origin));
  }

  private callOf(
    callee: Variable,
    operands: Expression[],
    origin?: Origin,
  ): Expression | undefined {
    const target = this.known.get(callee);
    if (!target) return callee.expandCall?.(operands, origin);
    if (target.kind === 'dispatch') return this.dispatch(target, operands, origin);
    if (target.parameters.length !== operands.length) return undefined;
    if (!this.shouldInline(callee, target, operands)) return undefined;
    const output: Statement[] = [];
    const { parameters } = target;
    for (let at = 0; at < parameters.length; at++) this.bind(parameters[at], operands[at], output);
    this.sites.push({ target, origin, origins: undefined });
    const body = this.expression(target.body);
    this.sites.pop();
    return build.block(output, body);
  }

  private dispatch(
    { clauses }: Dispatch,
    all: Expression[],
    origin?: Origin,
  ): Expression | undefined {
    const clause = clauses.find(({ required, rest }) =>
      rest ? all.length >= required : all.length === required,
    );
    if (!clause) return undefined;
    const { target, required, rest } = clause;
    const operands = all.slice(0, required);
    if (rest) operands.push(this.language.restOf(all.slice(required)));
    // The dispatch refers to its clauses once, however many calls there are.
    target.references++;
    return (
      this.callOf(target, operands, origin) ?? build.call(build.reference(target), operands, origin)
    );
  }

  private shouldInline(callee: Variable, target: Lambda, operands: Expression[]): boolean {
    if (this.sites.length >= DEEPEST_INLINING) return false;
    if (this.sites.some((site) => site.target === target)) return false;
    const { size, recursive, hasLoop } = this.summary(callee, target);
    // The top level runs once, so the engine would optimise a loop there late and badly.
    if (recursive || (hasLoop && this.atTopLevel)) return false;
    if (size <= SMALL) return true;
    const isKnownFunction = (operand: Expression): boolean =>
      operand.kind === 'reference' &&
      (this.known.has(operand.variable) || operand.variable.expandCall !== undefined);
    if (size <= HIGHER_ORDER && target.operators.some((at) => isKnownFunction(operands[at]))) {
      if ((this.growth += size) <= MOST_GROWTH) return true;
    }
    const isOnlyCall = callee.references === 1 && callee.calls === 1;
    return isOnlyCall && size <= CALLED_ONCE && !callee.global && !this.atTopLevel;
  }

  private summary(variable: Variable, target: Lambda): Summary {
    const earlier = this.summaries.get(target);
    if (earlier) return earlier;
    const summary = { size: 0, recursive: false, hasLoop: false };
    const isHuge = contains(target.body, (node) => {
      const { kind } = node;
      if (kind === 'reference') summary.recursive ||= node.variable === variable;
      else if (kind === 'labels') summary.hasLoop ||= isLoop(node.handlers);
      return ++summary.size > CALLED_ONCE;
    });
    // The search stopped short of the rest.
    if (isHuge) summary.recursive = summary.hasLoop = true;
    this.summaries.set(target, summary);
    return summary;
  }
}

/** Adds the inlined call to the end of a chain of callers, if the chain is the callee's own. */
function calledFrom(origin: Origin, site: Site): Origin {
  const { span, procedure } = origin;
  if (origin.caller) return { span, procedure, caller: calledFrom(origin.caller, site) };
  if (origin.procedure !== site.target.origin?.procedure) return origin;
  const isOwnLoop = origin.procedure === site.origin!.procedure;
  return { span, procedure, caller: isOwnLoop ? site.origin!.caller : site.origin };
}

function isConstant(node: Expression, value: unknown): boolean {
  return node.kind === 'constant' && node.value === value;
}

function isNegation(node: Expression): node is Expression & { kind: 'if' } {
  return (
    node.kind === 'if' && isConstant(node.consequent, false) && isConstant(node.alternative, true)
  );
}

/** Where only truth matters, `let t = a; if t then t else b` is `if a then true else b`. */
function asTest(node: Expression): Expression {
  if (node.kind === 'if') {
    return build.conditional(node.test, asTest(node.consequent), asTest(node.alternative));
  }
  if (node.kind !== 'block') return node;
  const { statements, result } = node;
  const last = statements[statements.length - 1];
  if (last.kind === 'let' && result.kind === 'if' && !last.variable.global) {
    const isLast = (part: Statement): boolean =>
      (part.kind === 'reference' || part.kind === 'assign') && part.variable === last.variable;
    const { test, consequent, alternative } = result;
    const isDisjunction = [test, consequent].every(
      (part) => part.kind === 'reference' && isLast(part),
    );
    if (isDisjunction && !contains(alternative, isLast)) {
      const either = build.conditional(
        asTest(last.value),
        build.constant(true),
        asTest(alternative),
      );
      return build.block(statements.slice(0, -1), either);
    }
  }
  return build.block(statements, asTest(result));
}

/** Needs a census. */
export function inline(module: Module, language: Semantics): void {
  module.main.body = new Inliner(language).expression(module.main.body);
}
