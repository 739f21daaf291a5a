/** Scheme's data as cells, and back. */
import { syntaxText } from '../../compiler/scheme/datum.ts';
import { readSource } from '../../compiler/scheme/reading.ts';
import { nameOf, type Syntax } from '../../compiler/scheme/syntax.ts';
import { CompileError } from '../../compiler/source/diagnostics.ts';
import { DEFAULT_LIMITS } from '../../compiler/source/limits.ts';
import { char, Char } from '../../runtime/scheme/characters.ts';
import { Flonum } from '../../runtime/scheme/numbers/flonum.ts';
import { printed } from '../../runtime/scheme/printer.ts';
import { SchemeString, string } from '../../runtime/scheme/strings.ts';
import { symbol } from '../../runtime/scheme/symbols.ts';
import { unprintable, type Cell } from '../environment/cells.ts';

export function cellOfSyntax(syntax: Syntax): Cell {
  if (syntax.kind === 'identifier') return { kind: 'symbol', name: nameOf(syntax.key) };
  if (syntax.kind !== 'literal') {
    // A datum with a label may be circular.
    const text = syntax.datum ? syntaxText(syntax) : '';
    if (text.includes('#0=')) return { kind: 'other', text };
    const items = syntax.items.map(cellOfSyntax);
    if (syntax.kind === 'vector') return { kind: 'vector', items };
    return { kind: 'list', items, ...(syntax.tail && { tail: cellOfSyntax(syntax.tail) }) };
  }
  const { value } = syntax;
  if (typeof value === 'boolean') return { kind: 'boolean', value };
  if (typeof value === 'number' || typeof value === 'bigint') return { kind: 'integer', value };
  if (value instanceof Flonum) return { kind: 'real', value: value.flonum };
  if (value instanceof Char) return { kind: 'character', value: value.text };
  if (value instanceof SchemeString) return { kind: 'string', value: value.toString() };
  if (value instanceof Uint8Array) return { kind: 'bytes', value };
  return { kind: 'other', text: printed(value, true) };
}

export function read(text: string, name: string): Cell[] {
  return readSource({ name, text }, DEFAULT_LIMITS).map(cellOfSyntax);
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

export function isComplete(text: string): boolean {
  try {
    readSource({ name: '', text }, DEFAULT_LIMITS);
    return true;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return !/never closed|input ends/.test(error.message);
  }
}
