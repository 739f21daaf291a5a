/** Putting strings and binaries together: `join`, `replace`, `format`, `construct` and their kin. */
import { checkAllocation } from '#limits';
import { repeated } from '../../core/repetition.ts';
import { typeError } from '../errors.ts';
import { BINARY, BITSET, COORD, INT, STRING } from '../kinds.ts';
import { toText } from '../printing.ts';
import { unexpected } from '../raising.ts';
import { Char, charOf, intOf, kindOf } from '../scalars.ts';
import { binaryOf, bitsetOfCodes, bitsetType } from '../types/binaries.ts';
import { blockOf, isBlock, itemsOf } from '../types/blocks.ts';
import { isNone } from '../types/constants.ts';
import { lowBits } from '../types/integers.ts';
import {
  checkSize,
  copyOfNumbers,
  endOf,
  movedTo,
  reserveNumbers,
  Store,
  type NumberItems,
  Series,
  sizeOf,
  viewOf,
  type Block,
  type NumberSeries,
} from '../types/series.ts';
import { derivedString, isText, stringOf, textOf } from '../types/strings.ts';
import type { Tuple } from '../types/tuples.ts';
import { TypeSet } from '../types/type-sets.ts';
import { isWord, valueOfWord } from '../types/words.ts';
import { typeOf, type Value } from '../values.ts';
import { asBlock, asSeries, asString } from './arguments.ts';
import { reduce, reducedItems } from './control.ts';
import { append, appendAll, appendText, change, remove, terminate } from './editing.ts';
import { textOfValues, textValue } from './output.ts';
import { find, search } from './searching.ts';

/** The start of a join: a copy of a series, or the text of anything else. */
function joinable(value: Value): Value {
  if (isText(value)) return copyOfNumbers(value);
  return value instanceof Series ? value.type.copy!(value) : textValue(value);
}

export function joinReduced(a: Value, b: Value): Value {
  return append(joinable(a), b);
}

export function join(a: Value, b: Value): Value {
  return joinReduced(a, reduce(b));
}

/** What `join` adds to a string. */
export function textToJoin(value: Value): string {
  return isBlock(value) ? textOfValues(reducedItems(value), '') : toText(value);
}

export function joinValues(values: Value[]): Value {
  return values.length > 0 ? appendAll(joinable(values[0]) as Series, values, 1) : blockOf([]);
}

export function rejoin(block: Value): Value {
  return joinValues(reducedItems(asBlock(block, 1)));
}

/** What a string that is being rewritten becomes, until it is put back. */
const rewritten = /* @__PURE__ */ new Store<NumberItems>(
  /* @__PURE__ */ new Uint8Array(0),
  0,
  'latin1',
);
const LONGEST_KEPT = 0x10000;

function addCodes(store: Store<NumberItems>, codes: NumberItems, start: number, end: number): void {
  reserveNumbers(store, store.length + end - start);
  const { items } = store;
  let { length } = store;
  for (let at = start; at < end; at++) items[length++] = codes[at];
  store.length = length;
}

/** In one pass, where one replacement after another would move the rest of the string each time. */
function replaceAllInText(
  text: NumberSeries,
  pattern: Value,
  size: number,
  added: NumberSeries,
): void {
  const { store } = text;
  const { items, length } = store;
  const first = search(text, pattern, text.index, length, false);
  if (first < 0) return;
  const result =
    items instanceof Uint8Array ? rewritten : new Store<NumberItems>(new Uint16Array(0), 0, 'ucs2');
  result.length = 0;
  for (let at = first; at >= 0;) {
    const start = at + size;
    at = search(text, pattern, start, length, false);
    addCodes(result, added.store.items, added.index, endOf(added));
    addCodes(result, items, start, at < 0 ? length : at);
  }
  checkSize(store, first + result.length);
  store.length = first;
  addCodes(store, result.items, 0, result.length);
  if (result.length > LONGEST_KEPT) result.items = new Uint8Array(0);
}

/** A character or a string as text that can be copied into a store as it is; otherwise undefined. */
function asTextFor({ store }: NumberSeries, value: Value): NumberSeries | undefined {
  const text = value instanceof Char ? stringOf(toText(value)) : value;
  if (!isText(text) || text.store === store) return undefined;
  const { form } = text.store;
  return form === store.form || (form === 'latin1' && store.form === 'ucs2') ? text : undefined;
}

export function replace(
  series: Value,
  pattern: Value,
  replacement: Value,
  everywhere?: Value,
): Value {
  const size = pattern instanceof Series ? sizeOf(pattern) : 1;
  if (everywhere && isText(series) && series.end < 0) {
    const isPlain = pattern instanceof Char || asTextFor(series, pattern);
    const added = isPlain && asTextFor(series, replacement);
    if (added) {
      replaceAllInText(series, pattern, size, added);
      return series;
    }
  }
  let found = find(series, pattern);
  while (found) {
    const isRemoval = replacement instanceof Series && sizeOf(replacement) === 0;
    const rest = isRemoval
      ? remove(found, false, true, size)
      : change(found, replacement, false, true, size);
    // A bitset would give the same bit for ever.
    found = everywhere && kindOf(series) !== BITSET ? find(rest, pattern) : null;
  }
  return series;
}

export function splitPath(path: Value): Value {
  const series = asSeries(path, 1);
  const name = search(series, charOf(0x2f), series.index, endOf(series), true, true) + 1;
  return blockOf(
    name > 0 ? [movedTo(series, series.index, name), movedTo(series, name)] : [null, series],
  );
}

export function terminateDirectory(path: Value): Value {
  return terminate(path, charOf(0x2f), true);
}

export function formatValues(layout: Value, values: Value[]): Value {
  const items = itemsOf(asBlock(layout, 1));
  let text = '';
  let padding = ' ';
  for (let at = 0, used = 0; at < items.length; at++) {
    const item = items[at];
    const kind = kindOf(item);
    if (kind === INT || kind === COORD) {
      const [width, limit] = kind === INT ? [Number(intOf(item))] : (item as Tuple).parts;
      const field = (used < values.length ? toText(values[used++]) : '').slice(0, limit);
      const fill = repeated(padding, Math.abs(width) - field.length);
      text += width < 0 ? fill + field : field + fill;
    } else if (kind === STRING || item instanceof Char) text += toText(item);
    else if (isWord(item) && item.atom.key === 'pad') {
      const pad = items[++at];
      if (pad instanceof Char) padding = toText(pad);
      else if (kindOf(pad) === INT) padding = String.fromCharCode(0x30 + lowBits(intOf(pad)!));
    }
    checkAllocation(text.length);
  }
  return derivedString(text);
}

export function format(layout: Value, data: Value): Value {
  return formatValues(asBlock(layout, 1), isBlock(data) ? reducedItems(data) : [data]);
}

const DASH = 0x2d;

/** `a-z` is a range, and so `--` is a dash. */
export function charset(characters: Value): Value {
  if (characters instanceof Char) return bitsetType.make!(characters);
  const given = viewOf(asString(characters, 1));
  const codes: number[] = [];
  for (let at = 0; at < given.length; at++) {
    const first = given[at];
    const isRange = given[at + 1] === DASH;
    const last = isRange ? (given[(at += 2)] ?? first) : first;
    for (let code = Math.min(first, last); code <= Math.max(first, last); code++) codes.push(code);
  }
  return bitsetOfCodes(codes);
}

function packInto(binary: Value, plan: Block): Value {
  let size = 4;
  let isBigEndian = false;
  const pack = (int: number): void => {
    for (let at = 0; at < size; at++) {
      append(binary, (int >> (8 * (isBigEndian ? size - 1 - at : at))) & 0xff);
    }
  };
  const visit = (item: Value): void => {
    const kind = kindOf(item);
    if (kind === INT) pack(lowBits(intOf(item)!));
    else if (kind === COORD) (item as Tuple).parts.forEach(pack);
    else if (kind === BINARY) append(binary, item);
    else if (isBlock(item)) itemsOf(item).forEach(visit);
    else if (isWord(item)) {
      const { key } = item.atom;
      if (key === 'u8' || key === 'u16' || key === 'u32') {
        size = key === 'u8' ? 1 : key === 'u16' ? 2 : 4;
      } else if (key === 'big-endian' || key === 'little-endian') isBigEndian = key[0] === 'b';
      else {
        const value = valueOfWord(item);
        if (!isBlock(value) && [INT, COORD, BINARY].indexOf(kindOf(value)) < 0) {
          typeError('construct binary! expected int');
        }
        visit(value);
      }
    }
  };
  visit(plan);
  return binary;
}

function substituted(string: NumberSeries, plan: Value[]): Value {
  const text = textOf(string);
  const lookUp = (item: Value): Value => (isWord(item) ? valueOfWord(item) : item);
  const result = stringOf('');
  /** Each is looked up when it is first tried. */
  const patterns: string[] = [];
  const patternAt = (rule: number): string => {
    const wanted = lookUp(plan[2 * rule]);
    return wanted instanceof Char || kindOf(wanted) === STRING ? toText(wanted) : '';
  };
  let kept = 0;
  for (let at = 0; at < text.length; at++) {
    for (let rule = 0; 2 * rule + 1 < plan.length; rule++) {
      const pattern = (patterns[rule] ??= patternAt(rule));
      if (!pattern || pattern.charCodeAt(0) !== text.charCodeAt(at)) continue;
      if (pattern.length > 1 && text.substr(at, pattern.length) !== pattern) continue;
      appendText(result, text.slice(kept, at));
      const replacement = lookUp(plan[2 * rule + 1]);
      if (!isNone(replacement)) append(result, replacement);
      kept = at + pattern.length;
      at = kept - 1;
      break;
    }
  }
  return appendText(result, text.slice(kept));
}

export function construct(target: Value, plan: Value): Value {
  const isType = target instanceof TypeSet;
  const kind = isType ? target.single?.id : kindOf(target);
  const invalid = (): never => typeError(`Invalid plan type for construct ${typeOf(target).name}`);
  if (kind === BITSET && isType) {
    return kindOf(plan) === STRING || plan instanceof Char ? charset(plan) : invalid();
  }
  if (kind !== BINARY && (kind !== STRING || isType)) unexpected(target, 1);
  if (!isBlock(plan)) return invalid();
  if (kind === STRING) return substituted(target as NumberSeries, itemsOf(plan));
  return packInto(isType ? binaryOf(new Uint8Array(0)) : target, plan);
}
