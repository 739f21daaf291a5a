/** Each of these gives its argument, or raises the error for one of another type at that position. */
import { STRING } from '../kinds.ts';
import { unexpected } from '../raising.ts';
import { intOf, kindOf } from '../scalars.ts';
import { isBlock } from '../types/blocks.ts';
import { Series, type Block, type NumberSeries } from '../types/series.ts';
import { isText, textOf } from '../types/strings.ts';
import { isWord, type Word } from '../types/words.ts';
import type { Value } from '../values.ts';

export function asBlock(value: Value, position: number): Block {
  return isBlock(value) ? value : unexpected(value, position);
}

export function asSeries(value: Value, position: number): Series {
  return value instanceof Series ? value : unexpected(value, position);
}

export function asString(value: Value, position: number): NumberSeries {
  return kindOf(value) === STRING ? (value as NumberSeries) : unexpected(value, position);
}

/** Of a string or a file. */
export function asText(value: Value, position: number): string {
  return isText(value) ? textOf(value) : unexpected(value, position);
}

export function asWord(value: Value, position: number): Word {
  return isWord(value) ? value : unexpected(value, position);
}

/** An int that counts something, so that its precision past 2^53 does not matter. */
export function asCount(value: Value, position: number): number {
  return typeof value === 'number' ? value : Number(intOf(value) ?? unexpected(value, position));
}

export function checkKind(value: Value, position: number, kinds: readonly number[]): void {
  if (kinds.indexOf(kindOf(value)) < 0) unexpected(value, position);
}
