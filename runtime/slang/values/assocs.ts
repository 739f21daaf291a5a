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
  length: ({ entries }) => entries.size,
  declare: newAssoc,
  iterate: assocCursor,
  select: (assoc, indices) => assoc.get(asString(onlyIndex(assoc, indices))),
  store: (assoc, indices, value) => assoc.set(asString(onlyIndex(assoc, indices)), value),
});

export class Assoc {
  readonly type: DataType = ASSOC;
  readonly entries = new StringTable<Value>();

  /** With `Any_Type`, values are kept as they are. `fallback` is for keys that it lacks. */
  constructor(
    readonly element: DataType,
    readonly fallback: Value | undefined,
  ) {}

  get(key: string): Value {
    const value = this.entries.get(key);
    if (value !== undefined) return value;
    if (this.fallback !== undefined) return this.fallback;
    return raise(RUN_TIME_ERROR, 'No such element in Assoc Array: ' + key);
  }

  set(key: string, value: Value): void {
    this.entries.set(key, this.element === ANY ? value : coerce(value, this.element));
    checkAllocation(this.entries.size);
  }

  keys(): string[] {
    const keys: string[] = [];
    this.entries.forEach((_, key) => keys.push(key));
    return keys;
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

function assocCursor(assoc: Assoc, using: Value[]): Cursor {
  const parts = using.map(asString);
  for (const part of parts) {
    if (part === 'keys' || part === 'values') continue;
    raise(NOT_IMPLEMENTED, "using '" + part + "' not supported by Assoc_Type");
  }
  const [hasKeys, hasValues] = ['keys', 'values'].map(
    (part) => parts.length === 0 || parts.indexOf(part) >= 0,
  );
  const keys = assoc.keys();
  let at = 0;
  return {
    next() {
      while (at < keys.length) {
        const key = keys[at++];
        const value = assoc.entries.get(key);
        if (value === undefined) continue;
        if (hasKeys && hasValues) push(key);
        return hasValues ? value : key;
      }
    },
  };
}
