import { isBytes, Table } from '#builtins';
import type { Cell } from '../../core/cell.ts';
import { isPair, type Pair, type Value } from '../values.ts';
import { Char } from './characters.ts';
import { SchemeString } from './strings.ts';
import { SchemeSymbol } from './symbols.ts';

/** Numbers that live on the heap are the only cells that `eqv?` looks into. */
export interface ComparedByValue {
  eqv?(other: unknown): boolean;
}

export function eqv(a: Value, b: Value): boolean {
  return a === b || (typeof a === 'object' && (a as ComparedByValue).eqv?.(b) === true);
}

/** True for the commonest values for which `eq?` decides `equal?`. */
export function equalsOnlyItself(value: Value): boolean {
  return typeof value !== 'object' || value instanceof SchemeSymbol || value instanceof Char;
}

function sameLeaves(a: Value, b: Value): boolean {
  if (equalsOnlyItself(a)) return false;
  if (!isBytes(a)) return (a as Cell).equals?.(b) === true || eqv(a, b);
  if (!isBytes(b) || a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

const DIFFERENT = -1;
const UNDECIDED = 0;
/** Plain recursion compares this many containers, and goes this deep, before it gives up. */
const QUICK_STEPS = 2_000_000;
const QUICK_DEPTH = 64;

/** The steps that are left if `a` and `b` are equal; otherwise DIFFERENT or UNDECIDED. */
function compareQuickly(a: Value, b: Value, steps: number, depth: number): number {
  // A marker is dropped at each power of two, and a circular list comes back to it.
  let marker: Value = false;
  for (let count = 1; a !== b; count++) {
    // This is `isPair`, written out so that V8 knows which shapes come here.
    const { car, cdr } = a as Pair;
    if (car === undefined || a.constructor !== Object) break;
    const other = (b as Pair).car;
    if (other === undefined || b.constructor !== Object) return DIFFERENT;
    if (--steps === 0 || depth === 0 || a === marker) return UNDECIDED;
    if (car !== other) {
      if (typeof car !== 'object') return DIFFERENT;
      if ((steps = compareQuickly(car, other, steps, depth - 1)) <= 0) return steps;
    }
    if ((count & (count - 1)) === 0) marker = a;
    a = cdr;
    b = (b as Pair).cdr;
  }
  if (a === b) return steps;
  if (!Array.isArray(a)) return sameLeaves(a, b) ? steps : DIFFERENT;
  if (!Array.isArray(b) || a.length !== b.length) return DIFFERENT;
  if ((steps -= 1 + (a.length >> 2)) <= 0 || depth === 0) return UNDECIDED;
  for (let index = 0; index < a.length && steps > 0; index++) {
    if (a[index] !== b[index]) steps = compareQuickly(a[index], b[index], steps, depth - 1);
  }
  return steps;
}

/** How many containers go unrecorded, and then how many are recorded, in turn. */
const UNRECORDED_STEPS = 400;
const RECORDED_STEPS = 20;

/**
 * Compares graphs of any depth and shape, after Adams and Dybvig, "Efficient nondestructive
 * equality checking for trees and graphs" (2008): containers that have been assumed equal are kept
 * in disjoint sets, and the costly bookkeeping is done only on some of the steps. Here the stack is
 * explicit, and the length of each unrecorded stretch varies by a fixed sequence, not at random.
 */
function compareGraphs(first: Value, second: Value): boolean {
  const parents = new Table<Value, Value>();
  const find = (node: Value): Value => {
    let root = node;
    for (let next = parents.get(root); next; next = parents.get(root)) root = next;
    while (node !== root) {
      const next = parents.get(node)!;
      parents.set(node, root);
      node = next;
    }
    return root;
  };
  let countdown = 0;
  let stretch = 0;
  const assumedEqual = (a: Value, b: Value): boolean => {
    if (--countdown >= 0) return false;
    const rootOfA = find(a);
    const rootOfB = find(b);
    if (rootOfA === rootOfB) {
      countdown = 0;
      return true;
    }
    parents.set(rootOfA, rootOfB);
    if (countdown < -RECORDED_STEPS) countdown = stretch = (stretch + 257) % (2 * UNRECORDED_STEPS);
    return false;
  };

  const pending = [first, second];
  while (pending.length > 0) {
    let b = pending.pop()!;
    let a = pending.pop()!;
    for (; a !== b && isPair(a); a = a.cdr, b = b.cdr) {
      if (!isPair(b)) return false;
      if (assumedEqual(a, b)) break;
      if (a.car !== b.car) pending.push(a.car, b.car);
    }
    if (a === b || isPair(a)) continue;
    if (!Array.isArray(a)) {
      if (!sameLeaves(a, b)) return false;
    } else if (!Array.isArray(b) || a.length !== b.length) {
      return false;
    } else if (!assumedEqual(a, b)) {
      for (let index = a.length - 1; index >= 0; index--) {
        if (a[index] !== b[index]) pending.push(a[index], b[index]);
      }
    }
  }
  return true;
}

export function equal(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (typeof a !== 'object') return false;
  if (a instanceof SchemeString) return a.equals(b);
  const outcome = compareQuickly(a, b, QUICK_STEPS, QUICK_DEPTH);
  return outcome === UNDECIDED ? compareGraphs(a, b) : outcome !== DIFFERENT;
}
