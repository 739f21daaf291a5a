import { repeated } from '../core/repetition.ts';
import { typeOf, type Value } from './values.ts';

export const printing = {
  /** Characters past ASCII are written as numbers. Boron does so in strings, and not on output. */
  escapesChars: false,
  /** The containers that are being printed, so that a cycle ends. */
  open: [] as unknown[],
};

export function toData(value: Value, depth = 0): string {
  return typeof value === 'number' ? '' + value : typeOf(value).toData(value, depth);
}

export function toText(value: Value): string {
  if (typeof value === 'number') return '' + value;
  const type = typeOf(value);
  return type.toText ? type.toText(value) : type.toData(value, 0);
}

/** A container's contents without its brackets are at this depth. */
export const CONTENTS = -1;

export function toEscapedData(value: Value, depth = 0): string {
  printing.escapesChars = true;
  try {
    return toData(value, depth);
  } finally {
    printing.escapesChars = false;
  }
}

export function printedOnce(container: unknown, name: string, print: () => string): string {
  const { open } = printing;
  if (open.indexOf(container) >= 0) return '~' + name + '~';
  open.push(container);
  try {
    return print();
  } finally {
    open.pop();
  }
}

export function indentation(depth: number): string {
  return repeated('    ', depth);
}

export function padded(digits: string | number, width: number): string {
  return repeated('0', width - String(digits).length) + digits;
}

/** A context or a map, with each of its entries on a line. */
export function printedEntries(opening: string, entries: string[], depth: number): string {
  const body = entries.map((entry) => indentation(depth + 1) + entry + '\n').join('');
  return depth === CONTENTS ? body : `${opening} [\n${body}${indentation(depth)}]`;
}
