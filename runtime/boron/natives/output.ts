/** Printing. The functions for values that are already reduced leave the evaluator out of a bundle. */
import { joinPrinted } from '../../core/sizes.ts';
import { standardOutput } from '../../core/standard-streams.ts';
import { CONTENTS } from '../formatting.ts';
import { toData, toEscapedData, toText } from '../printing.ts';
import { derivedString, isText, stringType } from '../types/strings.ts';
import type { Value } from '../values.ts';
import { reduce } from './control.ts';

export function printText(text: string): void {
  standardOutput().write(text);
}

export function textOfValues(values: Value[], separator: string): string {
  return joinPrinted(values, toText, separator);
}

export function prin(value: Value): void {
  printText(toText(reduce(value)));
}

export function print(value: Value): void {
  printText(toText(reduce(value)) + '\n');
}

export function probe(value: Value): Value {
  printText(toData(value) + '\n');
  return value;
}

export function mold(value: Value, onlyContents?: Value): Value {
  return derivedString(toEscapedData(value, onlyContents ? CONTENTS : 0));
}

export function textValue(value: Value): Value {
  return isText(value) ? stringType.convert!(value) : derivedString(toText(value));
}
