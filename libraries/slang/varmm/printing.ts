/** `print`, `printarr` and `writeascii`. */
import {
  ARRAY,
  asArray,
  asStream,
  asString,
  compileFormat,
  elementAt,
  fieldNames,
  FLOAT,
  format,
  isFloating,
  isStruct,
  List,
  NdArray,
  raise,
  realForm,
  show,
  typeOf,
  unbox,
  USAGE_ERROR,
  WRITE_ERROR,
  writeOutput,
  type DataType,
  type Qualifiers,
  type Value,
} from '../../../runtime/slang/index.ts';
import { badRequest, counted, fault, reporting } from './faults.ts';
import { columnsOf } from './results.ts';
import { saveFile } from './saving.ts';
import { CHUNK } from './source.ts';

type RealFormat = (real: number, type: DataType) => string;

/** `%g`. */
function brief(real: number): string {
  if (real !== real) return 'nan';
  const size = Math.abs(real);
  return (real < 0 || 1 / real < 0 ? '-' : '') + (size === Infinity ? 'inf' : realForm(size, 'g'));
}

/** `%g` if that reads back as the same number, and otherwise the fewest digits that do. */
function lossless(real: number, type: DataType): string {
  if (!isFinite(real)) return brief(real);
  const rounded = (digits: number): number => Number(real.toPrecision(digits));
  const digits = type === FLOAT && [6, 7, 8, 9].find((each) => Math.fround(rounded(each)) === real);
  const shortest = digits ? rounded(digits) : real;
  const size = Math.abs(shortest);
  if (size >= 1e-4 && size < 1e6) return String(shortest);
  return rounded(6) === shortest ? brief(real) : String(shortest);
}

function shown(value: Value, showReal: RealFormat = brief): string {
  const type = typeOf(value);
  return isFloating(type) ? showReal(unbox(value) as number, type) : show(value);
}

/** Gives `write` whole lines, some thousands at a time. */
function writeLines(
  count: number,
  lineAt: (row: number) => string,
  write: (text: string) => void,
): void {
  for (let row = 0; row < count;) {
    const lines: string[] = [];
    for (let size = 0; row < count && size < CHUNK; row++) {
      size += lines[lines.push(lineAt(row)) - 1].length + 1;
    }
    write(lines.join('\n') + '\n');
  }
}

function rowOf(array: NdArray, row: number, width: number, cell: (value: Value) => string): string {
  let line = width > 0 ? cell(elementAt(array, row * width)) : '';
  for (let at = 1; at < width; at++) line += ' ' + cell(elementAt(array, row * width + at));
  return line;
}

/** A line for each element of a vector, and for each row of anything larger. */
export function printArray(array: NdArray, most = Infinity): void {
  const width = array.dims.length > 1 ? array.dims.at(-1)! : 1;
  const rows = Math.min(most, array.length && array.length / width);
  writeLines(rows, (row) => rowOf(array, row, width, shown), writeOutput);
}

export function print(value: Value): void {
  if (value instanceof NdArray) return printArray(value);
  const lines = isStruct(value)
    ? fieldNames(value).map((name) => `${name} = ${shown(value[`$${name}`]!)}`)
    : (value instanceof List ? value.items : [value]).map((item) => shown(item));
  writeLines(lines.length, (row) => lines[row], writeOutput);
}

/** A structure stands for its columns. */
function columnsIn(operands: Value[]): NdArray[] {
  const columns = operands.flatMap((operand) => {
    if (operand === null) badRequest('a column is NULL');
    return isStruct(operand) ? columnsOf(operand).map(({ values }) => values) : [asArray(operand)];
  });
  if (columns.length === 0) badRequest('there are no arrays to write');
  columns.forEach(({ dims, element }, at) => {
    if (element.isStruct || element === ARRAY) {
      badRequest(`column ${at + 1} holds ${element.name}, which has no form in a table of text`);
    }
    if (dims[0] === columns[0].dims[0]) return;
    const found = `column ${at + 1} has ${counted(dims[0], 'row')}`;
    badRequest(`${found}, but column 1 has ${columns[0].dims[0]}`);
  });
  return columns;
}

/** In quotes if it would otherwise be read as several cells, as none, or as a comment. */
function textCell(text: string): string {
  if (/[\n\r]/.test(text)) badRequest('a string has a line break, which a table cannot hold');
  const isPlain = /^[^ \t\v\f"#%!,;|]+$/.test(text);
  return isPlain ? text : `"${text.replaceAll('"', '""')}"`;
}

export function writeAscii(qualifiers: Qualifiers, [target, ...operands]: Value[]): number {
  if (operands.length === 0) raise(USAGE_ERROR, 'Usage: writeascii (filename or file, a, b, ...)');
  const stream = typeof target === 'string' ? undefined : asStream(target);
  const isShown = stream?.number === 1 || stream?.number === 2;
  const given = qualifiers?.$format;
  const conversions = given === undefined ? undefined : compileFormat(asString(given));
  const showReal = isShown ? brief : lossless;
  function cell(value: Value): string {
    if (typeof value === 'string') return isShown ? value : textCell(value);
    const isFormatted = conversions && isFloating(typeOf(value));
    return isFormatted ? format(conversions, [value]) : shown(value, showReal);
  }

  reporting(stream ? 'writeascii' : `writeascii: ${target}`, () => {
    const columns = columnsIn(operands);
    const rows = columns[0].dims[0];
    const pieces: string[] = [];
    writeLines(
      rows,
      (row) => columns.map((column) => rowOf(column, row, column.length / rows, cell)).join(' '),
      (text) => pieces.push(text),
    );
    if (!stream) saveFile(target as string, pieces);
    else if (!pieces.every((piece) => stream.write(piece))) {
      fault(WRITE_ERROR, 'the file cannot be written to');
    }
  });
  return 0;
}
