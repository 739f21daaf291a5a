import { symbol } from './data/symbols.ts';
import { listOf, type Value } from './values.ts';

/** What `cond-expand` knows on every target. */
export const FEATURES =
  'r7rs exact-closed exact-complex exact-rational ieee-float full-unicode ratios cellc javascript ' +
  'srfi-0 srfi-1 srfi-2 srfi-6 srfi-8 srfi-9 srfi-16 srfi-23 srfi-26 srfi-27 srfi-30 srfi-39 srfi-62 ' +
  'srfi-64 srfi-69 srfi-87 srfi-111 srfi-132 srfi-133 srfi-151';

/** `extra` is what the target and the command line added. */
export function featureList(extra: string[]): Value {
  return listOf(FEATURES.split(' ').concat(extra).map(symbol));
}
