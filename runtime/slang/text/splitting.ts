/** Cutting strings into fields, and joining them. */
import { checkAllocation } from '#limits';
import { arrayOfElements, type NdArray } from '../arrays/arrays.ts';
import { asString, coerceArray } from '../values/conversion.ts';
import { INVALID_PARAMETER, raise, STACK_UNDERFLOW } from '../control/errors.ts';
import { pop, popMany, push } from '../control/stack.ts';
import { STRING } from '../values/types.ts';
import { isSpace } from './character-classes.ts';
import { endOfRun, type CharacterTest } from './character-sets.ts';
import { stringOfCharacter } from './characters.ts';

export function countOccurrences(string: string, sought: string): number {
  let count = 0;
  for (let at = -1; sought !== '' && (at = string.indexOf(sought, at + 1)) >= 0;) count++;
  return count;
}

/** What follows `quote` is no delimiter. The quote itself is kept. */
function fieldsOf(string: string, delimiter: number, quote = 0): string[] {
  if (delimiter === 0) return [string];
  const mark = stringOfCharacter(delimiter);
  const escape = quote === 0 ? '' : stringOfCharacter(quote);
  const fields: string[] = [];
  let start = 0;
  let quoted = escape ? string.indexOf(escape) : -1;
  for (let from = 0, at; (at = string.indexOf(mark, from)) >= 0;) {
    if (quoted >= 0 && quoted < from) quoted = string.indexOf(escape, from);
    if (quoted >= 0 && quoted < at) {
      from = quoted + escape.length + 1;
    } else {
      fields.push(string.slice(start, at));
      from = start = at + mark.length;
    }
  }
  fields.push(string.slice(start));
  return fields;
}

export function chop(string: string, delimiter: number, quote: number): NdArray {
  return arrayOfElements(STRING, fieldsOf(string, delimiter, quote));
}

export function chopReversed(string: string, delimiter: number, quote: number): NdArray {
  return arrayOfElements(STRING, fieldsOf(string, delimiter, quote).reverse());
}

export function extractElement(list: string, index: number, delimiter: number): string | null {
  const mark = stringOfCharacter(delimiter);
  const endOf = (start: number): number => (mark ? list.indexOf(mark, start) : -1);
  let start = 0;
  for (; index > 0; index--) {
    const end = endOf(start);
    if (end < 0) return null;
    start = end + mark.length;
  }
  const end = endOf(start);
  return index < 0 ? null : list.slice(start, end < 0 ? undefined : end);
}

export function findElement(list: string, element: string, delimiter: number): number {
  return fieldsOf(list, delimiter).indexOf(element) + 1;
}

export function tokensOf(string: string, separates: CharacterTest): string[] {
  const tokens: string[] = [];
  for (let at = 0; (at = endOfRun(string, at, separates, true)) < string.length;) {
    tokens.push(string.slice(at, (at = endOfRun(string, at, separates, false))));
  }
  return tokens;
}

export function tokenize(string: string, separates = isSpace): NdArray {
  return arrayOfElements(STRING, tokensOf(string, separates));
}

export function concatenate(first: string, others: string[]): string {
  for (let at = 0; at < others.length; at++) first += others[at];
  return first;
}

/** The engine's `join` takes longer to start than so many concatenations do. */
const FEW_STRINGS = 4;

/** The length is checked first, since one long string may be given many times. */
export function joinChecked(strings: string[], delimiter: string): string {
  let length = -delimiter.length;
  for (let at = 0; at < strings.length; at++) length += delimiter.length + strings[at].length;
  checkAllocation(length);
  if (strings.length > FEW_STRINGS) return strings.join(delimiter);
  let joined = strings.length > 0 ? strings[0] : '';
  for (let at = 1; at < strings.length; at++) joined += delimiter + strings[at];
  return joined;
}

/** NULL is passed over. */
export function joinStrings(strings: NdArray, delimiter = ''): string {
  const all = coerceArray(strings, STRING).data as (string | null)[];
  const present = all.indexOf(null) < 0 ? all : all.filter((each) => each !== null);
  return joinChecked(present as string[], delimiter);
}

/** `create_delimited_string`, whose other arguments are beneath the count. */
export function pushDelimited(count: number): void {
  if (count < 0) raise(count < -1 ? STACK_UNDERFLOW : INVALID_PARAMETER);
  const strings = popMany(count).map(asString);
  push(joinChecked(strings, asString(pop())));
}
