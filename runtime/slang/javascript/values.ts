/** Values as they cross to and from JavaScript, and so the calls of a function that has crossed. `docs/javascript.md` has the table. */
import { isPooled, Table } from '#builtins';
import { checkProperty } from '#host';
import type { Failure } from '../../core/errors.ts';
import {
  classOf,
  isPlainObject,
  pairings,
  pairUp,
  reentrant,
  standInFor,
} from '../../core/javascript.ts';
import { flushOutputs } from '../../core/program.ts';
import { state } from '../../core/state.ts';
import { ANY, Wrapped } from '../values/any-type.ts';
import { arrayOf, countElements, NdArray, valuesOf, type Store } from '../arrays/arrays.ts';
import { Assoc } from '../values/assocs.ts';
import { BString } from '../values/binary-strings.ts';
import { bytesOfString } from '../../core/unicode.ts';
import { byteStringOfText, textOfByteString } from '../values/byte-strings.ts';
import { APPLICATION_ERROR, errorOf } from '../control/errors.ts';
import { exceptionOf, translated } from '../control/exceptions.ts';
import { List } from '../values/lists.ts';
import { isExact, wrapLong } from '../values/longs.ts';
import { Callable } from '../values/references.ts';
import { dropAbove, popAbove, popMany, push, stack } from '../control/stack.ts';
import {
  asQualifiers,
  fieldNames,
  isStruct,
  STRUCT,
  type Qualifiers,
  type Struct,
} from '../values/structs.ts';
import {
  CHAR,
  dataType,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  SHORT,
  STRING,
  UCHAR,
  UINT,
  ULONG,
  USHORT,
  type DataType,
} from '../values/types.ts';
import { boxBoolean, isInt, Scalar, type Raw, type Value } from '../values/values.ts';

/** What has been copied in one crossing, so that sharing and cycles are kept. */
type Copies = Table<object, unknown>;

/** An object whose properties are the structure's fields. */
function facadeOf(struct: Struct): object {
  const facade = {};
  for (const name of fieldNames(struct)) {
    Object.defineProperty(facade, textOfByteString(name), {
      enumerable: true,
      get: reentrant(() => toJavaScript(struct[`$${name}`]!)),
      set: reentrant((value) => (struct[`$${name}`] = fromJavaScript(value))),
    });
  }
  return facade;
}

function copyOut(source: object, values: Value[], copies: Copies = new Table()): unknown[] {
  const copy: unknown[] = [];
  copies.set(source, copy);
  for (const value of values) copy.push(toJavaScript(value, copies));
  return copy;
}

function arrayOut(array: NdArray, copies: Copies | undefined): object {
  const { element, dims } = array;
  // JavaScript can see all of a typed array's buffer, so that must hold no other array.
  if (element.storage && isPooled(array.numbers())) array.data = array.numbers().slice();
  const shared = element.storage && (dims.length > 1 ? array.numbers().subarray(0) : array.data);
  const elements = shared ?? copyOut(array, valuesOf(array), copies);
  return dims.length > 1
    ? Object.defineProperty(elements, 'dims', { value: dims.slice() })
    : elements;
}

export function toJavaScript(value: Value, copies?: Copies): unknown {
  if (typeof value === 'string') return textOfByteString(value);
  if (typeof value === 'number' || value === null) return value;
  if (value instanceof Scalar) return value.value;
  if (value instanceof Handle) return value.target;
  const known = pairings().outside.get(value) ?? copies?.get(value);
  if (known) return known;
  if (value instanceof NdArray) return arrayOut(value, copies);
  if (value instanceof List) return copyOut(value, value.items, copies);
  if (value instanceof BString) return bytesOfString(value.bytes);
  if (value instanceof Wrapped) return toJavaScript(value.value, copies);
  if (value instanceof Assoc) {
    const copy = {};
    (copies ??= new Table()).set(value, copy);
    value.keys().forEach((key) => {
      const property = {
        value: toJavaScript(value.get(key), copies),
        enumerable: true,
        writable: true,
        configurable: true,
      };
      Object.defineProperty(copy, textOfByteString(key), property);
    });
    return copy;
  }
  if (value instanceof Callable) return pairUp(value, functionOfCallable(value));
  return pairUp(value, isStruct(value) ? facadeOf(value) : standInFor(value));
}

function typedArrayIn(given: Store & { dims?: number[] }): NdArray | undefined {
  const kind = classOf(given);
  const dims =
    Array.isArray(given.dims) && countElements(given.dims) === given.length
      ? given.dims.slice()
      : undefined;
  if (/^Big.*Array$/.test(kind)) {
    const element = kind === 'BigInt64Array' ? LONG : ULONG;
    return new NdArray(element, Array.prototype.map.call(given, element.wrap) as Raw[], dims);
  }
  const element = [CHAR, UCHAR, SHORT, USHORT, INT, UINT, FLOAT, DOUBLE].filter(
    (type) => given instanceof type.storage!,
  )[0];
  if (kind !== 'Uint8ClampedArray') return element && new NdArray(element, given, dims);
  const { buffer, byteOffset, length } = given as Uint8ClampedArray;
  return new NdArray(UCHAR, new Uint8Array(buffer, byteOffset, length), dims);
}

/** An array of numbers, or of strings, is an array. Any other is a list. */
function arrayIn(given: unknown[], copies: Copies): Value {
  const all = (kind: string): boolean =>
    given.length > 0 && given.every((item) => typeof item === kind);
  if (all('number')) return arrayOf(given.every(isInt) ? INT : DOUBLE, given as number[]);
  if (all('string')) return arrayOf(STRING, (given as string[]).map(byteStringOfText));
  const list = new List([]);
  copies.set(given, list);
  for (const item of given) list.items.push(fromJavaScript(item, copies));
  return list;
}

function objectIn(given: object, copies: Copies): Value {
  if (Array.isArray(given)) return arrayIn(given, copies);
  if (isPlainObject(given)) {
    const struct: Struct = { type: STRUCT };
    copies.set(given, struct);
    for (const name of Object.keys(given)) {
      struct[`$${byteStringOfText(name)}`] = fromJavaScript(given[name], copies);
    }
    return struct;
  }
  if (classOf(given) === 'Map') {
    const assoc = new Assoc(ANY, undefined);
    copies.set(given, assoc);
    (given as Map<unknown, unknown>).forEach((item, key) =>
      assoc.set(byteStringOfText(String(key)), fromJavaScript(item, copies)),
    );
    return assoc;
  }
  return typedArrayIn(given as Store) ?? handleOf(given);
}

/** Not converted. */
export function handleOf(given: object): Value {
  const known = pairings().inside.get(given);
  if (known instanceof Handle) return known;
  const handle = new Handle(given);
  pairUp(handle, given);
  return handle;
}

export function fromJavaScript(given: unknown, copies?: Copies): Value {
  if (given === undefined || given === null) return null;
  if (typeof given === 'number') {
    return given === 0 && 1 / given < 0 ? new Scalar(DOUBLE, given) : given;
  }
  if (typeof given === 'string') return byteStringOfText(given);
  if (typeof given === 'boolean') return boxBoolean(given);
  if (typeof given === 'bigint') {
    const type = given > 0 && !isExact(given) && wrapLong(given) !== given ? ULONG : LONG;
    return new Scalar(type, type.wrap(given));
  }
  if (typeof given === 'symbol') return new Handle(given);
  const known = pairings().inside.get(given) ?? copies?.get(given);
  if (known) return known as Value;
  if (typeof given !== 'function') return objectIn(given, copies ?? new Table());
  const callable = callableOfFunction(given as () => unknown);
  pairUp(callable, given);
  return callable;
}

export type JavaScriptFunction = (this: unknown, ...operands: unknown[]) => unknown;
export type Properties = Record<string, unknown>;

const keyOf = (indices: Value[]): string => indices.map((index) => toJavaScript(index)).join();

const JAVASCRIPT: DataType = /* @__PURE__ */ dataType<Handle>('JavaScript_Type', 64, {
  field: (handle, name) => propertyOf(handle, textOfByteString(name)),
  setField: (handle, name, value) => setProperty(handle, textOfByteString(name), value),
  select: (handle, indices) => propertyOf(handle, keyOf(indices)),
  store: (handle, indices, value) => setProperty(handle, keyOf(indices), value),
});

/** A JavaScript object that is not converted. */
export class Handle {
  readonly type: DataType = JAVASCRIPT;

  constructor(readonly target: unknown) {}
}

/** Whatever JavaScript throws becomes an `ApplicationError`, with that as its object. */
export function inJavaScript<Result>(action: () => Result): Result {
  state.stdout?.flush();
  // JavaScript may catch the error of a callback, and show it.
  const { expected } = state;
  state.expected = undefined;
  try {
    return action();
  } catch (thrown) {
    const known = translated(
      thrown instanceof RangeError && !/stack/.test(thrown.message) ? undefined : thrown,
    );
    if (known?.fatal || (known?.raised as { places?: unknown } | undefined)?.places) throw known;
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    throw errorOf(APPLICATION_ERROR, byteStringOfText(message), fromJavaScript(thrown));
  } finally {
    state.expected = expected;
  }
}

/** A result of `undefined` is no value at all. Qualifiers make one more argument. */
function apply(
  target: JavaScriptFunction,
  self: unknown,
  values: Value[],
  qualifiers: Qualifiers,
): void {
  const operands = (qualifiers ? values.concat([qualifiers]) : values).map((value) =>
    toJavaScript(value),
  );
  const result = inJavaScript(() => target.apply(self, operands));
  if (result !== undefined) push(fromJavaScript(result));
}

export function callableOfFunction(target: JavaScriptFunction): Callable {
  return new Callable(target.name, (count, qualifiers) =>
    apply(target, undefined, popMany(count), qualifiers),
  );
}

/** S-Lang passes a method its object as the first argument, which is `this` for JavaScript. */
function propertyOf(handle: Handle, name: string): Value {
  const value = inJavaScript(() => {
    checkProperty(handle.target, name);
    return (handle.target as Properties)[name];
  });
  if (typeof value !== 'function') return fromJavaScript(value);
  return new Callable(name, (count, qualifiers) => {
    const values = popMany(count);
    apply(
      value as JavaScriptFunction,
      handle.target,
      values.slice(+(values[0] === handle)),
      qualifiers,
    );
  });
}

function setProperty(handle: Handle, name: string, value: Value): void {
  inJavaScript(() => {
    checkProperty(handle.target, name);
    (handle.target as Properties)[name] = toJavaScript(value);
  });
}

/** Several results make an array. An error has S-Lang's class in `code`, and what was thrown in `value`. */
export function callFromJavaScript(
  callee: Callable,
  operands: unknown[],
  qualifiers?: unknown,
): unknown {
  const depth = stack.length;
  try {
    for (const operand of operands) push(fromJavaScript(operand));
    callee.invoke(operands.length, asQualifiers(fromJavaScript(qualifiers)));
    const results = popAbove(depth).map((value) => toJavaScript(value));
    return results.length > 1 ? results : results[0];
  } catch (thrown) {
    dropAbove(depth);
    const error: Failure & { code?: number; value?: unknown } = translated(thrown);
    if (error?.raised) {
      error.code = exceptionOf(error).code;
      error.value = toJavaScript(exceptionOf(error).object);
    }
    throw error;
  } finally {
    flushOutputs();
  }
}

/** As in JavaScript, a callback's extra arguments are dropped, and missing ones are `undefined`. */
export function functionOfCallable(callee: Callable): JavaScriptFunction {
  return reentrant((...operands) => {
    operands.length = callee.arity ?? operands.length;
    return callFromJavaScript(callee, operands);
  });
}
