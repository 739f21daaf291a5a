/** Values as they cross to and from JavaScript. `docs/javascript.md` has the table. */
import { Table } from '#builtins';
import {
  classOf,
  isPlainObject,
  pairings,
  pairUp,
  reentrant,
  standInFor,
} from '../core/javascript.ts';
import { callFromJavaScript, JavaScriptObject } from './javascript.ts';
import { DATE, INT } from './kinds.ts';
import { toText } from './printing.ts';
import { binaryOf } from './types/binaries.ts';
import { blockOf, itemsOf } from './types/blocks.ts';
import { Char } from './types/chars.ts';
import { Context, slotFor } from './types/contexts.ts';
import { Double } from './types/doubles.ts';
import { Func } from './types/functions.ts';
import { HashMap } from './types/hash-maps.ts';
import { intOf, LARGEST_SMALL, wrapped } from './types/integers.ts';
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
import { kindOf, type Value } from './values.ts';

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

export function toJavaScript(value: Value, copies?: Copies): unknown {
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
    const context = new Context();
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
