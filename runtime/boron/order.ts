/** What the datatypes' comparisons share. */
import type { Comparison } from '../core/datatype.ts';

export const isOrder = (test: Comparison): boolean => test === 'order' || test === 'order-case';

export function orderOf<Item>(a: Item, b: Item): number {
  return a < b ? -1 : +(a > b);
}
