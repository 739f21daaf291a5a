/**
 * Inlining gives code a chain of callers, the code of inner functions too, since most of those become
 * loops. One that stays a function has frames of its own beneath it, so its chains end at itself.
 */
import type { Lambda, Module, Origin } from '../ir/nodes.ts';
import { forEachLambda, walkOwn } from '../ir/traversal.ts';

function isSame(a: Origin | undefined, b: Origin | undefined): boolean {
  return a && b ? a.span === b.span && isSame(a.caller, b.caller) : a === b;
}

function trim(lambda: Lambda): void {
  const { inlinedAt } = lambda;
  if (!inlinedAt) return;
  const shortened = (origin: Origin | undefined): Origin | undefined =>
    !origin || isSame(origin, inlinedAt)
      ? undefined
      : { ...origin, caller: shortened(origin.caller) };
  lambda.origin = shortened(lambda.origin);
  walkOwn(lambda.body, (node) => {
    if ('origin' in node) node.origin = shortened(node.origin);
  });
}

/** For the body of a function that is put in the place of `call`, its only use. */
export function addCaller(lambda: Lambda, call: Origin | undefined): void {
  const extended = (origin: Origin | undefined): Origin | undefined =>
    !origin || isSame(origin, lambda.inlinedAt)
      ? call
      : { ...origin, caller: extended(origin.caller) };
  walkOwn(lambda.body, (node) => {
    if ('origin' in node) node.origin = extended(node.origin);
  });
}

export function trimOrigins(module: Module): void {
  forEachLambda(module.main.body, trim);
}
