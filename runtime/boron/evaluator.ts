/** Runs blocks that were made or changed while the program ran. Any other block has compiled code. */
import { spendTurn } from '#limits';
import { pending, Problem, scriptError, signalOf, takePending, traced } from './errors.ts';
import { GET_WORD, LIT_PATH, LIT_WORD, PAREN, PATH, SET_PATH, SET_WORD, WORD } from './kinds.ts';
import { startsLine, unmarked } from './lines.ts';
import { select, storeIn, storeInPart, unsetPathWord } from './paths.ts';
import { toData } from './printing.ts';
import { optionNamed, type Option, type Signature } from './signatures.ts';
import { isBlock, pathType } from './types/blocks.ts';
import { cfuncType, Func } from './types/functions.ts';
import { endOf, Series, type Block, type Store } from './types/series.ts';
import { asKind, assignWord, missingValue, valueOfWord, Word, wordType } from './types/words.ts';
import type { Value } from './values.ts';

/** What a loop gives when its body gave nothing. The block's value then stays what it was. */
export const NOTHING = {} as Value;

export function orElse(value: Value, previous: Value): Value {
  return value === NOTHING ? previous : value;
}

export class Cursor {
  readonly store: Store<Value[]>;
  readonly end: number;

  /**
   * `known` is for an expression that compiled code has started: the start, end and value of each
   * part that it has evaluated.
   */
  constructor(
    block: Block,
    public index: number = block.index,
    public known?: Value[],
  ) {
    this.store = block.store;
    this.end = block.end < 0 ? 0x3fffffff : endOf(block);
  }

  hasMore(): boolean {
    return this.index < this.store.length && this.index < this.end;
  }

  /** The next item, unevaluated. */
  take(): Value {
    if (!this.hasMore()) endOfBlock();
    return this.store.items[this.index++];
  }
}

export function endOfBlock(): never {
  return scriptError('End of block');
}

export function invalidOption(name: string): never {
  return scriptError('Invalid option ' + name);
}

function evaluateNext(cursor: Cursor): Value {
  const { known } = cursor;
  if (known !== undefined && known[0] === cursor.index) {
    cursor.index = known[1] as number;
    cursor.known = known.length > 3 ? known.slice(3) : undefined;
    return known[2];
  }
  return evaluate(cursor.take(), cursor);
}

export function operand(cursor: Cursor): Value {
  if (cursor.known === undefined && cursor.hasMore()) {
    // The commonest operands need no more than this.
    const item = cursor.store.items[cursor.index];
    const plain = item instanceof Word && item.type === wordType ? item.slot.value : item;
    if (typeof plain === 'number') {
      cursor.index++;
      return plain;
    }
  }
  const value = evaluateNext(cursor);
  return value === NOTHING ? null : value;
}

/** Evaluates an item as if it came just before the cursor. */
export function evaluate(item: Value, cursor: Cursor): Value {
  if (typeof item !== 'object' || item === null) return item;
  if (item instanceof Word) {
    switch (item.type.id) {
      case WORD: {
        const { value } = item.slot;
        if (value instanceof Func) return call(value, cursor);
        return value === undefined ? missingValue(item) : value;
      }
      case SET_WORD:
        return assignWord(item, operand(cursor));
      case GET_WORD:
        return valueOfWord(item);
      default:
        return item.type.id === LIT_WORD ? asKind(item, wordType) : item;
    }
  }
  if (item instanceof Series) {
    switch (item.type.id) {
      case PAREN:
        return run(item as Block);
      case PATH:
        return followPath(item as Block, cursor);
      case LIT_PATH:
        return unquotedPath(item as Block);
      case SET_PATH:
        return assignPath(item as Block, operand(cursor));
      default:
        return item;
    }
  }
  return item instanceof Func ? call(item, cursor) : unmarked(item);
}

export function unquotedPath(path: Block): Block {
  return new Series(pathType, path.store, path.index, path.end, path.startsLine);
}

function takeArguments(
  { quoted }: Signature,
  cursor: Cursor,
  values: Value[],
  from: number,
  count: number,
): void {
  for (let at = from; at < from + count; at++) {
    values[at] = quoted[at] ? cursor.take() : operand(cursor);
  }
}

const NO_OPTIONS: Option[] = [];

function callWithOptions(func: Func, cursor: Cursor, optionWords?: Value[]): Value {
  const { signature } = func;
  const chosen =
    optionWords?.map(
      (word) =>
        (word instanceof Word && optionNamed(signature, word.atom.key)) ||
        invalidOption(toData(word)),
    ) ?? NO_OPTIONS;
  const values: Value[] = signature.defaults.slice();
  takeArguments(signature, cursor, values, 0, signature.required);
  for (const { index, count } of chosen) {
    values[index] = true;
    takeArguments(signature, cursor, values, index + 1, count);
  }
  if (signature.readsOn) values.push(cursor as never);
  return func.invoke(...values);
}

function call(func: Func, cursor: Cursor): Value {
  const { required, isPlain } = func.signature;
  if (!isPlain) return callWithOptions(func, cursor);
  if (required === 1) return func.invoke(operand(cursor));
  if (required === 2) return func.invoke(operand(cursor), operand(cursor));
  return required ? func.invoke(operand(cursor), operand(cursor), operand(cursor)) : func.invoke();
}

function headOfPath({ store, index }: Block): Value {
  const head = store.items[index];
  if (!(head instanceof Word)) scriptError('First path node must be a word!/get-word!');
  return head.slot.value === undefined ? unsetPathWord(head.atom.name) : head.slot.value;
}

function selectorOf(item: Value): Value {
  return item instanceof Word && item.type.id === GET_WORD ? valueOfWord(item) : item;
}

/** A function ends the path, and the rest are its options. */
function followPath(path: Block, cursor: Cursor): Value {
  const { items } = path.store;
  const end = endOf(path);
  let value = headOfPath(path);
  let at = path.index + 1;
  for (; at < end && !(value instanceof Func); at++) value = select(value, selectorOf(items[at]));
  if (!(value instanceof Func) || (items[path.index] as Word).type.id === GET_WORD) return value;
  const ignoresOptions = value.type === cfuncType && value.signature.options.length === 0;
  return at < end && !ignoresOptions
    ? callWithOptions(value, cursor, items.slice(at, end))
    : call(value, cursor);
}

export function assignPath(path: Block, value: Value): Value {
  const { items } = path.store;
  const last = endOf(path) - 1;
  let outer = headOfPath(path);
  if (last === path.index + 1) {
    const changed = storeIn(outer, items[last], value);
    if (changed !== outer) assignWord(items[path.index] as Word, changed);
    return value;
  }
  for (let at = path.index + 1; at < last - 1; at++) outer = select(outer, selectorOf(items[at]));
  storeInPart(outer, selectorOf(items[last - 1]), items[last], value);
  return value;
}

/** At least the first line of an item's text. A block whose first item starts a line shows only its bracket. */
function startOfData(item: Value): string {
  const isOpen =
    isBlock(item) && startsLine(item.store.items[item.index]) && item.index < endOf(item);
  return isOpen ? '[\n' : toData(item);
}

/** The line of a block that has the item at `index`, as an error's trace shows it. */
export function lineAt(items: Value[], index: number): string {
  let line = '';
  let at = Math.min(index, items.length - 1);
  while (at > 0 && !startsLine(items[at])) at--;
  do line += (line && ' ') + startOfData(items[at++]);
  while (at < items.length && !startsLine(items[at]) && line.indexOf('\n') < 0);
  return line.split('\n')[0];
}

const MOST_PLACES = 20;

function leave(thrown: unknown, { store }: Cursor, start: number, result: Value): unknown {
  const signal = signalOf(thrown);
  const { name, value } = signal;
  if (value === undefined && (name === 'break' || name === 'continue')) {
    signal.value = result ?? undefined;
  }
  if (!(value instanceof Problem) || name !== undefined) return signal;
  const { provenance } = store;
  if (provenance && !value.skipsLine && (value.places ??= []).length < MOST_PLACES) {
    value.places.push(() => provenance.placeAt(provenance.offsets[start]));
  }
  return traced(signal, value.skipsLine ? '' : lineAt(store.items, start));
}

/** Evaluates to the end of the block, or until the cursor is at one of `stops`. */
export function runFrom(cursor: Cursor, stops?: number[]): Value {
  let result: Value = null;
  let start = cursor.index;
  spendTurn();
  try {
    while (cursor.hasMore()) {
      start = cursor.index;
      const value = evaluateNext(cursor);
      if (value !== NOTHING) result = value;
      if (stops !== undefined && stops.indexOf(cursor.index) >= 0) break;
    }
  } catch (thrown) {
    throw leave(thrown, cursor, start, result);
  }
  return result;
}

/** A compiled block may leave a signal pending, which the caller must look for. */
export function runLeavingSignal(block: Block): Value {
  const { code } = block.store;
  const isCompiled =
    code?.run !== undefined && !code.unit.isStale && block.index === 0 && block.end < 0;
  return isCompiled ? code.run(block) : runFrom(new Cursor(block));
}

export function run(block: Block): Value {
  const value = runLeavingSignal(block);
  if (pending.signal !== undefined) throw takePending();
  return value;
}
