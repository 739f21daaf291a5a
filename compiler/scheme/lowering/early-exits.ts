/**
 * A continuation that is only called, and only from the function that captured it, is a jump:
 *
 *   (call/cc (lambda (return) (for-each (lambda (x) (if (odd? x) (return x))) items) #f))
 *
 * becomes a loop with a `break`, once `for-each` has been inlined. No `dynamic-wind` or handler can
 * lie between, since the body of either is a function of its own.
 */
import * as build from '../../ir/builders.ts';
import { takeCensus } from '../../ir/census.ts';
import {
  Label,
  Variable,
  type Call,
  type Expression,
  type Lambda,
  type Module,
} from '../../ir/nodes.ts';
import { calleeOf, rewrite, walkOwn } from '../../ir/traversal.ts';
import { removeDeadCode } from '../../passes/dead-code.ts';
import { addCaller } from '../../passes/origins.ts';
import { mentionsCapture } from '../primitives/continuations.ts';

function receiverOf(node: Expression): Lambda | undefined {
  if (node.kind !== 'call' || calleeOf(node)?.imported?.name !== 'callWithContinuation') return;
  const [operand] = node.operands;
  if (operand.kind !== 'reference' || operand.variable.references !== 1) return;
  const receiver = operand.variable.definition;
  return receiver?.kind === 'lambda' && receiver.parameters.length === 1 ? receiver : undefined;
}

/** With `closed`, all code that could capture a continuation is in this module. */
export function jumpsForEscapes(module: Module, closed: boolean): void {
  if (!module.reentrant || !mentionsCapture(module.main.body)) return;
  takeCensus(module);
  let changed = false;
  module.main.body = rewrite(module.main.body, (node) => {
    const receiver = receiverOf(node);
    if (!receiver) return node;
    const [continuation] = receiver.parameters;
    const escapes = new Set<Call>();
    walkOwn(receiver.body, (inner) => {
      if (
        inner.kind === 'call' &&
        calleeOf(inner) === continuation &&
        inner.operands.length === 1
      ) {
        escapes.add(inner);
      }
    });
    if (escapes.size !== continuation.references) return node;

    changed = true;
    addCaller(receiver, (node as Call).origin);
    const label = new Label(continuation.name);
    const value = new Variable('result');
    const body = rewrite(receiver.body, (inner) =>
      inner.kind === 'call' && escapes.has(inner) ? build.jump(label, inner.operands) : inner,
    );
    receiver.body = build.constant(false);
    return build.labels([{ label, parameters: [value], body: build.reference(value) }], body);
  });
  if (changed) removeDeadCode(module);
  if (changed && closed) module.reentrant = mentionsCapture(module.main.body);
}
