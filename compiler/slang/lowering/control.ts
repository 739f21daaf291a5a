/** Control flow. Where paths meet they must agree on the waiting values, or else each pushes its own. */
import * as ir from '../ir/builders.ts';
import { Label, type Expression, type Statement } from '../ir/nodes.ts';
import type { StackCode } from './stack.ts';
import type { Variables } from './variables.ts';

interface Edge {
  /** Filled in once every edge is known. */
  pushes: Statement[];
  waiting: Expression[];
}

/** A place where paths meet. */
export class Join {
  private readonly label: Label;
  private readonly edges: Edge[] = [];
  private readonly before: Expression[];

  constructor(
    private readonly code: StackCode,
    name: string,
  ) {
    this.label = new Label(name);
    code.spill();
    this.before = [...code.waiting];
  }

  /** The current path gets here by itself. */
  arrive(): void {
    const { code } = this;
    if (!code.isReached) return;
    code.spill();
    const edge: Edge = { pushes: [], waiting: code.waiting };
    this.edges.push(edge);
    code.emitLast({ kind: 'group', body: edge.pushes });
  }

  jump(): void {
    if (!this.code.isReached) return;
    this.arrive();
    this.code.statements.push({ kind: 'jump', label: this.label });
  }

  /** Goes on from here. Values from before the paths parted can go on waiting, if all agree on them. */
  finish(): void {
    const { code, edges, before } = this;
    if (edges.length === 0) return;
    const { length } = edges[0].waiting;
    const agree = edges.every(
      ({ waiting }) =>
        waiting.length === length && waiting.every((value, at) => value === before[at]),
    );
    if (!agree) {
      for (const { pushes, waiting } of edges) {
        for (const value of waiting) pushes.push(code.pushing(value));
      }
      code.touches++;
    }
    code.isReached = true;
    code.waiting = agree ? before.slice(0, length) : [];
  }

  /** Lowers code that may jump to its own end, which this is. */
  around(lower: () => void): void {
    const { code, label } = this;
    const body = code.collect(() => {
      lower();
      this.arrive();
    });
    code.statements.push({ kind: 'labelled', label, body });
    this.finish();
  }
}

/** Lowers a path that starts from the current point, which it leaves as it was. */
export function path(code: StackCode, lower: () => void): Statement[] {
  const { isReached, waiting } = code;
  code.waiting = [...waiting];
  const statements = code.collect(lower);
  code.isReached = isReached;
  code.waiting = waiting;
  return statements;
}

/** `lower` must end in a jump. */
export function leaveIf(code: StackCode, test: Expression, lower: () => void): void {
  if (test.kind === 'constant') return test.value ? lower() : undefined;
  code.spill();
  code.emit({ kind: 'if', test, then: path(code, lower), otherwise: [] });
}

export function branch(
  code: StackCode,
  test: Expression,
  ifTrue: () => void,
  ifFalse?: () => void,
): void {
  if (test.kind === 'constant') return test.value ? ifTrue() : ifFalse?.();
  const join = new Join(code, 'after');
  const [then, otherwise] = [ifTrue, ifFalse].map((lower) =>
    path(code, () => {
      lower?.();
      join.arrive();
    }),
  );
  code.emitLast({ kind: 'if', test, then, otherwise });
  join.finish();
}

/** A choice within an expression. It stays an expression unless an arm needs statements. */
export function choose(
  { code, variables }: { code: StackCode; variables: Variables },
  test: Expression,
  ...arms: (() => Expression)[]
): Expression {
  if (test.kind === 'constant' || !code.isReached) {
    return arms[test.kind === 'constant' && !test.value ? 1 : 0]();
  }
  const { waiting, touches } = code;
  const results = arms.map((arm) => {
    code.waiting = [];
    let value!: Expression;
    const statements = code.collect(() => {
      value = arm();
      code.flush();
    });
    const { isReached } = code;
    code.isReached = true;
    return { statements, value, isReached };
  });
  code.waiting = waiting;
  if (results.every(({ statements }) => statements.length === 0)) {
    return ir.choice(test, results[0].value, results[1].value);
  }
  if (code.touches > touches) code.expose();
  const chosen = variables.newSlot('chosen');
  const [then, otherwise] = results.map(({ statements, value, isReached }) =>
    isReached ? [...statements, ir.write(chosen, value)] : statements,
  );
  code.emit({ kind: 'if', test, then, otherwise });
  code.isReached = results.some(({ isReached }) => isReached);
  return ir.read(chosen, code.span);
}

/** Repeats `turn`, which leaves by a jump. */
export function repeat(code: StackCode, turn: () => void, mayPeel = false): void {
  code.flush();
  if (!code.isReached) return;
  const body = code.collect(() => {
    turn();
    code.flush();
  });
  code.statements.push({ kind: 'repeat', body, mayPeel });
  code.isReached = false;
}
