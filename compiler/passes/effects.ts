/**
 * Finds the functions that can never unwind the stack, which then take no fuel and whose callers
 * save nothing. A function may unwind if it is recursive, calls something unknown, or calls a
 * function that may.
 */
import { components } from '../ir/components.ts';
import type { Call, Definition, Lambda, Module } from '../ir/nodes.ts';
import { knownTarget, walkOwn } from '../ir/traversal.ts';

/** A chain of calls that is not recursive could still be too long for the stack. */
const LONGEST_UNCHECKED_CHAIN = 24;

/** The closures that a function at the top of the module makes. Only a factory has any, as its first statement. */
export function closuresOf({ body }: Lambda): Definition[] {
  const first = body.kind === 'block' ? body.statements[0] : undefined;
  return first?.kind === 'functions' ? first.definitions : [];
}

/** Every function of a module whose closures have been converted. */
export function lambdasOf(module: Module): Lambda[] {
  const lambdas = [module.main];
  for (const { lambda } of module.functions) {
    lambdas.push(lambda);
    for (const { callable } of closuresOf(lambda)) lambdas.push(callable as Lambda);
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

  // The longest chain of calls under each function; and the longest before one checks its fuel.
  const heights = new Map<Lambda, number>();
  const unchecked = new Map<Lambda, number>();
  const longest = optimize ? LONGEST_UNCHECKED_CHAIN : 0;
  for (const group of components(calls.keys(), targetsOf)) {
    for (const lambda of group) {
      const above = (lengths: Map<Lambda, number>): number =>
        calls.get(lambda)!.reduce((length, call) => {
          const below = group.length > 1 ? undefined : lengths.get(knownTarget(call)!);
          return Math.max(length, (below ?? Infinity) + 1);
        }, 0);
      const [height, run] = [above(heights), above(unchecked)];
      lambda.unwinds = height > longest;
      // A dispatcher needs its own arguments, and only passes them on to known functions.
      lambda.checksFuel = lambda.unwinds && run > longest && lambda.entry !== 'dispatcher';
      heights.set(lambda, height);
      unchecked.set(lambda, lambda.checksFuel ? 0 : run);
    }
  }
  for (const own of calls.values()) {
    for (const call of own) call.unwinds = knownTarget(call)?.unwinds ?? true;
  }
}
