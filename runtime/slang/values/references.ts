/** `&x`, and `@`. */
import { makeArray } from './conversion.ts';
import { ARRAY } from '../arrays/arrays.ts';
import { coerce } from './coercion.ts';
import { raise, READ_ONLY, TYPE_MISMATCH, uninitialized } from '../control/errors.ts';
import { pop, popMany, push, pushAll } from '../control/stack.ts';
import type { Qualifiers } from './structs.ts';
import { DataType, dataType } from './types.ts';
import { typeOf, type Value } from './values.ts';

export const REF = /* @__PURE__ */ dataType<Reference>('Ref_Type', 5, {
  show: (reference) => reference.describe(),
  copy: (reference) => reference.get(),
});

export abstract class Reference {
  readonly type: DataType = REF;

  constructor(readonly name: string) {}

  abstract get(): Value;
  abstract set(value: Value): void;

  describe(): string {
    return '&' + this.name;
  }
}

/** A variable that something refers to. */
export class Box extends Reference {
  constructor(
    name: string,
    public value: Value | undefined,
  ) {
    super(name);
  }

  get(): Value {
    return this.value === undefined ? uninitialized(this.name) : this.value;
  }

  set(value: Value): void {
    this.value = value;
  }
}

export class LocalBox extends Box {
  override describe(): string {
    return 'Local variable reference';
  }
}

/** A field, an element or an intrinsic variable. Only the last has a name. */
export class Accessor extends Reference {
  constructor(
    name: string,
    readonly get: () => Value,
    readonly set: (value: Value) => void = () => readOnly(name),
  ) {
    super(name);
  }

  override describe(): string {
    return this.name ? super.describe() : REF.name;
  }
}

export function readOnly(name: string): never {
  return raise(READ_ONLY, name + ' is read-only');
}

/** Takes the arguments from the stack, and leaves the results there. */
export type StackEntry = (count: number, qualifiers: Qualifiers) => void;

/** A function. A new definition replaces `invoke`. */
export class Callable extends Reference {
  constructor(
    name: string,
    public invoke: StackEntry,
    /** How many arguments it takes, if that is known. */
    public arity?: number,
  ) {
    super(name);
  }

  get(): Value {
    return callForValue(this, []);
  }

  set(): void {
    readOnly(this.name);
  }
}

export function intrinsicVariable(name: string, get: StackEntry, set: StackEntry): Accessor {
  const read = (): Value => (get(0, null), pop());
  return new Accessor(name, read, (value) => (push(value), set(1, null)));
}

export function asReference(value: Value): Reference {
  return value instanceof Reference ? value : (coerce(value, REF) as Reference);
}

export function asCallable(value: Value): Callable {
  if (value instanceof Callable) return value;
  return raise(TYPE_MISMATCH, 'Expected a reference to a function');
}

/** Calls a function that gives one value. */
export function callForValue(
  callee: Callable,
  operands: Value[],
  qualifiers: Qualifiers = null,
): Value {
  pushAll(operands);
  callee.invoke(operands.length, qualifiers);
  return pop();
}

function make(type: DataType, operands: Value[]): Value {
  const maker = type === ARRAY ? makeArray : type.traits.make;
  if (maker) return maker(operands);
  return raise(TYPE_MISMATCH, 'datatype_deref method not defined for ' + type.name);
}

/** `(@callee) (…)`, with the arguments on the stack. */
export function callValue(callee: Value, count: number, qualifiers: Qualifiers): void {
  if (callee instanceof Callable) callee.invoke(count, qualifiers);
  else if (callee instanceof DataType) push(make(callee, popMany(count)));
  else asCallable(callee);
}

/** `@value`. */
export function dereference(value: Value): Value {
  if (value instanceof DataType) return make(value, []);
  const { rank, traits, name } = typeOf(value);
  if (traits.copy) return traits.copy(value);
  if (rank || value === null) return value;
  return raise(TYPE_MISMATCH, 'dereference method not defined for ' + name);
}

/** `@value;` as a statement, where a function may give any number of values. */
export function pushDereferenced(value: Value): void {
  if (value instanceof Callable) value.invoke(0, null);
  else push(dereference(value));
}
