/** Loops whose blocks are not written in place, and the steps that compiled loops share with them. */
import { rebind } from '../binding.ts';
import { endsTurn, pending, takePending, typeError, untraced } from '../errors.ts';
import { NOTHING, runLeavingSignal } from '../evaluator.ts';
import { unexpected } from '../raising.ts';
import { intOf } from '../scalars.ts';
import { blockType, isBlock, itemsOf } from '../types/blocks.ts';
import { isNone, isTrue } from '../types/constants.ts';
import { newContext, findSlot, slotFor } from '../types/contexts.ts';
import { endOf, movedTo, Series, sizeOf, splice, type Block } from '../types/series.ts';
import { assignWord, isWord, valueOfWord, type Word } from '../types/words.ts';
import type { Value } from '../values.ts';
import { asBlock, asSeries, asWord } from './arguments.ts';
import { runUntraced } from './control.ts';

class Turns {
  result: Value = NOTHING;
  /** The last turn ran to its end. */
  isWhole = false;

  constructor(private readonly body: Block) {}

  /** Runs the body once, and gives false if it broke out. */
  take(): boolean {
    let signal: unknown;
    try {
      const value = runLeavingSignal(this.body);
      this.isWhole = pending.signal === undefined;
      if (this.isWhole) {
        this.result = value;
        return true;
      }
      signal = takePending();
    } catch (thrown) {
      signal = thrown;
    }
    if (!endsTurn(signal)) throw untraced(signal);
    this.result = signal.value ?? this.result;
    this.isWhole = false;
    return signal.name === 'continue';
  }
}

export function whileTrue(test: Value, body: Value): Value {
  const condition = asBlock(test, 1);
  const turns = new Turns(asBlock(body, 2));
  while (isTrue(runUntraced(condition))) {
    turns.result = undefined;
    if (!turns.take()) return turns.result;
  }
  return false;
}

export function forever(body: Value): Value {
  const turns = new Turns(asBlock(body, 1));
  while (turns.take());
  return turns.result;
}

export interface Range {
  /** Its index in the block. */
  counter: number | undefined;
  start: number;
  end: number;
  step: number;
}

/** `[i 10]`, `[i 0 9]` or `[i 0 9 3]`. Nothing in it is evaluated, and the last word counts. */
export function rangeOf(items: Value[]): Range {
  const numbers: number[] = [];
  let counter: number | undefined;
  items.forEach((item, at) => {
    if (isWord(item)) counter = at;
    else if (intOf(item) !== undefined) numbers.push(Number(intOf(item)));
  });
  const [start, end = 0, step = 1] = numbers.length < 2 ? [1, numbers[0]] : numbers;
  return { counter, start, end, step };
}

/** A range whose counter is the word itself. */
type ComputedRange = Range & { word?: Word };

export function computedRange(range: Value): ComputedRange {
  if (!isBlock(range) && intOf(range) === undefined) unexpected(range, 1);
  const items = isBlock(range) ? itemsOf(range) : [range];
  const computed: ComputedRange = rangeOf(items);
  if (computed.counter !== undefined) computed.word = items[computed.counter] as Word;
  return computed;
}

export function entersTurn({ word, end }: ComputedRange, count: number): boolean {
  if (word && count <= end) assignWord(word, count);
  return count <= end;
}

export function loop(given: Value, body: Value): Value {
  const range = computedRange(given);
  const turns = new Turns(asBlock(body, 2));
  for (let count = range.start; entersTurn(range, count) && turns.take();) count += range.step;
  return turns.result;
}

const NO_ELEMENTS = { index: 0, end: 0, store: { length: 0 } } as Series;

/** None has no elements. */
export function iterated(value: Value): Series {
  if (isNone(value)) return NO_ELEMENTS;
  return value instanceof Series ? value : typeError('foreach expected series');
}

function hasElement(series: Series, index: number): boolean {
  return index < series.store.length && (series.end < 0 || index < series.end);
}

/** Of a series that `hasElement`. */
export function elementOf({ type, store }: Series, index: number): Value {
  return type === blockType ? store.items[index] : type.elementAt(store, index);
}

export function elementOrNone(series: Series, index: number): Value {
  return index < endOf(series) ? elementOf(series, index) : null;
}

export function removeElements({ store }: Series, index: number, count: number): void {
  if (index < store.length) splice(store, index, Math.min(count, store.length - index), []);
}

/** If one of a block of words is built in, they and the body are bound to a context of their own. */
function shadowBuiltins(names: Block, body: Block): void {
  const words = itemsOf(names) as Word[];
  if (!words.some(({ slot }) => slot.owner?.role === 'builtins')) return;
  const context = newContext();
  for (const { atom } of words) slotFor(context, atom);
  for (const block of [names, body]) {
    rebind(block, ({ atom }) => findSlot(context, atom.key), false);
  }
}

function eachGroup(
  names: Value,
  value: Value,
  body: Value,
  removes: (result: Value) => boolean,
): Value {
  if (isNone(value)) return null;
  const series = iterated(value);
  if (!isBlock(body)) typeError('foreach expected block! body');
  if (!isBlock(names) && !isWord(names)) typeError('foreach expected word!/block! for words');
  if (isBlock(names)) {
    if (sizeOf(names) === 0 || !itemsOf(names).every(isWord)) {
      typeError('foreach has non-words in word block');
    }
    shadowBuiltins(names, body);
  }
  const words = isBlock(names) ? itemsOf(names) : [names];
  const turns = new Turns(body);
  for (let index = series.index; hasElement(series, index);) {
    for (let at = 0; at < words.length; at++) {
      assignWord(words[at] as Word, elementOrNone(series, index + at));
    }
    if (!turns.take()) break;
    if (!turns.isWhole || !removes(turns.result)) index += words.length;
    else removeElements(series, index, words.length);
  }
  return turns.result;
}

export function forEach(names: Value, series: Value, body: Value): Value {
  return eachGroup(names, series, body, () => false);
}

export function removeEach(names: Value, series: Value, body: Value): Value {
  return eachGroup(names, series, body, isTrue);
}

/** Whether `forall` has another turn. */
export function isUnfinished(position: Value): boolean {
  return position instanceof Series && position.index < endOf(position);
}

export function checkPosition(position: Value): void {
  if (!isNone(position)) asSeries(position, 1);
}

export function advanced(position: Value): Value {
  return position instanceof Series ? movedTo(position, position.index + 1) : position;
}

export function forAll(name: Value, body: Value): Value {
  const word = asWord(name, 1);
  const turns = new Turns(asBlock(body, 2));
  checkPosition(valueOfWord(word));
  if (isNone(word.slot.value)) return null;
  while (isUnfinished(word.slot.value) && turns.take()) assignWord(word, advanced(word.slot.value));
  return turns.result;
}

export function replaceElement({ type, store }: Series, index: number, value: Value): void {
  if (index < store.length) type.setElement(store, index, value);
}

export function map(name: Value, value: Value, body: Value): Value {
  const word = asWord(name, 1);
  const series = asSeries(value, 2);
  const turns = new Turns(asBlock(body, 3));
  for (let index = series.index; hasElement(series, index); index++) {
    assignWord(word, elementOf(series, index));
    if (!turns.take()) break;
    if (turns.isWhole) replaceElement(series, index, turns.result);
  }
  return series;
}
