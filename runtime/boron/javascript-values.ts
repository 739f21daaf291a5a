/**
 * Values as they cross to and from JavaScript; `docs/javascript.md` has the table. A function or an object
 * that has crossed converts values whenever it is used, so those calls are here too.
 */
import { Table } from '#builtins';
import { checkProperty } from '#host';
import {
  classOf,
  isPlainObject,
  pairings,
  pairUp,
  reentrant,
  standInFor,
} from '../core/javascript.ts';
import { flushOutputs } from '../core/program.ts';
import { state } from '../core/state.ts';
import type { Script } from './binding.ts';
import { leaveHandler, scriptError, Signal, typeError } from './errors.ts';
import { orElse } from './evaluator.ts';
import { DATE, INT, JS_OBJECT } from './kinds.ts';
import { toText } from './printing.ts';
import { Char, Double, intOf, kindOf } from './scalars.ts';
import { failureOf } from './script.ts';
import type { Signature } from './signatures.ts';
import { binaryOf } from './types/binaries.ts';
import { blockOf, itemsOf } from './types/blocks.ts';
import { plainConstant } from './types/constants.ts';
import { Context, newContext, slotFor } from './types/contexts.ts';
import { Func, nativeOf } from './types/functions.ts';
import { HashMap } from './types/hash-maps.ts';
import { LARGEST_SMALL, wrapped } from './types/integers.ts';
import {
  holdsCells,
  Series,
  seriesOf,
  viewOf,
  type NumberItems,
  type NumberSeries,
} from './types/series.ts';
import { isText, stringOf } from './types/strings.ts';
import { dateType, Seconds } from './types/times.ts';
import { Tuple } from './types/tuples.ts';
import { arrayFor, VECTOR_FORMS, vectorType } from './types/vectors.ts';
import { atomOf, Word } from './types/words.ts';
import type { Type, Value } from './values.ts';

/** What has been copied in one crossing, so that sharing and cycles are kept. */
type Copies = Table<object, unknown>;

/** An object whose properties are the context's words. */
function facadeOf({ layout, slots }: Context): object {
  const facade = {};
  layout.atoms.forEach(({ name }, at) => {
    Object.defineProperty(facade, name, {
      enumerable: true,
      get: reentrant(() => toJavaScript(slots[at].value)),
      set: reentrant((value) => (slots[at].value = fromJavaScript(value))),
    });
  });
  return facade;
}

function mapOut(map: HashMap, copies: Copies): object {
  const copy: Table<unknown, unknown> = new Table();
  copies.set(map, copy);
  for (const { key, value } of map.list()) copy.set(toJavaScript(key), toJavaScript(value, copies));
  return copy;
}

export function toJavaScript(given: Value, copies?: Copies): unknown {
  const value = plainConstant(given);
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Double) return value.value;
  if (kindOf(value) === INT) return intOf(value);
  if (isText(value) || value instanceof Word || value instanceof Char) return toText(value);
  if (value instanceof Tuple) return value.parts.slice();
  if (value instanceof Seconds) {
    return value.type.id === DATE ? new Date(value.seconds * 1000) : value.seconds;
  }
  if (value instanceof JavaScriptObject) return value.target;
  if (holdsCells(value)) {
    const isWhole = value.index === 0 && value.end < 0;
    if (isWhole && copies?.has(value.store)) return copies.get(value.store);
    const copy: unknown[] = [];
    (copies ??= new Table()).set(isWhole ? value.store : value, copy);
    for (const item of itemsOf(value)) copy.push(toJavaScript(item, copies));
    return copy;
  }
  if (value instanceof Series) return viewOf(value as NumberSeries);
  const known = pairings().outside.get(value) ?? copies?.get(value);
  if (known) return known;
  if (value instanceof HashMap) return mapOut(value, copies ?? new Table());
  if (value instanceof Func) {
    return pairUp(
      value,
      reentrant((...operands: unknown[]) => callFromJavaScript(value, operands)),
    );
  }
  return pairUp(value, value instanceof Context ? facadeOf(value) : standInFor(value));
}

function objectIn(given: object, copies: Copies): Value {
  if (Array.isArray(given)) {
    const block = blockOf([]);
    copies.set(given, block);
    for (const item of given) {
      block.store.length = block.store.items.push(fromJavaScript(item, copies));
    }
    return block;
  }
  if (isPlainObject(given)) {
    const context = newContext();
    copies.set(given, context);
    for (const name of Object.keys(given)) {
      slotFor(context, atomOf(name)).value = fromJavaScript(given[name], copies);
    }
    return context;
  }
  if (classOf(given) === 'Map') {
    const map = new HashMap();
    copies.set(given, map);
    (given as Map<unknown, unknown>).forEach((item, key) =>
      map.set(fromJavaScript(key), fromJavaScript(item, copies)),
    );
    return map;
  }
  if (given instanceof Date) return new Seconds(dateType, given.getTime() / 1000);
  if (given instanceof Uint8Array) {
    // A `Buffer` slices without copying, so it gets a plain view.
    const isPlain = given.constructor === Uint8Array;
    return binaryOf(isPlain ? given : new Uint8Array(given.buffer, given.byteOffset, given.length));
  }
  const form = VECTOR_FORMS.filter((each) => given instanceof arrayFor(each))[0];
  return form ? seriesOf(vectorType, given as NumberItems, form) : unconverted(given);
}

export function unconverted(given: unknown): Value {
  if (Object(given) !== given) return fromJavaScript(given);
  const known = pairings().inside.get(given as object);
  if (known instanceof JavaScriptObject) return known;
  const object = new JavaScriptObject(given);
  pairUp(object, given as object);
  return object;
}

export function fromJavaScript(given: unknown, copies?: Copies): Value {
  if (given === undefined || given === null || typeof given === 'boolean') return given ?? null;
  if (typeof given === 'number') {
    const isInt = given % 1 === 0 && Math.abs(given) <= LARGEST_SMALL && 1 / given !== -Infinity;
    return isInt ? given : new Double(given);
  }
  if (typeof given === 'string') return stringOf(given);
  if (typeof given === 'bigint') return wrapped(given);
  if (typeof given === 'symbol') return new JavaScriptObject(given);
  const known = (pairings().inside.get(given) ?? copies?.get(given)) as Value;
  if (known instanceof Func) return new JavaScriptObject(given);
  return known ?? objectIn(given, copies ?? new Table());
}

export type JavaScriptFunction = (this: unknown, ...operands: unknown[]) => unknown;

export type Properties = Record<string, unknown>;

/** A JavaScript object that is not converted. A function is one too, so a word that holds it does not call it. */
export class JavaScriptObject {
  readonly type: Type<JavaScriptObject> = jsObjectType;

  constructor(readonly target: unknown) {}
}

/** Words ignore case, so a path finds a property however it is spelled. */
function propertyNamed(target: unknown, selector: Value): string {
  const name = toText(selector);
  if (name in Object(target)) return name;
  for (let object = Object(target); object; object = Object.getPrototypeOf(object)) {
    for (const key of Object.getOwnPropertyNames(object)) {
      if (key.toLowerCase() === name.toLowerCase()) return key;
    }
  }
  return name;
}

export function checkedName(target: unknown, name: string): string {
  checkProperty(target, name);
  return name;
}

export const jsObjectType: Type<JavaScriptObject> = {
  name: 'js-object!',
  id: JS_OBJECT,
  compare: (a, b) => (toJavaScript(a) === toJavaScript(b) ? 0 : NaN),
  select: ({ target }, selector) =>
    fromJavaScript(
      inJavaScript(
        () => (target as Properties)[checkedName(target, propertyNamed(target, selector))],
      ),
    ),
  setPart({ target }, selector, value) {
    inJavaScript(
      () =>
        ((target as Properties)[checkedName(target, propertyNamed(target, selector))] =
          toJavaScript(value)),
    );
  },
  toData: () => '~js-object!~',
};

/** Whatever JavaScript throws becomes an error, unless it came from Boron. */
export function inJavaScript<Result>(action: () => Result): Result {
  flushOutputs();
  try {
    return action();
  } catch (thrown) {
    const { raised, fatal, message } = Object(thrown);
    if (fatal || thrown instanceof Signal) throw thrown;
    if (raised instanceof Signal) throw raised;
    return scriptError('JavaScript threw: ' + (thrown instanceof Error ? message : String(thrown)));
  }
}

export function applied(target: unknown, self: unknown, values: Value[]): Value {
  if (typeof target !== 'function') typeError('js-call expected a JavaScript function');
  const operands = values.map((value) => toJavaScript(value));
  return fromJavaScript(inJavaScript(() => (target as JavaScriptFunction).apply(self, operands)));
}

/** It takes as many arguments as the JavaScript function declares. */
export function callbackOf(target: JavaScriptFunction): Func {
  const parameters = new Array(target.length + 1).join('value ');
  return nativeOf(parameters, (...values: Value[]) => applied(target, undefined, values));
}

/** Options come as an object after the other arguments: true for a flag, else the argument or an array of them. */
export function argumentsOf(
  { required, options, quoted }: Signature,
  operands: unknown[],
  callbacks: number[],
): Value[] {
  const given = isPlainObject(operands[required]) ? operands[required] : {};
  const spread = quoted.map((_, at) => (at < required ? operands[at] : null));
  for (const { key, index, count } of options) {
    const plain = (name: string): string => name.replace(/\W/g, '').toLowerCase();
    const value = given[Object.keys(given).filter((name) => plain(name) === plain(key))[0]];
    spread[index] = count > 0 ? value !== undefined : !!value;
    for (let at = 0; at < count && spread[index]; at++) {
      spread[index + 1 + at] = count > 1 ? (value as unknown[])[at] : value;
    }
  }
  return spread.map((operand, at) =>
    typeof operand === 'function' && callbacks.indexOf(at) >= 0
      ? callbackOf(operand as JavaScriptFunction)
      : fromJavaScript(operand),
  );
}

/** No handler of the program's is waiting for what JavaScript calls. */
export function entered(script: Script, call: () => Value): unknown {
  const { script: outer, handled = 0 } = state;
  state.script = script;
  state.handled = 0;
  try {
    return toJavaScript(orElse(call(), null));
  } catch (thrown) {
    const error = failureOf(thrown);
    const { raised } = error;
    throw raised instanceof Signal
      ? Object.defineProperty(error, 'value', {
          value: toJavaScript(raised.value),
          configurable: true,
        })
      : error;
  } finally {
    state.script = outer ?? script;
    leaveHandler(handled);
    flushOutputs();
  }
}

export function callFromJavaScript(func: Func, operands: unknown[]): unknown {
  return entered(state.script!, () => func.invoke(...argumentsOf(func.signature, operands, [])));
}
