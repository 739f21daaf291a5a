/** Boron's values as cells, and back. */
import { readValues } from '../../compiler/boron/index.ts';
import { CompileError } from '../../compiler/source/diagnostics.ts';
import * as runtime from '../../runtime/boron/index.ts';
import * as kinds from '../../runtime/boron/kinds.ts';
import type { Value } from '../../runtime/boron/values.ts';
import { unprintable, type Cell } from '../environment/cells.ts';

const WORD_FORMS = {
  [kinds.SET_WORD]: 'set',
  [kinds.GET_WORD]: 'get',
  [kinds.LIT_WORD]: 'quoted',
  [kinds.OPTION]: 'option',
} as const;

const LIST_FORMS = {
  [kinds.PAREN]: 'paren',
  [kinds.PATH]: 'path',
  [kinds.SET_PATH]: 'set-path',
  [kinds.LIT_PATH]: 'lit-path',
} as const;

/** `open` has the blocks that the value is in. One that holds itself is kept as its text. */
export function cellOf(value: Value, open: unknown[] = []): Cell {
  const kind = runtime.kindOf(value);
  if (kind === kinds.NONE) return { kind: 'nothing' };
  if (kind === kinds.LOGIC) return { kind: 'boolean', value: runtime.isTrue(value) };
  if (kind === kinds.INT) return { kind: 'integer', value: runtime.intOf(value)! };
  if (value instanceof runtime.Double) return { kind: 'real', value: value.value };
  if (kind === kinds.CHAR) return { kind: 'character', value: runtime.toText(value) };
  if (kind === kinds.STRING) return { kind: 'string', value: runtime.toText(value) };
  if (kind === kinds.BINARY) {
    return { kind: 'bytes', value: runtime.bytesOf(value as runtime.NumberSeries).slice() };
  }
  if (value instanceof runtime.Word) {
    const form = WORD_FORMS[kind as keyof typeof WORD_FORMS];
    return { kind: 'symbol', name: value.atom.name, ...(form && { form }) };
  }
  if (!runtime.holdsCells(value) || open.includes(value.store)) {
    return { kind: 'other', text: runtime.toData(value) };
  }
  const form = LIST_FORMS[kind as keyof typeof LIST_FORMS];
  const items = runtime.itemsOf(value).map((item) => cellOf(item, [...open, value.store]));
  return { kind: 'list', items, ...(form && { form }) };
}

export function read(text: string, name: string): Cell[] {
  return readValues({ name, text }).map((item) => cellOf(item));
}

/** Boron has no way to quote a word, so one that would read as something else is refused. */
function printedWord({ name, form }: Cell & { kind: 'symbol' }): string {
  const marked = { set: `${name}:`, get: `:${name}`, quoted: `'${name}`, option: `/${name}` };
  const text = form ? marked[form] : name;
  let cells: Cell[] = [];
  try {
    cells = read(text, '');
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
  }
  const [cell] = cells;
  const readsBack = cells.length === 1 && cell.kind === 'symbol' && cell.name === name;
  return readsBack ? text : unprintable('Boron', `the word ${JSON.stringify(name)}`);
}

function printedList({ items, tail, form }: Cell & { kind: 'list' }): string {
  if (tail) unprintable('Boron', 'a list with a tail');
  const parts = items.map(print);
  if (!form) return `[${parts.join(' ')}]`;
  if (form === 'paren') return `(${parts.join(' ')})`;
  return `${form === 'lit-path' ? "'" : ''}${parts.join('/')}${form === 'set-path' ? ':' : ''}`;
}

export function print(cell: Cell): string {
  switch (cell.kind) {
    case 'nothing':
      return 'none';
    case 'boolean':
      return String(cell.value);
    case 'integer':
      return String(BigInt(cell.value));
    case 'real':
      return runtime.toData(new runtime.Double(cell.value));
    case 'character':
      return runtime.toData(runtime.charOf(cell.value.codePointAt(0)!));
    case 'string':
      return runtime.toData(runtime.stringOf(cell.value));
    case 'bytes':
      return runtime.toData(runtime.binaryOf(cell.value));
    case 'symbol':
      return printedWord(cell);
    case 'list':
      return printedList(cell);
    case 'other':
      return cell.text;
    case 'vector':
    case 'record':
      return unprintable('Boron', `a cell of the kind ${cell.kind}`);
  }
}
