/** What a type's own way of iterating is made from. */
import { asString } from '../values/conversion.ts';
import { INVALID_PARAMETER, NOT_IMPLEMENTED, raise } from './errors.ts';
import { typeOf, type Value } from '../values/values.ts';

export interface Cursor {
  /** The next item, or undefined at the end. Of an item with two values, the first is pushed. */
  next(): Value | undefined;
}

export function refuseUsing(source: Value, using: Value[]): void {
  if (using.length === 0) return;
  raise(NOT_IMPLEMENTED, typeOf(source).name + " does not support 'foreach using' form");
}

/** The one word after `using`, which must be among `choices`. The first of them is the default. */
export function usingChoice(using: Value[], choices: string[]): string {
  const choice = using.length === 0 ? choices[0] : asString(using[0]);
  if (using.length <= 1 && choices.indexOf(choice) >= 0) return choice;
  return raise(INVALID_PARAMETER, 'Expected foreach using to have one of: ' + choices.join(', '));
}
