/** Splits a function at each call that may unwind, into the resume functions that `unwinding.ts` describes. */
import * as build from '../ir/builders.ts';
import { isLoop } from '../ir/groups.ts';
import {
  NEVER,
  Variable,
  type Block,
  type Call,
  type Expression,
  type Handler,
  type Label,
  type Labels,
  type Lambda,
  type Statement,
} from '../ir/nodes.ts';
import {
  calleeOf,
  contains,
  freeLabels,
  freeVariables,
  isAtomic,
  walkOwn,
} from '../ir/traversal.ts';

/** A frame has this many fields. With more to save, the last field holds an array. */
const FRAME_SLOTS = 3;
/** How many resume functions may call each other before one goes through the trampoline. */
const LONGEST_CHAIN = 32;

/** The rest of a function, from the point where a value arrives. Undefined in tail position. */
interface Continuation {
  function: Variable;
  saved: Variable[];
}

/** How resumed code jumps to a label, and which variables that needs besides the operands. */
interface Entrance {
  needs: Variable[];
  enter(operands: Expression[]): Expression;
}

function packed(saved: Variable[]): Expression[] {
  const slots = build.references(saved);
  if (slots.length <= FRAME_SLOTS) return slots;
  return [...slots.slice(0, FRAME_SLOTS - 1), build.arrayOf(slots.slice(FRAME_SLOTS - 1))];
}

function frame(action: 'save' | 'push', { function: resume, saved }: Continuation): Expression {
  return build.javascript(`${action}(...$all)`, [build.reference(resume), ...packed(saved)]);
}

/** For a statement that pushes a frame: the resume function, and the values that are saved. */
export function pushedBy(node: Statement): Expression[] | undefined {
  const isPush = node.kind === 'operation' && node.primitive.code === 'push(...$all)';
  return isPush ? node.operands : undefined;
}

function tailCall(callee: Expression, operands: Expression[]): Call {
  const call = build.call(callee, operands);
  call.unwinds = true;
  return call;
}

/** From here on the frame stands for the call in tracebacks, so the operands must be ready first. */
function pushAndCall({ callee, operands }: Call, next: Continuation): Expression {
  const statements: Statement[] = [];
  const [procedure, ...values] = [callee, ...operands].map((operand) => {
    if (isAtomic(operand)) return operand;
    const variable = new Variable('operand');
    statements.push(build.bind(variable, operand));
    return build.reference(variable);
  });
  return build.block([...statements, frame('push', next)], tailCall(procedure, values));
}

const neverReturns = (node: Expression): boolean =>
  node.kind === 'operation' && node.primitive.resultType([]) === NEVER;
const mayUnwind = (node: Statement): boolean => node.kind === 'call' && node.unwinds;
const leavesNormalFlow = (node: Statement): boolean => node.kind === 'jump' || mayUnwind(node);

export class Splitter {
  readonly made = new Map<Variable, Lambda>();
  private readonly entrances = new Map<Label, Entrance>();
  /** For each resume function, the longest chain of direct calls that starts with it. */
  private readonly chains = new Map<Variable | undefined, number>();

  /** Without `copiesLoops`, resumed code never goes back to direct style. */
  constructor(
    private readonly lambda: Lambda,
    private readonly self: Variable,
    private readonly copiesLoops = true,
  ) {}

  private define(variable: Variable, parameters: Variable[], body: Expression): void {
    const resume = build.lambda(variable.name, parameters, body);
    resume.entry = 'resume';
    resume.unwinds = true;
    this.made.set(variable, resume);
    let longest = 0;
    walkOwn(body, (node) => {
      if (node.kind === 'call') longest = Math.max(longest, this.chains.get(calleeOf(node)) ?? 0);
    });
    this.chains.set(variable, longest + 1);
  }

  private newFunction(): Variable {
    const variable = new Variable(`${this.self.name}$`);
    variable.global = true;
    return variable;
  }

  private continuation(receiver: Variable | undefined, code: Expression): Continuation {
    const value = receiver && !receiver.global ? receiver : new Variable('value');
    let body = receiver?.global
      ? build.block([build.bind(receiver, build.reference(value))], code)
      : code;
    const saved = [...freeVariables(body)].filter((variable) => variable !== value);
    let slots = saved;
    if (saved.length > FRAME_SLOTS) {
      const others = new Variable('saved');
      const unpack = (variable: Variable, index: number): Statement =>
        build.bind(
          variable,
          build.pureJavascript('$0[$1]', [build.reference(others), build.constant(index)]),
        );
      slots = [...saved.slice(0, FRAME_SLOTS - 1), others];
      body = build.block(saved.slice(FRAME_SLOTS - 1).map(unpack), body);
    }
    const result = { function: this.newFunction(), saved };
    this.define(result.function, [value, ...slots], body);
    return result;
  }

  private deliver(value: Expression, next: Continuation | undefined): Expression {
    if (!next || neverReturns(value)) return value;
    const result = new Variable('value');
    const binding = build.bind(result, value);
    if (this.chains.get(next.function)! >= LONGEST_CHAIN) {
      return build.block([binding, frame('push', next)], build.reference(result));
    }
    const operands = [build.reference(result), ...packed(next.saved)];
    return build.block([binding], tailCall(build.reference(next.function), operands));
  }

  /** The resumed form of `node`. It also tells each call in `node` itself what to save. */
  resumed(node: Expression, next: Continuation | undefined): Expression {
    switch (node.kind) {
      case 'call':
        if (!node.unwinds || !next) break;
        node.onUnwind = frame('save', next);
        this.made.get(next.function)!.origin ??= node.origin;
        return pushAndCall(node, next);
      case 'jump':
        return this.entrances.get(node.label)!.enter(node.operands);
      case 'if':
        if (!contains(node, leavesNormalFlow)) break;
        return build.conditional(
          node.test,
          this.resumed(node.consequent, next),
          this.resumed(node.alternative, next),
        );
      case 'block':
        return this.resumedBlock(node, next);
      case 'labels':
        if (!mustSplit(node)) break;
        if (isLoop(node.handlers)) this.splitLoop(node, next);
        else this.splitJoin(node.handlers[0], next);
        return this.resumed(node.body, next);
      case 'try':
        if (mustSplit(node)) throw new Error('control may not unwind or be resumed inside a try');
    }
    return this.deliver(node, next);
  }

  private resumedBlock({ statements, result }: Block, next: Continuation | undefined): Expression {
    let rest = this.resumed(result, next);
    let end = statements.length;
    for (let index = end - 1; index >= 0; index--) {
      const statement = statements[index];
      if (statement.kind === 'functions' || !mustSplit(statement)) continue;
      const code = build.block(statements.slice(index + 1, end), rest);
      rest =
        statement.kind === 'let'
          ? this.resumed(statement.value, this.continuation(statement.variable, code))
          : this.resumed(statement, this.continuation(undefined, code));
      end = index;
    }
    return build.block(statements.slice(0, end), rest);
  }

  private entranceTo(target: Variable, needs: Variable[]): Entrance {
    const enter = (operands: Expression[]): Expression =>
      tailCall(build.reference(target), [...operands, ...build.references(needs)]);
    return { needs, enter };
  }

  private splitJoin({ label, parameters, body }: Handler, next: Continuation | undefined): void {
    const code = this.resumed(body, next);
    const needs = [...freeVariables(code)].filter((variable) => !parameters.includes(variable));
    const target = this.newFunction();
    this.define(target, [...parameters, ...needs], code);
    this.entrances.set(label, this.entranceTo(target, needs));
  }

  private splitLoop(loop: Labels, next: Continuation | undefined): void {
    const { handlers } = loop;
    const inside = build.labels(handlers, build.constant(undefined));
    const exits = [...freeLabels(inside)];
    const needs = [
      ...new Set([
        ...freeVariables(inside),
        ...(next?.saved ?? []),
        ...exits.flatMap((label) => this.entrances.get(label)!.needs),
      ]),
    ];
    const restart = this.copiesLoops ? this.restartOf(loop, needs) : undefined;
    const targets = handlers.map(({ label }) => {
      const target = this.newFunction();
      this.entrances.set(label, restart ?? this.entranceTo(target, needs));
      return target;
    });
    const resumed = handlers.map(({ body }) => this.resumed(body, next));
    if (restart) return;

    handlers.forEach(({ label, parameters }, index) => {
      if (!this.copiesLoops) {
        return this.define(targets[index], [...parameters, ...needs], resumed[index]);
      }
      const initial = parameters.map(({ name }) => new Variable(name));
      const copy = build.labels(handlers, build.jump(label, build.references(initial)));
      const body = exits.reduce(
        (inner, exit) => build.labels([this.exitTo(exit, inside)], inner),
        this.deliver(copy, next),
      );
      this.define(targets[index], [...initial, ...needs], body);
    });
  }

  /** A handler for a label outside a copied loop, which goes on in resumed code. */
  private exitTo(label: Label, loop: Expression): Handler {
    let parameters: Variable[] = [];
    walkOwn(loop, (node) => {
      if (node.kind === 'jump' && node.label === label) {
        parameters = node.operands.map(() => new Variable('value'));
      }
    });
    return {
      label,
      parameters,
      body: this.entrances.get(label)!.enter(build.references(parameters)),
    };
  }

  /** If the loop is the whole function, a call of the function enters it. */
  private restartOf(loop: Labels, needs: Variable[]): Entrance | undefined {
    const { self, lambda } = this;
    const { body, handlers } = loop;
    if (!self.global || lambda.body !== loop || lambda.entry !== 'known') return undefined;
    if (handlers.length > 1 || body.kind !== 'jump') return undefined;
    const { parameters } = lambda;
    const count = body.operands.length;
    const startsWithParameters = body.operands.every(
      (operand, at) =>
        operand.kind === 'reference' &&
        operand.variable === parameters[at] &&
        !needs.includes(parameters[at]),
    );
    if (!startsWithParameters) return undefined;
    const others = (): Expression[] =>
      parameters
        .slice(count)
        .map((each) => (needs.includes(each) ? build.reference(each) : build.constant(undefined)));
    return {
      needs,
      enter: (operands) => tailCall(build.reference(self), [...operands, ...others()]),
    };
  }
}

function mustSplit(node: Statement): boolean {
  return (
    contains(node, leavesNormalFlow) && (contains(node, mayUnwind) || freeLabels(node).size > 0)
  );
}
