/** S-Lang's literals as cells, and back. */
import { ExpressionParser } from '../../compiler/slang/expressions.ts';
import { Lexer } from '../../compiler/slang/lexer.ts';
import type { Conditions } from '../../compiler/slang/preprocessor.ts';
import { checkSyntax } from '../../compiler/slang/syntax-check.ts';
import type { Expression, Field } from '../../compiler/slang/syntax.ts';
import { isNamespaceName } from '../../compiler/slang/scope.ts';
import { KEYWORDS, Tokens } from '../../compiler/slang/tokens.ts';
import { CompileError } from '../../compiler/source/diagnostics.ts';
import type { Span } from '../../compiler/source/file.ts';
import { DEFAULT_LIMITS } from '../../compiler/source/limits.ts';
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

/** Data has nothing for the preprocessor to ask about. */
const NO_CONDITIONS: Conditions = {
  isUtf8: true,
  isDefined: () => false,
  exists: () => false,
  holds: () => false,
  matchesEnvironment: () => false,
};

/** Expressions, with semicolons or commas between them. Braces make a list, and not a block. */
export function read(text: string, name: string): Cell[] {
  const tokens = new Tokens(new Lexer({ name, text }, NO_CONDITIONS), DEFAULT_LIMITS.nesting);
  const parser = new ExpressionParser(tokens);
  const cells: Cell[] = [];
  while (tokens.peek().kind !== 'end') {
    for (const node of parser.list()) cells.push(cellOf(node));
    if (tokens.peek().kind !== 'end') tokens.expect(';');
  }
  return cells;
}

const NAMED_ESCAPES: Record<string, string | undefined> = {
  '"': '\\"',
  '\\': '\\\\',
  '\n': '\\n',
  '\t': '\\t',
};

const escaped = (character: string): string =>
  NAMED_ESCAPES[character] ?? `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;

function printedName(name: string): string {
  if (isNamespaceName(name) && !KEYWORDS.has(name)) return name;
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

export function isComplete(text: string): boolean {
  try {
    checkSyntax({ name: '', text }, { features: [], nesting: DEFAULT_LIMITS.nesting });
    return true;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const { message, source, column } = error.diagnostic;
    // A string in quotation marks ends with its line.
    return !/never closed|the end of the file/.test(message) || /["']/.test(source[column - 1]);
  }
}
