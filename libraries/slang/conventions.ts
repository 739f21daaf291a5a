/** How slsh's libraries take arguments, make objects and report errors. */
import {
  asArray,
  asCallable,
  asReference,
  asStruct,
  Callable,
  coerceArray,
  defineErrorClass,
  DOUBLE,
  List,
  popMany,
  push,
  pushAll,
  raiseUsageError,
  RUN_TIME_ERROR,
  state,
  valuesOf,
  type Qualifiers,
  type Struct,
  type Value,
} from '../../runtime/slang/index.ts';

declare module '../../runtime/core/state.ts' {
  interface ProgramState {
    /** The classes of error that libraries have added, by description. */
    libraryErrors?: Record<string, number | undefined>;
  }
}

/** Gives the arguments, if there are as many as `usage` says. */
export function counted(values: Value[], least: number, most: number, usage: string): Value[] {
  return values.length < least || values.length > most ? raiseUsageError(usage) : values;
}

/** A function for a structure's field. It is given the structure, and the arguments that follow. */
export function method(
  name: string,
  usage: string,
  [least, most]: [number, number],
  body: (self: Struct, values: Value[], qualifiers: Qualifiers) => Value | void,
): Callable {
  return new Callable(name, (count, qualifiers) => {
    const values = counted(popMany(count), least + 1, most + 1, usage);
    const result = body(asStruct(values[0]), values.slice(1), qualifiers);
    if (result !== undefined) push(result);
  });
}

/** Calls a script's function, and leaves its results on the stack. */
export function callWith(callee: Value, operands: Value[]): void {
  pushAll(operands);
  asCallable(callee).invoke(operands.length, null);
}

/** The numbers of any real array, or of one number. They are not a copy if they are doubles already. */
export const doublesOf = (value: Value): Float64Array =>
  coerceArray(asArray(value), DOUBLE).numbers();

/** Of a list or an array. Anything else is one item. */
export const itemsOf = (value: Value): Value[] =>
  value instanceof List ? value.items : valuesOf(asArray(value));

/** For a result that is optional. */
export function assignIfWanted(target: Value | undefined, value: Value): void {
  if (target !== undefined && target !== null) asReference(target).set(value);
}

/** A kind of `RunTimeError`, which is numbered when it is first needed. */
export function errorClassFor(description: string): number {
  return ((state.libraryErrors ??= {})[description] ??= defineErrorClass(
    RUN_TIME_ERROR,
    description,
  ));
}
