/** Values as they cross between Scheme and JavaScript. `docs/javascript.md` has the table. */
import { isBytes, Table } from '#builtins';
import type { Cell } from '../../core/cell.ts';
import { pairings, pairUp, reentrant } from '../../core/javascript.ts';
import { codeAt } from '../../core/unicode.ts';
import { char, Char } from '../data/characters.ts';
import { errorFor, raisedBy } from '../control/handlers.ts';
import { functionOver, procedureOver } from './crossing.ts';
import { Condition } from '../control/errors.ts';
import { listLength } from '../data/lists.ts';
import { Flonum } from '../numbers/flonum.ts';
import { isFixnumRange, normalize } from '../numbers/integers.ts';
import { Compound } from '../numbers/tower.ts';
import { FewValues, itemsOfValues, Values } from '../control/procedures.ts';
import { fieldKeys, isRecord } from '../data/records.ts';
import { SchemeString, string } from '../data/strings.ts';
import { SchemeSymbol, symbol } from '../data/symbols.ts';
import {
  isPair,
  listOf,
  NIL,
  UNSPECIFIED,
  type Procedure,
  type Value,
  type Pair,
} from '../values.ts';

/** A JavaScript value that Scheme has no equivalent of. */
export class Foreign implements Cell {
  constructor(readonly value: unknown) {}

  print(): string {
    return `#<js ${this.value === null ? 'null' : typeof this.value}>`;
  }

  eqv(other: unknown): boolean {
    return other instanceof Foreign && other.value === this.value;
  }
}

/** An object whose properties read the fields of a record or a pair, as they are at the time. */
function viewOf(value: Record<string, Value>): object {
  const view = {};
  for (const key of isRecord(value) ? fieldKeys(value) : isPair(value) ? ['car', 'cdr'] : []) {
    const get = reentrant((): unknown => toJavaScript(value[key]));
    Object.defineProperty(view, key.replace(/_(\d*)$/, '$1'), { get, enumerable: true });
  }
  return view;
}

function leafToJavaScript(value: Value): unknown {
  if (typeof value !== 'object' && typeof value !== 'function') return value;
  if (value instanceof SchemeString) return value.toString();
  if (value instanceof Flonum) return value.flonum;
  if (value instanceof Compound && value.isReal) return value.valueOf();
  if (value instanceof SchemeSymbol) return value.name;
  if (value instanceof Char) return value.text;
  if (value instanceof Foreign) return value.value;
  if (value instanceof Condition) return errorFor(value);
  if (value === UNSPECIFIED) return undefined;
  if (isBytes(value)) return value;
  const known = pairings().outside.get(value);
  if (known) return known;
  if (typeof value === 'function') {
    return pairUp(value, functionOver(value as Procedure, toJavaScript, toScheme));
  }
  return pairUp(value, viewOf(value as Record<string, Value>));
}

function itemsOf(value: Value): Value[] | undefined {
  if (Array.isArray(value)) return value.slice();
  if (value instanceof Values || value instanceof FewValues) return itemsOfValues(value).slice();
  if (value !== NIL && !(isPair(value) && listLength(value) > 0)) return undefined;
  const items: Value[] = [];
  for (; isPair(value); value = value.cdr) items.push(value.car);
  return items;
}

/** Lists and vectors are copied, to any depth, with their sharing and cycles. */
export function toJavaScript(root: Value): unknown {
  if (typeof root !== 'object') return leafToJavaScript(root);
  let copies: Table<Value, unknown[]> | undefined;
  const pending: unknown[][] = [];
  const convert = (value: Value): unknown => {
    if (typeof value !== 'object') return leafToJavaScript(value);
    let copy = value === NIL ? undefined : copies?.get(value);
    if (copy) return copy;
    if (!(copy = itemsOf(value))) return leafToJavaScript(value);
    (copies ??= new Table()).set(value, copy);
    pending.push(copy);
    return copy;
  };
  const result = convert(root);
  for (let copy; (copy = pending.pop());) {
    for (let index = 0; index < copy.length; index++) copy[index] = convert(copy[index] as Value);
  }
  return result;
}

/** Any JavaScript value as a handle, with no conversion. */
export function handleOf(value: unknown): Value {
  return new Foreign(value);
}

function leafToScheme(value: unknown): Value {
  switch (typeof value) {
    case 'number':
      return value % 1 === 0 && isFixnumRange(value) && (value !== 0 || 1 / value > 0)
        ? value
        : new Flonum(value);
    case 'string':
      return string(value);
    case 'boolean':
      return value;
    case 'bigint':
      return normalize(value);
    case 'undefined':
      return UNSPECIFIED;
    case 'symbol':
      return handleOf(value);
  }
  if (value === null) return false;
  if (isBytes(value)) return value;
  if (value instanceof Error) return raisedBy(value);
  const known = pairings().inside.get(value as object) as Value | undefined;
  if (known) return known;
  const inside =
    typeof value === 'function'
      ? procedureOver(value as () => unknown, toJavaScript, toScheme)
      : handleOf(value);
  pairUp(inside as object, value as object);
  return inside;
}

export const isTypedArray = (value: unknown): value is ArrayLike<unknown> =>
  typeof value === 'object' && value !== null && 'BYTES_PER_ELEMENT' in value;

/** Where Scheme has several types for one of JavaScript's, `preference` may name the one wanted. */
export function toScheme(root: unknown, preference?: string): Value {
  if (typeof root === 'string' && preference === 'symbol') return symbol(root);
  if (typeof root === 'string' && preference === 'char' && string(root).length === 1) {
    return char(codeAt(root, 0));
  }
  if (typeof root !== 'object') return leafToScheme(root);

  let copies: Table<unknown, Value> | undefined;
  const pending: [ArrayLike<unknown>, Value][] = [];
  const convert = (value: unknown, wanted?: string): Value => {
    const isNumeric =
      isTypedArray(value) && (!isBytes(value) || wanted === 'vector' || wanted === 'list');
    if (!Array.isArray(value) && !isNumeric) return leafToScheme(value);
    const source = value as ArrayLike<unknown>;
    let copy = copies?.get(source);
    if (!copy) {
      const items = new Array<Value>(source.length);
      copy = wanted === 'vector' || (isNumeric && wanted !== 'list') ? items : listOf(items);
      (copies ??= new Table()).set(source, copy);
      pending.push([source, copy]);
    }
    return copy;
  };
  const result = convert(root, preference);
  for (let next; (next = pending.pop());) {
    const source = next[0];
    let copy = next[1];
    for (let index = 0; index < source.length; index++) {
      // The rows of a vector are taken to be vectors too.
      if (Array.isArray(copy)) {
        copy[index] = convert(source[index], 'vector');
      } else {
        (copy as Pair).car = convert(source[index]);
        copy = (copy as Pair).cdr;
      }
    }
  }
  return result;
}
