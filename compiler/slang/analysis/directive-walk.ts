/**
 * Goes through a top-level statement or a function in the order that it runs, and obeys its directives. It keeps
 * track of whether a point is sure to be reached, and of the variables that hold a known value there.
 */
import { textOfByteString } from '../../../runtime/slang/values/byte-strings.ts';
import { needsCompiler } from '../intrinsics/index.ts';
import { mayEvaluate } from '../libraries/calls.ts';
import { bare, headingOf, subexpressions } from '../syntax/subexpressions.ts';
import type { Expression, ExpressionOf, Name, Statement, StatementOf } from '../syntax/tree.ts';
import type { Binding, Definition, Global, Local } from './bindings.ts';
import { OLD_LOAD_PATH } from './changes.ts';
import type { Directives } from './directives.ts';
import { knownValue, type Known } from './known-values.ts';
import type { Region } from './presence.ts';
import type { Reader, Reading, Site, Step } from './reading.ts';
import { block, evaluating, integer, replace, string } from './synthesis.ts';

type Variable = Local | Global;

/** What the resolver has found in the code. */
export interface Subject {
  within: Definition;
  /** Undefined for a function. */
  step: Step | undefined;
  /** Where the code was read. */
  region: Region;
  /** How often it assigns each variable. */
  writes: Map<Variable, number>;
  /** Otherwise it is looked at only for what it assigns. */
  hasDirectives: boolean;
}

export const isDirective = (node: Name): boolean =>
  node.binding?.kind === 'intrinsic' && (needsCompiler(node.binding) || mayEvaluate(node));

const isDropping = (node: Expression): boolean =>
  node.kind === 'assignment' &&
  node.operator === '=' &&
  node.target.kind === 'group' &&
  node.target.items.length === 0;

function directiveIn(node: Expression): [call: ExpressionOf<'call'>, name: string] | undefined {
  const isOne = node.kind === 'call' && node.callee.kind === 'name' && isDirective(node.callee);
  return isOne ? [node, (node.callee as Name).name] : undefined;
}

/** It cannot fail. */
function isLiteral(node: Expression): boolean {
  if (node.kind === 'string') return !node.expands;
  if (node.kind === 'list' || node.kind === 'group') return node.items.every(isLiteral);
  if (node.kind === 'unary') {
    return node.operator === '-' && /^(integer|real)$/.test(node.operand.kind);
  }
  return node.kind === 'integer' || node.kind === 'real';
}

export class DirectiveWalk {
  private flow: Pick<Site, 'isCertain' | 'isGuarded' | 'repeats'>;
  /** Variables that are assigned at one place in this code, which has been passed. */
  private values = new Map<Variable, Known>();
  /** How many things have been passed that may fail, or run other code. */
  private noises = 0;
  private hasLoaded = false;

  /** `before` has the values that the step's own assignments have made unknown to `reader.variables`. */
  constructor(
    private readonly reader: Reader,
    private readonly directives: Directives,
    private readonly reading: Reading,
    private readonly subject: Subject,
    private readonly before = new Map<Variable, () => Known>(),
  ) {
    const isStep = subject.step !== undefined;
    this.flow = { isCertain: isStep, isGuarded: false, repeats: !isStep };
  }

  /** Gives the values that it leaves in variables. */
  run(statements: Statement[]): Map<Variable, Known> {
    for (const statement of statements) this.statement(statement);
    return this.values;
  }

  private siteOf(whole?: Site['whole']): Site {
    const { within, step } = this.subject;
    return { reading: this.reading, within, step, whole, ...this.flow };
  }

  private noise(): void {
    this.noises++;
    if (this.flow.isGuarded) this.flow.isCertain = false;
    const { step } = this.subject;
    if (!step) return;
    step.isQuiet = false;
    this.reading.topLevel.mayFail();
  }

  private valueOf(variable: Variable): Known {
    const { step, within, writes, region } = this.subject;
    const { variables } = this.reader;
    const runsOthers = !step || within.callees.size > 0 || within.callsUnknown || this.hasLoaded;
    if (variables.isVolatile(variable) && runsOthers) return undefined;
    if (this.values.has(variable)) {
      if (variable.kind === 'global') variables.folded.add(variable);
      return this.values.get(variable);
    }
    if (writes.has(variable)) {
      const isUntouched = this.noises === 0 && !this.flow.repeats && writes.get(variable) === 1;
      return isUntouched ? this.before.get(variable)?.() : undefined;
    }
    if (variable.kind === 'local') return undefined;
    const { topLevel } = this.reading;
    return variables.valueOf(variable, {
      region: step ? topLevel.region : region,
      topLevel: step && topLevel.code,
      mayRunLater: !topLevel.isMain,
    });
  }

  /** Text that is compiled at run time may assign a variable, so a branch is never dropped for what one holds. */
  private known(node: Expression, use: 'operand' | 'load path' | 'condition' = 'operand'): Known {
    const answer = (question: string, operands: Known[]): Known => {
      const [written] = operands;
      if (question === 'get_slang_load_path' && use === 'load path' && operands.length === 0) {
        return OLD_LOAD_PATH;
      }
      if (question === 'current_namespace' && this.subject.step && operands.length === 0) {
        return this.reading.scope.statics.name;
      }
      if (question !== 'is_defined' || typeof written !== 'string' || operands.length !== 1) {
        return undefined;
      }
      const isFirst =
        this.noises === 0 && !this.hasLoaded && this.subject.within.callees.size === 0;
      return this.directives.questions.knownKind(
        textOfByteString(written),
        this.siteOf(),
        node,
        isFirst,
      );
    };
    const valueOfVariable = (variable: Variable): Known =>
      use === 'condition' ? undefined : this.valueOf(variable);
    return knownValue(node, { pathOf: this.reader.options.pathOf, valueOfVariable, answer });
  }

  /** Walks code that `change` says more about. What it assigns is not known after it. */
  private inside(change: Partial<DirectiveWalk['flow']>, walk: () => void): void {
    const { flow, values, noises } = this;
    this.flow = { ...flow, ...change };
    this.values = new Map(values);
    walk();
    const inner = this.values;
    this.flow = flow;
    this.values = values;
    for (const variable of inner.keys()) {
      if (!values.has(variable) || !inner.get(variable)) values.set(variable, undefined);
    }
    if (this.noises > noises && flow.isGuarded) flow.isCertain = false;
  }

  private perhaps(walk: () => void, repeats = false): void {
    this.inside({ isCertain: false, repeats: repeats || this.flow.repeats }, walk);
  }

  private statement(node: Statement | undefined): void {
    if (!node || node.kind === 'define' || node.kind === 'autoload') return;
    if (node.kind === 'expressions') return this.items(node);
    if (node.kind === 'variables') {
      for (const { name, value } of node.variables) if (value) this.assign(name.binding, value);
      return;
    }
    if (!this.subject.hasDirectives) return this.noise();
    switch (node.kind) {
      case 'block':
        return this.block(node);
      case 'if':
        return this.conditional(node);
      case 'try':
        return this.try(node);
      case 'typedef':
        this.hasLoaded = true;
        return this.directives.typedef(node, this.siteOf()) ? this.noise() : undefined;
      case 'postfix':
        return this.statement(node.meaning);
      case 'loop':
        this.noise();
        return this.perhaps(() => {
          this.all(headingOf(node.loop));
          this.perhaps(() => this.statement(node.body));
          this.statement(node.then);
        }, true);
      case 'switch':
        this.all(node.subject);
        this.noise();
        return node.blocks.forEach((each) => this.perhaps(() => this.statement(each)));
      case 'handler':
        this.noise();
        return this.perhaps(() => this.statement(node.body), true);
      case 'guard':
        return this.all(node.test);
      case 'return':
      case 'throw':
        this.all(node.values);
        return this.noise();
      case 'break':
      case 'continue':
      case 'publish':
    }
  }

  /** An `ERROR_BLOCK` may let a statement after it fail, and the next one run. */
  private block({ statements }: StatementOf<'block'>): void {
    const walk = (): void => statements.forEach((each) => this.statement(each));
    if (!statements.some(({ kind }) => kind === 'handler')) return walk();
    this.inside({ isGuarded: true }, walk);
  }

  /** A branch that is never taken is dropped, since it may load what is not there. */
  private conditional(node: StatementOf<'if'>): void {
    const { span } = node;
    let state: 'sure' | 'perhaps' | 'never' = 'sure';
    const within = (walk: () => void): void => (state === 'sure' ? walk() : this.perhaps(walk));
    for (const clause of node.clauses) {
      const [test] = clause.test;
      const value =
        state === 'never'
          ? 0
          : clause.test.length === 1
            ? this.known(test, 'condition')
            : undefined;
      if (typeof value !== 'number') {
        within(() => this.all(clause.test));
        this.noise();
        state = 'perhaps';
        within(() => this.statement(clause.body));
        continue;
      }
      const isTaken: boolean = state !== 'never' && (value !== 0) !== clause.negated;
      Object.assign(clause, { test: [integer(Number(isTaken), span)], negated: false });
      if (isTaken) within(() => this.statement(clause.body));
      else clause.body = block([], span);
      if (isTaken) state = 'never';
    }
    if (state === 'never') node.otherwise = undefined;
    within(() => this.statement(node.otherwise));
  }

  /** `try require ("csv"); catch …` cannot fail, and is just its body. */
  private try(node: StatementOf<'try'>): void {
    const { noises } = this;
    const { body, target, catches, cleanup, span } = node;
    this.inside({ isGuarded: true }, () => this.statement(body));
    if (this.noises === noises && !cleanup) return void replace(node, block([body], span));
    this.perhaps(() => this.all(target ? [target] : []));
    for (const { classes, body: handler } of catches) {
      this.perhaps(() => {
        this.all(classes);
        this.statement(handler);
      });
    }
    this.perhaps(() => this.statement(cleanup));
  }

  private assign(binding: Binding | undefined, value: Expression): void {
    const known = this.known(value);
    if (known === undefined || this.subject.hasDirectives) this.expression(value);
    if (binding?.kind !== 'local' && binding?.kind !== 'global') return this.noise();
    const isOwn = this.subject.step !== undefined || binding.kind === 'local';
    this.values.set(binding, isOwn && this.subject.writes.get(binding) === 1 ? known : undefined);
  }

  private items(statement: StatementOf<'expressions'>): void {
    const { items, span } = statement;
    const only = items.length === 1 && this.subject.hasDirectives ? bare(items[0]) : undefined;
    const isDropped = only !== undefined && isDropping(only);
    const [call, name] =
      (only && directiveIn(only.kind === 'assignment' && isDropped ? bare(only.value!) : only)) ??
      [];
    const isStep = statement === this.subject.step?.statement;
    if (call && name === 'autoload' && !isDropped) {
      const operands = call.operands.map((operand) => this.known(operand));
      this.hasLoaded = true;
      if (
        this.directives.autoload(
          statement,
          call,
          operands,
          this.siteOf(isStep ? 'alone' : undefined),
        )
      ) {
        return;
      }
    } else if (call && isStep && (!isDropped || name === 'evalfile')) {
      const isObeyed = this.directive(call, name!, isDropped ? 'dropped' : 'alone');
      // A file that is read in place leaves nothing to drop.
      const isInPlace = this.reading.topLevel.steps.at(-1) !== this.subject.step;
      if (isObeyed && isInPlace) {
        replace(statement, evaluating([], span) as StatementOf<'expressions'>);
      }
      return;
    }
    for (const item of items) {
      if (item.kind !== 'assignment' || item.operator !== '=' || item.target.kind !== 'name') {
        this.expression(item);
      } else if (!isDirective(item.target)) {
        this.assign(item.target.binding, item.value!);
      } else if (
        item.target.name !== '_auto_declare' ||
        !this.directives.setAutoDeclare(item, this.known(item.value!), this.siteOf())
      ) {
        this.expression(item);
      }
    }
  }

  private all(nodes: Expression[]): void {
    for (const node of nodes) this.expression(node);
  }

  /** Gives whether it has been obeyed. */
  private directive(call: ExpressionOf<'call'>, name: string, whole?: Site['whole']): boolean {
    const { directives, subject } = this;
    const { operands, qualifiers, span } = call;
    const callee = call.callee as Name;
    const value = this.known(call);
    if (value !== undefined) {
      return directives.settle<Expression>(
        call,
        typeof value === 'number' ? integer(value, span) : string(value!, span),
      );
    }
    const isPlain = Array.isArray(qualifiers) && qualifiers.length === 0;
    const use = name === 'set_slang_load_path' ? 'load path' : 'operand';
    const known = operands.map((operand) => this.known(operand, use));
    const wasQuiet = subject.step?.isQuiet;
    if (subject.step) subject.step.isQuiet = true;
    const isObeyed = isPlain && directives.obey(call, name, known, this.siteOf(whole));
    const mayFail = subject.step ? !subject.step.isQuiet : call.kind !== 'call';
    if (subject.step) subject.step.isQuiet = wasQuiet!;
    this.hasLoaded ||= name !== 'is_defined' && name !== '__get_reference';
    if (isObeyed && mayFail) this.noise();
    if (isObeyed) return true;

    this.all(subexpressions(call).slice(1));
    if (mayEvaluate(callee) && !mayEvaluate(callee, operands)) return (this.noise(), false);
    const isDeclared =
      isPlain && name === 'new_exception' && directives.newException(call, known[0], this.siteOf());
    if (!isDeclared) this.reader.dynamism.leave(callee, subject.within, operands);
    this.noise();
    return isDeclared;
  }

  private expression(node: Expression): void {
    if (isLiteral(node)) return;
    if (!this.subject.hasDirectives) {
      return this.known(node) === undefined ? this.noise() : undefined;
    }
    const [call, name] = directiveIn(node) ?? [];
    if (call) return void this.directive(call, name!);
    switch (node.kind) {
      case 'name':
        if (isDirective(node)) this.reader.dynamism.leave(node, this.subject.within, []);
        else if (node.binding?.kind === 'intrinsic' && this.known(node) !== undefined) return;
        break;
      case 'reference': {
        const target = bare(node.target);
        if (target.kind === 'name' && isDirective(target)) {
          this.reader.dynamism.guess(`&${target.name}`, node.span);
        } else this.expression(target);
        break;
      }
      case 'group':
        return this.all(node.items);
      case 'assignment':
        if (node.value) this.expression(node.value);
        if (isDropping(node)) return;
        this.expression(node.target);
        break;
      case 'binary': {
        // A sum of thousands of terms is as deep as it is long.
        const chain: ExpressionOf<'binary'>[] = [];
        let left: Expression = node;
        for (; left.kind === 'binary'; left = left.left) chain.push(left);
        this.expression(left);
        for (const { operator, right } of chain.reverse()) {
          if (operator === '&&' || operator === '||') this.perhaps(() => this.expression(right));
          else this.expression(right);
          this.noise();
        }
        break;
      }
      case 'conditional':
      case 'andelse':
      case 'orelse':
      case 'comparison': {
        const [first, ...others] = subexpressions(node);
        this.expression(first);
        for (const other of others) this.perhaps(() => this.expression(other));
        break;
      }
      case 'string':
        return (
          this.all((node.parts ?? []).filter((part) => typeof part !== 'string')),
          this.noise()
        );
      default:
        this.all(subexpressions(node));
    }
    this.noise();
  }
}
