/** S-Lang's literals as cells, and back. */
import {
  isIdentifier,
  readExpressions,
  type Expression,
  type Field,
} from '../../compiler/slang/index.ts';
import type { Span } from '../../compiler/source/file.ts';
import * as runtime from '../../runtime/slang/index.ts';
import { unprintable, type Cell } from '../environment/cells.ts';

const asWritten = ({ file, start, end }: Span): Cell => ({
  kind: 'other',
  text: file.text.slice(start, end),
});

function integerCell(value: bigint): Cell {
  return { kind: 'integer', value: Number.isSafeInteger(Number(value)) ? Number(value) : value };
}

function negated(cell: Cell): Cell | undefined {
  if (cell.kind === 'real') return { kind: 'real', value: -cell.value };
  return cell.kind === 'integer' ? integerCell(-BigInt(cell.value)) : undefined;
}

const hasName = (field: Field): field is Extract<Field, { name: string }> => 'name' in field;

function cellOf(node: Expression): Cell {
  switch (node.kind) {
    case 'integer':
      return integerCell(node.value);
    case 'real':
      return node.type === 'Imaginary' ? asWritten(node.span) : { kind: 'real', value: node.value };
    case 'string':
      if (node.expands) return asWritten(node.span);
      return node.type === 'BString'
        ? { kind: 'bytes', value: runtime.bytesOfString(node.bytes) }
        : { kind: 'string', value: runtime.textOfByteString(node.bytes) };
    case 'name':
      if (node.namespace !== undefined) return asWritten(node.span);
      if (node.name === '_Inf') return { kind: 'real', value: Infinity };
      if (node.name === '_NaN') return { kind: 'real', value: NaN };
      return node.name === 'NULL' ? { kind: 'nothing' } : { kind: 'symbol', name: node.name };
    case 'array':
      return { kind: 'vector', items: node.items.map(cellOf) };
    case 'list':
      return { kind: 'list', items: node.items.map(cellOf) };
    case 'struct':
      if (!node.fields.every(hasName)) return asWritten(node.span);
      return {
        kind: 'record',
        fields: node.fields.map(({ name, value }) => [
          name,
          value ? cellOf(value) : { kind: 'nothing' },
        ]),
      };
    case 'unary':
      return (node.operator === '-' && negated(cellOf(node.operand))) || asWritten(node.span);
    default:
      return asWritten(node.span);
  }
}

export const read = (text: string, name: string): Cell[] =>
  readExpressions({ name, text }).map(cellOf);

const NAMED_ESCAPES: Record<string, string | undefined> = {
  '"': '\\"',
  '\\': '\\\\',
  '\n': '\\n',
  '\t': '\\t',
};

const escaped = (character: string): string =>
  NAMED_ESCAPES[character] ?? `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;

function printedName(name: string): string {
  if (isIdentifier(name)) return name;
  return unprintable('S-Lang', `the name ${JSON.stringify(name)}`);
}

function printedReal(value: number): string {
  if (Number.isNaN(value)) return '_NaN';
  if (!Number.isFinite(value)) return value < 0 ? '-_Inf' : '_Inf';
  return runtime.showDefaultReal(value, false);
}

export function print(cell: Cell): string {
  switch (cell.kind) {
    case 'nothing':
      return 'NULL';
    case 'boolean':
      return cell.value ? '1' : '0';
    case 'integer':
      return `${BigInt(cell.value)}${runtime.isInt(Number(cell.value)) ? '' : 'L'}`;
    case 'real':
      return printedReal(cell.value);
    case 'character':
      return String(cell.value.codePointAt(0));
    case 'string':
      return `"${cell.value.replace(/["\\]|[^ -~\x80-\uffff]/g, escaped)}"`;
    case 'bytes':
      return `"${runtime.stringOfBytes(cell.value).replace(/["\\]|[^ -~]/g, escaped)}"B`;
    case 'symbol':
      if (cell.form) unprintable('S-Lang', `a symbol of the form ${cell.form}`);
      return printedName(cell.name);
    case 'list':
      if (cell.form || cell.tail) unprintable('S-Lang', `a ${cell.form ?? 'list with a tail'}`);
      return `{${cell.items.map(print).join(', ')}}`;
    case 'vector':
      return `[${cell.items.map(print).join(', ')}]`;
    case 'record': {
      const fields = cell.fields.map(([name, value]) => `${printedName(name)} = ${print(value)}`);
      return `struct { ${fields.join(', ')} }`;
    }
    case 'other':
      return cell.text;
  }
}
