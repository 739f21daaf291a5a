/** Something that has been looked up, and is now evaluated: a function is called, and data is itself. */
import { keyOf } from '../syntax/blocks.ts';
import { after, hold, operation } from './builders.ts';
import { readCallOf } from './calls.ts';
import { guard, type Parser } from './parser.ts';
import { checkedLoad, identityOf, load } from './places.ts';
import { isLikelyData } from './resolution.ts';
import type { Callee } from './routines.ts';
import { trusted } from './sealing.ts';
import type { Assumption, Expression, Place, Step } from './tree.ts';
import * as types from './types.ts';
import { CALLABLE, DATA, isWithin, narrowed, UNSET, type Known } from './types.ts';
import type { Walker } from './walker.ts';

export interface Head {
  readonly index: number;
  readonly known: Known;
  /** The names of options that follow it in a path. */
  readonly options: readonly string[];
  /** It may be data, which is then the likelier. */
  readonly prefersData: boolean;
  /** Missing unless it is a word. */
  readonly place: Place | undefined;
  load(known: Known): Expression;
  /** As data, with any check that it is set. */
  asData(known: Known): Expression;
}

/** Of several functions, the likeliest is the last one that is written before the call. */
function likeliest(callees: readonly Callee[], order: number): Callee {
  let best = callees[0];
  let latest = -Infinity;
  for (const callee of callees) {
    const written = callee.kind === 'native' ? -1 : callee.body.parent!.orderOf(callee.body.index);
    if (written >= order || written <= latest) continue;
    best = callee;
    latest = written;
  }
  return best;
}

/** The evaluator has the error for a word that is unset, too. */
function guardedData(at: Parser, head: Head, known: Known): Expression {
  const check = guard({ kind: 'data', value: head.load(known) }, at.fallback());
  return after([check], head.asData(narrowed(known, DATA & ~UNSET)));
}

/** If all its functions take no arguments, the block reads the same whether or not it is one of them. */
function callIfFunction(at: Parser, head: Head, known: Known): Expression {
  const alike = known.callees!;
  const indirect = { callee: head.load(known), alike, isClosed: true };
  const result = readCallOf(at, head.index, alike[0], [], indirect);
  const site = { block: at.block, index: head.index };
  const either = types.union(result, narrowed(known, DATA));
  return operation(either, 'calledIfFunction', [head.asData(known)], site);
}

export function evaluateHead(at: Parser, head: Head): Expression {
  const { index, options, place } = head;
  const known = trusted(at.walker, head.known);
  if (!(known.type & CALLABLE)) return head.asData(known);
  const callees = known.callees ?? [];
  const isClosed = !(known.type & types.UNKNOWN_FUNCTION);
  const isSurelyCalled = isWithin(known.type, CALLABLE | (place ? UNSET : 0));
  const takesNothing = ({ signature }: Callee): boolean => signature.shape === '';
  if (isClosed && !isSurelyCalled && options.length === 0 && callees.every(takesNothing)) {
    return callIfFunction(at, head, known);
  }
  if (callees.length === 0 || head.prefersData) return guardedData(at, head, known);

  const chosen = likeliest(callees, at.block.orderOf(index));
  const { shape } = chosen.signature;
  const alike = callees.filter(({ signature }) => signature.shape === shape);
  const isProved = isClosed && isSurelyCalled && alike.length === callees.length;
  const isDirect =
    alike.length === 1 && (chosen.kind === 'native' ? isProved : !chosen.hasBody.isRaised);
  const name = keyOf(
    at.block.children[index]?.items.at(-1 - options.length) ?? at.block.items[index],
  );
  const callee = isDirect ? undefined : hold(head.load(known), name ?? 'method');
  const steps: Step[] = [];
  if (isProved && known.type & UNSET) steps.push({ kind: 'check-set', place: place! });
  if (callee) steps.push(callee.bind);
  if (!isProved) {
    const assumption: Assumption =
      !callee && chosen.kind === 'function'
        ? { kind: 'function', value: head.load(known), source: chosen }
        : { kind: 'shape', value: callee!.use(), shape };
    steps.push(guard(assumption, at.fallback()));
  }
  const indirect = callee && { callee: callee.use(), alike, isClosed };
  const call = readCallOf(at, index, chosen, options, indirect);
  return steps.length > 0 ? after(steps, call) : call;
}

/** What a word holds, given the guards that have been passed. */
export function knownOfWord({ foundData, flow }: Walker, place: Place): Known {
  const isFound = foundData.get(identityOf(place)) === flow.epoch;
  return isFound ? narrowed(place.known, DATA & ~UNSET) : place.known;
}

function wordAsData(walker: Walker, place: Place, known: Known): Expression {
  const hasLearned = !(known.type & CALLABLE) && place.known.type & (CALLABLE | UNSET);
  if (hasLearned) walker.foundData.set(identityOf(place), walker.flow.epoch);
  return checkedLoad(walker, place, known, 'word');
}

const NO_OPTIONS: readonly string[] = [];

export function evaluateWord(at: Parser, place: Place): Expression {
  const { walker } = at;
  const { index } = place;
  if (place.kind === 'builtin' && place.builtin.kind === 'native') {
    return readCallOf(at, index, place.builtin, NO_OPTIONS);
  }
  const known = knownOfWord(walker, place);
  if (!(known.type & CALLABLE)) return wordAsData(walker, place, known);
  return evaluateHead(at, {
    index,
    known,
    options: NO_OPTIONS,
    prefersData: isLikelyData(place),
    place,
    load: (loaded) => load(place, loaded),
    asData: (data) => wordAsData(walker, place, data),
  });
}
