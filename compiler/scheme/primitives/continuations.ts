import type { Expression, Variable } from '../../ir/nodes.ts';
import { contains } from '../../ir/traversal.ts';

/** The runtime's names for `call/cc`: the one that inlined code calls, and the first-class one. */
const CAPTURES = /^callWithContinuation$|^callWithCurrentContinuation\$/;

export function capturesContinuations({ imported }: Variable): boolean {
  return imported !== undefined && CAPTURES.test(imported.name);
}

export function mentionsCapture(code: Expression): boolean {
  return contains(
    code,
    (node) => node.kind === 'reference' && capturesContinuations(node.variable),
  );
}
