/**
 * Finds the functions that can never unwind the stack, which then take no fuel and whose callers
 * save nothing. A function may unwind if it is recursive, calls something unknown, or calls a
 * function that may.
 */
import { components } from '../ir/components.ts';
import type { Call, Lambda, Module } from '../ir/nodes.ts';
import { forEachLambda, knownTarget, walkOwn } from '../ir/traversal.ts';

/** A chain of calls that is not recursive could still be too long for the stack. */
const LONGEST_UNCHECKED_CHAIN = 24;

/** Every function of a module whose closures have been converted. */
export function lambdasOf(module: Module): Lambda[] {
  const lambdas = [module.main];
  for (const { lambda } of module.functions) {
    lambdas.push(lambda);
    forEachLambda(lambda.body, (closure) => lambdas.push(closure));
  }
  return lambdas;
}

export function analyzeEffects(module: Module, optimize: boolean): void {
  const calls = new Map<Lambda, Call[]>();
  for (const lambda of lambdasOf(module)) {
    const own: Call[] = [];
    walkOwn(lambda.body, (node) => node.kind === 'call' && own.push(node));
    calls.set(lambda, own);
  }
  const targetsOf = (lambda: Lambda): Lambda[] =>
    calls.get(lambda)!.flatMap((call) => knownTarget(call) ?? []);

  const heights = new Map<Lambda, number>();
  for (const group of components(calls.keys(), targetsOf)) {
    for (const lambda of group) {
      let height = 0;
      for (const call of calls.get(lambda)!) {
        const below = heights.get(knownTarget(call)!) ?? Infinity;
        height = Math.max(height, group.length > 1 ? Infinity : below + 1);
      }
      heights.set(lambda, height);
      lambda.unwinds = height > (optimize ? LONGEST_UNCHECKED_CHAIN : 0);
    }
  }
  for (const own of calls.values()) {
    for (const call of own) call.unwinds = knownTarget(call)?.unwinds ?? true;
  }
}
