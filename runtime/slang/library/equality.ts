/** `_eqs`. */
import { Wrapped } from '../values/any-type.ts';
import { elementAt, haveSameShape, NdArray } from '../arrays/arrays.ts';
import { isTrue } from '../values/conversion.ts';
import { isSame, numericKind } from '../introspection.ts';
import { List } from '../values/lists.ts';
import { operate, operationOf } from '../operators/operations.ts';
import { EQUAL } from '../operators/operators.ts';
import { isStruct } from '../values/structs.ts';
import type { DataType } from '../values/types.ts';
import { typeOf, type Value } from '../values/values.ts';

const isNumber = (type: DataType): boolean => numericKind(type) > 0;

const areComparable = (a: DataType, b: DataType): boolean =>
  a === b || (a.rank > 0 && b.rank > 0) || !!operationOf(EQUAL, a, b);

/** `pending` has the pairs that are being compared. A cycle that comes back to one adds nothing. */
export function areEquivalent(a: Value, b: Value, pending: Value[] = []): boolean {
  if (typeof a === typeof b && typeof a !== 'object') return a === b;
  const left = typeOf(a);
  const right = typeOf(b);
  if (a === b && !isNumber(left)) return true;
  if (!(a instanceof NdArray || a instanceof List || a instanceof Wrapped || isStruct(a))) {
    const isPlain = b !== null && a !== null && !right.isStruct && !(b instanceof NdArray);
    return isPlain && areComparable(left, right) && isTrue(operate(EQUAL, a, b));
  }
  if (left !== right) return false;
  for (let at = 0; at < pending.length; at += 2) {
    if (pending[at] === a && pending[at + 1] === b) return true;
  }
  pending.push(a, b);
  const holds = haveEquivalentParts(a, b, (x, y) => areEquivalent(x, y, pending));
  pending.pop();
  pending.pop();
  return holds;
}

function haveEquivalentParts(a: Value, b: Value, agree: (x: Value, y: Value) => boolean): boolean {
  if (a instanceof Wrapped && b instanceof Wrapped) return agree(a.value, b.value);
  if (a instanceof List && b instanceof List) {
    return (
      a.items.length === b.items.length && a.items.every((item, at) => agree(item, b.items[at]))
    );
  }
  if (a instanceof NdArray && b instanceof NdArray) {
    if (!areComparable(a.element, b.element) || !haveSameShape(a, b)) return false;
    // Arrays of one type of number agree if their bits do.
    const test = a.element === b.element && isNumber(a.element) ? isSame : agree;
    for (let at = 0; at < a.length; at++) {
      const item = a.data[at];
      if (item !== 0 && item === b.data[at] && a.element === b.element) continue;
      if (!test(elementAt(a, at), elementAt(b, at))) return false;
    }
    return true;
  }
  if (!isStruct(a) || !isStruct(b)) return false;
  const keys = Object.keys(a) as '$'[];
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => b[key] !== undefined && agree(a[key]!, b[key]))
  );
}
