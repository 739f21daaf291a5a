/** Arrays and lists as sets. Numbers or strings are sorted; anything else is compared pair by pair. */
import {
  areEquivalent,
  arrayOfElements,
  asArray,
  CHAR,
  elementAt,
  inlineArray,
  INT,
  List,
  NdArray,
  newArray,
  select,
  sortOrder,
  STRING,
  typeOf,
  valuesOf,
  type DataType,
  type Raw,
  type Value,
} from '../../../runtime/slang/index.ts';
import { counted, itemsOf } from '../conventions.ts';

type Keys = ArrayLike<Raw | string>;

const kindOf = (type: DataType): DataType => (type.rank ? INT : type);

/** The set in one dimension, if it is all numbers or all strings. */
function sortable(set: Value): NdArray | undefined {
  const types = set instanceof List ? set.items.map(typeOf) : [asArray(set).element];
  const kind = kindOf(types[0] ?? INT);
  if ((kind !== INT && kind !== STRING) || types.some((type) => kindOf(type) !== kind)) {
    return undefined;
  }
  if (set instanceof List) return types.length > 0 ? inlineArray(set.items) : newArray(INT, [0]);
  const { element, data } = asArray(set);
  const hasNull = element === STRING && (data as Value[]).indexOf(null) >= 0;
  return hasNull ? undefined : new NdArray(element, data);
}

function indicesBelow(count: number): number[] {
  const indices: number[] = [];
  while (indices.length < count) indices.push(indices.length);
  return indices;
}

const orderOf = (array: NdArray): number[] => valuesOf(sortOrder(null, array)) as number[];

/** Two sets' keys may be a number and a bigint, which `===` tells apart. */
const areSame = (a: Raw | string, b: Raw | string): boolean => a <= b && a >= b;

function uniqueIndices(set: Value): NdArray {
  const array = sortable(set);
  if (array) {
    const [keys, order] = [array.data as Keys, orderOf(array)];
    const firsts = order.filter((index, at) => at === 0 || keys[index] !== keys[order[at - 1]]);
    return arrayOfElements(INT, firsts);
  }
  const [items, kept]: [Value[], number[]] = [itemsOf(set), []];
  items.forEach((item, at) => {
    if (!kept.some((earlier) => areEquivalent(items[earlier], item))) kept.push(at);
  });
  return arrayOfElements(INT, kept);
}

/** Whether each of one set is in another, and the order in which slsh lists those. */
function membership(set: Value, other: Value): { isMember: boolean[]; order: number[] } {
  const [array, others] = [sortable(set), sortable(other)];
  if (
    !array ||
    !others ||
    others.length === 0 ||
    kindOf(array.element) !== kindOf(others.element)
  ) {
    const items = itemsOf(other);
    const isMember = itemsOf(set).map((item) => items.some((each) => areEquivalent(item, each)));
    return { isMember, order: indicesBelow(isMember.length) };
  }
  const [keys, order] = [array.data as Keys, orderOf(array)];
  const known = orderOf(others)
    .map((index) => (others.data as Keys)[index])
    .filter((key) => key === key);
  const isMember = order.map(() => false);
  for (let index = 0; index < keys.length; index++) {
    let [low, high] = [0, known.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (known[middle] < keys[index]) low = middle + 1;
      else high = middle;
    }
    isMember[index] = low < known.length && areSame(known[low], keys[index]);
  }
  return { isMember, order };
}

/** The indices of the items that are in each other set, or else in none. */
function narrowed([set, ...others]: Value[], keepsMembers: boolean): NdArray {
  const whole = set instanceof List ? set : new NdArray(asArray(set).element, asArray(set).data);
  let indices = indicesBelow(whole instanceof List ? whole.items.length : whole.length);
  for (const other of others) {
    const { isMember, order } = membership(select(whole, [arrayOfElements(INT, indices)]), other);
    const kept = order.filter((at) => isMember[at] === keepsMembers);
    // An intersection that loses nothing keeps its order.
    if (!keepsMembers || kept.length < indices.length) indices = kept.map((at) => indices[at]);
  }
  return arrayOfElements(INT, indices);
}

export const unique = (values: Value[]): NdArray =>
  uniqueIndices(counted(values, 1, 1, 'i = unique (a)')[0]);
export const complement = (values: Value[]): NdArray =>
  narrowed(counted(values, 2, Infinity, 'i = complement (a, b, ..., c)'), false);
export const intersection = (values: Value[]): NdArray =>
  narrowed(counted(values, 2, Infinity, 'i = intersection (a, b, ..., c)'), true);

export function areMembers(values: Value[]): Value {
  const [set, other] = counted(values, 2, 2, 'I = ismember (a, b)');
  const flags = arrayOfElements(CHAR, membership(set, other).isMember.map(Number));
  if (set instanceof NdArray) flags.setShape(set.dims);
  return set instanceof NdArray || set instanceof List ? flags : elementAt(flags, 0);
}

/** An array, if the sets are not lists and their elements are alike. */
export function union(values: Value[]): Value {
  const sets = counted(values, 1, Infinity, 'U = union (A, B, ..., C)');
  const families = sets.map((set) => {
    const { element } = asArray(set);
    return element.name === 'Complex_Type' ? INT : kindOf(element);
  });
  const isArray = sets.every((set, at) => !(set instanceof List) && families[at] === families[0]);
  const all = isArray ? inlineArray(sets) : new List(([] as Value[]).concat(...sets.map(itemsOf)));
  return select(all, [uniqueIndices(all)]);
}
