/** A heap, which is kept in the list that it is made from. */
import {
  asCallable,
  asInt,
  asList,
  callForValue,
  isGreater,
  isLess,
  listPosition,
  mergeOrder,
  structOf,
  valuesOf,
  type Qualifiers,
  type Struct,
  type Value,
} from '../../../runtime/slang/index.ts';
import { counted, method } from '../conventions.ts';

export { rearrange, sortList } from '../../../runtime/slang/index.ts';

type Order = (a: Value, b: Value) => boolean;

function rise(items: Value[], item: Value, comesAfter: Order): void {
  let at = items.length;
  for (let parent; at > 0 && comesAfter(items[(parent = (at - 1) >> 1)], item); at = parent) {
    items[at] = items[parent];
  }
  items[at] = item;
}

function sink(items: Value[], item: Value, comesAfter: Order): void {
  let at = 0;
  for (let child; (child = 2 * at + 1) < items.length; at = child) {
    if (child + 1 < items.length && comesAfter(items[child], items[child + 1])) child++;
    if (!comesAfter(item, items[child])) break;
    items[at] = items[child];
  }
  items[at] = item;
}

export function newHeap(qualifiers: Qualifiers, values: Value[]): Struct {
  const list = asList(counted(values, 1, 1, 'h = heap_new (list; cmp=&cmpfun, dir=val)')[0]);
  const { items } = list;
  const direction = asInt(qualifiers?.$dir ?? -1) < 0 ? -1 : 1;
  const compare = qualifiers?.$cmp ? asCallable(qualifiers.$cmp) : null;
  const comesAfter: Order = compare
    ? (a, b) => direction * asInt(callForValue(compare, [a, b])) > 0
    : direction > 0
      ? isGreater
      : isLess;
  const given = items.slice();
  valuesOf(mergeOrder(given.length, (a, b) => comesAfter(given[a], given[b]))).forEach(
    (index, at) => (items[at] = given[index as number]),
  );
  const peek = (): Value => list.get(listPosition(list, 0));
  return structOf({
    list,
    cmp: compare,
    length: method('length', 'len = h.length ()', [0, 0], () => list.length),
    add: method('add', 'h.add (item)', [1, 1], (_, [item]) => rise(list.items, item, comesAfter)),
    remove: method('remove', 'top = h.remove ()', [0, 0], () => {
      const [top, last] = [peek(), list.items.pop()!];
      if (list.length > 0) sink(list.items, last, comesAfter);
      return top;
    }),
    peek: method('peek', 'top = h.peek ()', [0, 0], peek),
  });
}
