/** Scheme's data as cells, and back. */
import { readData, type Datum } from '../../compiler/scheme/index.ts';
import { char, Char } from '../../runtime/scheme/data/characters.ts';
import { Flonum } from '../../runtime/scheme/numbers/flonum.ts';
import { printed } from '../../runtime/scheme/io/printer.ts';
import { SchemeString, string } from '../../runtime/scheme/data/strings.ts';
import { symbol } from '../../runtime/scheme/data/symbols.ts';
import { unprintable, type Cell } from '../environment/cells.ts';

export function cellOfDatum(datum: Datum): Cell {
  if (datum.kind === 'symbol') return datum;
  if (datum.kind === 'circular') return { kind: 'other', text: datum.text };
  if (datum.kind !== 'atom') {
    const items = datum.items.map(cellOfDatum);
    if (datum.kind === 'vector') return { kind: 'vector', items };
    return { kind: 'list', items, ...(datum.tail && { tail: cellOfDatum(datum.tail) }) };
  }
  const { value } = datum;
  if (typeof value === 'boolean') return { kind: 'boolean', value };
  if (typeof value === 'number' || typeof value === 'bigint') return { kind: 'integer', value };
  if (value instanceof Flonum) return { kind: 'real', value: value.flonum };
  if (value instanceof Char) return { kind: 'character', value: value.text };
  if (value instanceof SchemeString) return { kind: 'string', value: value.toString() };
  if (value instanceof Uint8Array) return { kind: 'bytes', value };
  return { kind: 'other', text: printed(value, true) };
}

export function read(text: string, name: string): Cell[] {
  return readData({ name, text }).map(cellOfDatum);
}

export function print(cell: Cell): string {
  switch (cell.kind) {
    case 'boolean':
    case 'bytes':
      return printed(cell.value, true);
    case 'integer':
      return String(BigInt(cell.value));
    case 'real':
      return printed(new Flonum(cell.value), true);
    case 'character':
      return printed(char(cell.value.codePointAt(0)!), true);
    case 'string':
      return printed(string(cell.value), true);
    case 'symbol':
      if (cell.form) unprintable('Scheme', `a symbol of the form ${cell.form}`);
      return printed(symbol(cell.name), true);
    case 'list':
      if (cell.form) unprintable('Scheme', `a ${cell.form}`);
      return `(${cell.items.map(print).join(' ')}${cell.tail ? ` . ${print(cell.tail)}` : ''})`;
    case 'vector':
      return `#(${cell.items.map(print).join(' ')})`;
    case 'other':
      return cell.text;
    case 'nothing':
    case 'record':
      return unprintable('Scheme', `a cell of the kind ${cell.kind}`);
  }
}
