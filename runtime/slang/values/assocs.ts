/** Associative arrays. Their keys come in the order that they were added. */
import { StringTable } from '#builtins';
import { checkAllocation } from '#limits';
import { ANY } from './any-type.ts';
import { coerce } from './coercion.ts';
import { asString, asType } from './conversion.ts';
import { INVALID_PARAMETER, NOT_IMPLEMENTED, raise, RUN_TIME_ERROR } from '../control/errors.ts';
import { onlyIndex } from '../arrays/indexing.ts';
import type { Cursor } from '../control/iteration.ts';
import { push } from '../control/stack.ts';
import { dataType, type DataType } from './types.ts';
import type { Value } from './values.ts';

export const ASSOC = /* @__PURE__ */ dataType<Assoc>('Assoc_Type', 44, {
  length: ({ size }) => size,
  declare: newAssoc,
  select: (assoc, indices) => assoc.get(asString(onlyIndex(assoc, indices))),
  store: (assoc, indices, value) => assoc.set(asString(onlyIndex(assoc, indices)), value),
});

/**
 * A deleted key stays in the table, with an empty slot, until half the slots are empty. V8 would leave it in its
 * bucket anyway, once for each deletion, so that a key that comes and goes would take ever longer to find.
 */
export class Assoc {
  readonly type: DataType = ASSOC;
  size = 0;
  positions = new StringTable<number>();
  slots: (Value | undefined)[] = [];
  /** The latest look-up, since `a[key]++` and a test before a use make the same one twice. */
  private lastKey = '';
  lastPosition = -1;

  /** With `Any_Type`, values are kept as they are. `fallback` is for keys that it lacks. */
  constructor(
    readonly element: DataType,
    readonly fallback: Value | undefined,
  ) {}

  lookUp(key: string): Value | undefined {
    if (key !== this.lastKey) {
      this.lastPosition = this.positions.get(key) ?? -1;
      this.lastKey = key;
    }
    return this.lastPosition < 0 ? undefined : this.slots[this.lastPosition];
  }

  get(key: string): Value {
    const value = this.lookUp(key);
    if (value !== undefined) return value;
    if (this.fallback !== undefined) return this.fallback;
    return raise(RUN_TIME_ERROR, 'No such element in Assoc Array: ' + key);
  }

  set(key: string, value: Value): void {
    const item = this.element === ANY ? value : coerce(value, this.element);
    if (this.lookUp(key) === undefined) {
      checkAllocation(this.size + 1);
      if (this.lastPosition < 0 || this.lastPosition < this.slots.length - 1) {
        this.positions.set(key, this.slots.length);
        this.lastPosition = this.slots.push(item) - 1;
      }
      this.size++;
    }
    this.slots[this.lastPosition] = item;
  }

  keys(): string[] {
    const { slots } = this;
    const keys = new Array<string>(slots.length);
    this.positions.forEach((position, key) => (keys[position] = key));
    return slots.length === this.size ? keys : keys.filter((_, at) => slots[at] !== undefined);
  }
}

/** `Assoc_Type[]`, `Assoc_Type[type]` or `Assoc_Type[type, fallback]`. */
export function newAssoc(operands: Value[]): Assoc {
  if (operands.length > 2) raise(INVALID_PARAMETER, 'Usage: Assoc_Type [DataType_Type, default]');
  const element = operands.length === 0 ? ANY : asType(operands[0]);
  const fallback = operands[1] as Value | undefined;
  const isKept = fallback === undefined || fallback === null || element === ANY;
  return new Assoc(element, isKept ? fallback : coerce(fallback, element));
}

export function asAssoc(value: Value): Assoc {
  return value instanceof Assoc ? value : (coerce(value, ASSOC) as Assoc);
}

export function assocCursor(assoc: Assoc, using: Value[]): Cursor {
  let [hasKeys, hasValues] = [using.length === 0, using.length === 0];
  for (let at = 0; at < using.length; at++) {
    const part = asString(using[at]);
    if (part === 'keys') hasKeys = true;
    else if (part === 'values') hasValues = true;
    else raise(NOT_IMPLEMENTED, "using '" + part + "' not supported by Assoc_Type");
  }
  const keys = assoc.keys();
  let at = 0;
  return {
    next() {
      while (at < keys.length) {
        const key = keys[at++];
        const value = assoc.lookUp(key);
        if (value === undefined) continue;
        if (hasKeys && hasValues) push(key);
        return hasValues ? value : key;
      }
    },
  };
}
