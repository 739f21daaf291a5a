/**
 * Keeps a walk down a stream safe for space.
 *
 *   (let loop ((s (from 0))) (loop (cdr (force s))))
 *
 * The JavaScript frame of the loop's caller still holds the operand that was the stream's head, and with it every cell
 * that has been forced since. Unwinding keeps only the variables that are live. So a loop that forces promises or calls
 * thunks unwinds the stack from time to time.
 */
import * as build from '../../ir/builders.ts';
import { jumpsToAny } from '../../ir/groups.ts';
import {
  Variable,
  type Call,
  type Expression,
  type Labels,
  type Lambda,
  type Module,
  type Statement,
} from '../../ir/nodes.ts';
import { calleeOf, contains, walk, walkOwn } from '../../ir/traversal.ts';
import * as T from '../types.ts';

/** Few enough that the cells die young. */
const TURNS = 2000;
/** How many known calls may lie between the loop and the one that forces. */
const DEEPEST_FORCE = 3;

const LINKED = T.PAIR | T.RECORD | T.PROCEDURE | T.VECTOR;

class Forcing {
  private readonly answers = new Map<Lambda, boolean>();

  /** Another module's procedure of one operand may be its `stream-cdr`. */
  private forces(call: Call, depth: number): boolean {
    const callee = calleeOf(call);
    if (callee?.imported) {
      return callee.imported.from ? call.operands.length === 1 : callee.name === 'force';
    }
    const target = callee?.definition;
    if (target?.kind !== 'lambda') return call.operands.length === 0;
    let answer = this.answers.get(target);
    if (answer !== undefined || depth === DEEPEST_FORCE) return answer ?? false;
    this.answers.set(target, false);
    answer = this.isIn(target.body, depth + 1);
    this.answers.set(target, answer);
    return answer;
  }

  isIn(code: Expression, depth = 0): boolean {
    let found = false;
    walkOwn(code, (node) => (found ||= node.kind === 'call' && this.forces(node, depth)));
    return found;
  }
}

/** Whether it goes round with a variable that may be a stream. */
function mayStep({ handlers }: Labels): boolean {
  const assignsLinked = (node: Statement): boolean =>
    node.kind === 'assign' && (node.variable.type & LINKED) !== 0;
  return handlers.some(
    ({ parameters, body }) =>
      jumpsToAny(body, handlers) &&
      (parameters.some(({ type }) => type & LINKED) || contains(body, assignsLinked)),
  );
}

/** Gives each of the loop's labels one more parameter, which counts the turns that are left. */
function countTurns({ handlers, body }: Labels, release: Variable): void {
  const passOn = (code: Expression, turns: () => Expression): void =>
    walkOwn(code, (node) => {
      if (node.kind !== 'jump' || !handlers.some(({ label }) => label === node.label)) return;
      node.operands = [...node.operands, turns()];
    });
  passOn(body, () => build.constant(TURNS));
  for (const handler of handlers) {
    const turns = new Variable('turns');
    const next = `$0 > 0 ? $0 - 1 : ${TURNS}`;
    passOn(handler.body, () => build.pureJavascript(next, [build.reference(turns)]));
    const pause = build.conditional(
      build.pureJavascript('$0 === 0', [build.reference(turns)]),
      build.call(build.reference(release), []),
      build.constant(true),
    );
    handler.parameters = [...handler.parameters, turns];
    handler.body = build.block([pause], handler.body);
  }
}

/** Needs types, and runs after selection. */
export function releaseStreamHeads(module: Module): void {
  const forcing = new Forcing();
  const loops: Labels[] = [];
  walk(module.main.body, (node) => {
    if (node.kind !== 'labels' || !node.handlers.some(({ body }) => forcing.isIn(body))) return;
    if (mayStep(node)) loops.push(node);
  });
  const release = build.imported('releaseStack');
  for (const loop of loops) countTurns(loop, release);
}
