/**
 * Fast code in a program that runs text which the compiler has not seen.
 *
 * Such text may redefine any function, or put one anywhere, so every word needs a guard and every
 * variable a slot. But it seldom does, and it cannot while a function runs that never enters the
 * evaluator. Such a function gets a *sealed* instance too, which is compiled as if the text were not
 * there and calls only other sealed instances. The plain instance tries it first, with one check of
 * what the runtime has noticed so far (`runtime/boron/watching.ts`).
 */
import { firstValueOf } from './places.ts';
import type { Instance, SourceFunction } from './routines.ts';
import { CALLEE, DATA, LOADED_FUNCTION, narrowed, union, type Known } from './types.ts';
import type { Variable } from './variables.ts';
import type { Walker } from './walker.ts';

/** The runtime notices an assignment by the evaluator to a global that is given only functions. */
export const isWatched = ({ owner, stored }: Variable): boolean =>
  !owner && stored.seen.type === CALLEE;

export function knownWhenSealed(walker: Walker, variable: Variable): Known | undefined {
  if (!walker.isSealed || !isWatched(variable)) return undefined;
  return union(firstValueOf(walker, variable), variable.stored.seen);
}

/** For a value that is about to be called if it is a function. */
export function trusted(walker: Walker, known: Known): Known {
  if (!(known.type & LOADED_FUNCTION) || !walker.isSealed) return known;
  walker.instance!.source.trustsData.raise();
  return narrowed(known, ~LOADED_FUNCTION);
}

function maySeal({ isUnsealable, hasBody, scope }: SourceFunction): boolean {
  return scope.outer.kind === 'script' && !isUnsealable.isRaised && !hasBody.isRaised;
}

/** Whether a call from here is to go to a sealed instance. */
export function callsSealed(walker: Walker, callee: SourceFunction): boolean {
  if (!walker.isSealed) return false;
  if (!maySeal(callee)) walker.unseal();
  else if (callee.trustsData.isRaised) walker.instance!.source.trustsData.raise();
  return maySeal(callee);
}

/** The instance that a plain one goes to, if no argument is a function. */
export function sealedInstanceFor(walker: Walker, plain: Instance): Instance | undefined {
  const { options, traits, running } = walker.program;
  const isWanted = options.optimize && !options.compact && !running && !plain.isSealed;
  if (!isWanted || !traits.isOpen || walker.evaluations === 0) return undefined;
  if (plain !== plain.source.plain || !maySeal(plain.source)) return undefined;
  const sealed = plain.source.instanceFor([], true);
  plain.arguments.forEach((fact, at) => sealed.arguments[at].learn(narrowed(fact.assumed, DATA)));
  plain.result.learn(sealed.result.assumed);
  walker.routine.findings.reached.push(sealed);
  walker.routine.findings.called.push(sealed);
  return sealed;
}
