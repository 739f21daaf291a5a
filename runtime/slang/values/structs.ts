/**
 * A structure is a plain object, with `$x` for the field `x`, so that the engine gives each layout a
 * fixed shape. The prefix keeps fields apart from `type` and `__proto__`, and keeps their order.
 */
import { checkAllocation } from '#limits';
import { NdArray, valuesOf } from '../arrays/arrays.ts';
import { asString } from './conversion.ts';
import {
  DUPLICATE_DEFINITION,
  INVALID_PARAMETER,
  NOT_IMPLEMENTED,
  raise,
  TYPE_MISMATCH,
} from '../control/errors.ts';
import type { Cursor } from '../control/iteration.ts';
import { remembering } from '../text/remembering.ts';
import { dataType, type DataType, type Traits } from './types.ts';
import { typeOf, type Value } from './values.ts';

export interface Struct {
  type: DataType;
  [field: `$${string}`]: Value | undefined;
}

/** What a function is given after `;`. */
export type Qualifiers = Struct | null;

export function structType(name: string, id: number, traits: Traits<Struct>): DataType {
  traits.show = (struct) => struct.type.name + ' with ' + fieldNames(struct).length + ' fields';
  traits.copy ??= copyStruct;
  const type = dataType(name, id, traits);
  type.isStruct = true;
  return type;
}

const FEW_FIELDS = 12;

export const STRUCT: DataType = /* @__PURE__ */ structType('Struct_Type', 43, {
  make(operands) {
    const first = operands[0];
    const names = operands.length === 1 && first instanceof NdArray ? valuesOf(first) : operands;
    const struct = newStruct(names.map(asString));
    // V8 has made a hash table of one with many fields, which is slow to use and to copy. A copy has a fixed shape.
    return names.length > FEW_FIELDS ? copyStruct(struct) : struct;
  },
  adopt: (value) => (isStruct(value) ? withType(STRUCT, value) : undefined),
});

export function isStruct(value: Value): value is Struct {
  return typeOf(value).isStruct;
}

export function asStruct(value: Value): Struct {
  if (isStruct(value)) return value;
  return raise(TYPE_MISMATCH, 'Expecting struct type object.  Found ' + typeOf(value).name);
}

export function asQualifiers(value: Value): Qualifiers {
  return value === null ? null : asStruct(value);
}

/** Every field is NULL. */
export function newStruct(names: string[], type = STRUCT): Struct {
  checkAllocation(names.length);
  const struct: Struct = { type };
  for (const name of names) {
    const key = keyOf(name);
    if (struct[key] !== undefined) {
      raise(DUPLICATE_DEFINITION, 'Field ' + name + ' used more than once in the struct');
    }
    struct[key] = null;
  }
  return struct;
}

/** For intrinsics: `structOf({ file: 'a.sl', line: 3 })`. */
export function structOf(fields: Record<string, Value>): Struct {
  const struct: Struct = { type: STRUCT };
  for (const name of Object.keys(fields)) struct[`$${name}`] = fields[name];
  return struct;
}

const nameOf = /* @__PURE__ */ remembering((key) => key.slice(1));

export function fieldNames(struct: Struct): string[] {
  const names: string[] = [];
  for (const key in struct) if (key !== 'type') names.push(nameOf(key));
  return names;
}

/** `struct { @source }`: adds or replaces fields. */
export function mergeFields(into: Struct, source: Value): Struct {
  const from = asQualifiers(source);
  for (const key in from) if (key !== 'type') into[key as '$'] = from![key as '$'];
  return into;
}

function withType(type: DataType, struct: Struct): Struct {
  return mergeFields({ type }, struct);
}

export function copyStruct(struct: Struct): Struct {
  return { ...struct };
}

function noField(target: Value, name: string): never {
  if (isStruct(target)) raise(INVALID_PARAMETER, 'struct has no field named ' + name);
  return raise(NOT_IMPLEMENTED, typeOf(target).name + ' does not permit structure access');
}

/** The property for a field's name. A string that has once been a key is quick to use as one again. */
const keyOf = /* @__PURE__ */ remembering((name) => `$${name}` as const);

/** Compiled code reads a field in line, and calls this when it finds nothing there. */
export function getField(target: Value, name: string): Value {
  const { isStruct, traits } = typeOf(target);
  const value = isStruct ? (target as Struct)[keyOf(name)] : traits.field?.(target, name);
  return value === undefined ? noField(target, name) : value;
}

export function setField(target: Value, name: string, value: Value): void {
  const { setField: set } = typeOf(target).traits;
  if (set) return set(target, name, value);
  getField(target, name);
  (target as Struct)[keyOf(name)] = value;
}

/** `foreach (s) using ("next")` follows a chain. The link is read before the loop's body runs. */
export function linkedCursor(first: Struct, using: Value[]): Cursor {
  if (using.length > 1) {
    raise(NOT_IMPLEMENTED, "'foreach (Struct_Type) using' requires single control value");
  }
  const link = keyOf(using.length > 0 ? asString(using[0]) : 'next');
  let following: Value | undefined = first;
  return {
    next() {
      if (following === undefined || !isStruct(following)) return undefined;
      const current = following;
      following = current[link];
      return current;
    },
  };
}
