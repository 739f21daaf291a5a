/** Small operations on lists, vectors and strings. */
import { checkLength, fail } from '../control/errors.ts';
import { assq, listToArray, properLength } from '../data/lists.ts';
import { string, type SchemeString } from '../data/strings.ts';
import { listOf, NIL, type Value, type Pair } from '../values.ts';
import { pairsOfAlist } from './dictionaries.ts';

export function reverseInPlace(list: Value): Value {
  let reversed: Value = NIL;
  for (let count = properLength('reverse!', list); count > 0; count--) {
    const pair = list as Pair;
    list = pair.cdr;
    pair.cdr = reversed;
    reversed = pair;
  }
  return reversed;
}

export function swapAlist(alist: Value): Value {
  const swapped = pairsOfAlist('alist-swap', alist).map(({ car, cdr }) => ({ car: cdr, cdr: car }));
  return listOf(swapped.reverse());
}

export function alistSubset(keys: Value, alist: Value): Value {
  const found = listToArray('alist-subset', keys).map((key) => assq(key, alist, 'alist-subset'));
  return listOf(found.filter((entry) => entry !== false).reverse());
}

export function vectorToAlist(items: Value[]): Value {
  return listOf(items.map((item, index) => ({ car: index, cdr: item })));
}

/** The keys are indices. The first pair for an index wins, and one that has none holds #f. */
export function alistToVector(alist: Value): Value[] {
  const items: Value[] = [];
  for (const { car: index, cdr } of pairsOfAlist('alist->vector', alist).reverse()) {
    if (typeof index !== 'number' || index < 0) {
      fail('alist->vector: expected an index as each key, got', index);
    }
    checkLength('alist->vector', index + 1);
    while (items.length < index) items.push(false);
    items[index] = cdr;
  }
  return items;
}

/** The index counts characters, not code units. */
export function indexOfPart(whole: SchemeString, part: SchemeString): number | false {
  const text = whole.toString();
  const at = text.indexOf(part.toString());
  return at >= 0 && (text.length === whole.length ? at : string(text.slice(0, at)).length);
}
