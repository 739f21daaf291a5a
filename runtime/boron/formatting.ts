/** What the datatypes' printers share. */
import { repeated } from '../core/repetition.ts';
import { joinPrinted } from '../core/sizes.ts';

export const printing = {
  /** Characters past ASCII are written as numbers. Boron does so in strings, and not on output. */
  escapesChars: false,
  /** The containers that are being printed, so that a cycle ends. */
  open: [] as unknown[],
};

/** A container's contents without its brackets are at this depth. */
export const CONTENTS = -1;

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
export function printedEntries<Entry>(
  opening: string,
  entries: Entry[],
  print: (entry: Entry, at: number) => string,
  depth: number,
): string {
  const line = (entry: Entry, at: number): string =>
    indentation(depth + 1) + print(entry, at) + '\n';
  const body = joinPrinted(entries, line, '');
  return depth === CONTENTS ? body : `${opening} [\n${body}${indentation(depth)}]`;
}
