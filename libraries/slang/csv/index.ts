/** Comma-separated values. */
import {
  arrayOfElements,
  asInt,
  asStream,
  asString,
  callForValue,
  coerce,
  cursorOf,
  elementAt,
  fieldNames,
  INVALID_PARAMETER,
  isStruct,
  List,
  mergeFields,
  NdArray,
  newStruct,
  OPEN_ERROR,
  openStream,
  raise,
  READ_ERROR,
  show,
  STRING,
  structOf,
  asArray,
  WRITE_ERROR,
  type Callable,
  type Qualifiers,
  type Stream,
  type Struct,
  type Value,
} from '../../../runtime/slang/index.ts';
import { counted, method } from '../conventions.ts';
import { readTable, stringsOf } from './columns.ts';
import {
  CSV,
  QUOTE_ALL,
  QUOTE_SOME,
  RowCoder,
  RowDecoder,
  SKIP_BLANK_ROWS,
  STOP_AT_BLANK_ROWS,
} from './rows.ts';

export { CSV };

const TAB = 9;
const WRITING_ARGUMENTS = 'file|fp, list_of_columns | struct | col1, col2, ...';

const optionsOf = (qualifiers: Qualifiers): Struct => mergeFields(newStruct([]), qualifiers);
const rowValue = (row: string[] | undefined): Value => (row ? arrayOfElements(STRING, row) : null);

function asDecoder(value: Value): RowDecoder {
  if (coerce(value, CSV) instanceof RowDecoder) return value as RowDecoder;
  return raise(INVALID_PARAMETER, 'Expected a CSV decoder');
}

function blankRowFlags({ $blankrows: choice }: Struct, otherwise: number): number {
  if (choice === undefined) return otherwise;
  return choice === 'skip' ? SKIP_BLANK_ROWS : choice === 'stop' ? STOP_AT_BLANK_ROWS : 0;
}

const delimiterOf = (options: Struct, otherwise: number): number =>
  options.$rdb !== undefined ? TAB : asInt(options.$delim ?? otherwise);

const openForReading = (path: string): Stream =>
  openStream(path, 'r') ?? raise(OPEN_ERROR, `Unable to open CSV file '${path}'`);

/** The source is an open file, or an array or list of lines. */
function decoderOf(source: Value, options: Struct): RowDecoder {
  const flags = blankRowFlags(options, SKIP_BLANK_ROWS);
  const decoder = new RowDecoder(delimiterOf(options, 0), asInt(options.$quote ?? 0), flags);
  const isLines = source instanceof NdArray || source instanceof List;
  const lines = cursorOf(isLines ? source : asStream(source), []);
  decoder.source = () => {
    const line = lines.next();
    if (line !== undefined) return asString(line);
    return isLines || !asStream(source).hasFailed
      ? undefined
      : raise(READ_ERROR, 'Error reading CSV data');
  };
  for (let left = asInt(options.$skiplines ?? 0); left > 0; left--) {
    if (decoder.nextLine(false) === undefined) break;
  }
  decoder.comment = asString(options.$comment ?? (options.$rdb === undefined ? '' : '#'));
  return decoder;
}

export function newDecoder(qualifiers: Qualifiers, values: Value[]): Struct {
  const [source] = counted(values, 1, 1, 'obj = csv_decoder_new (file|fp|strings ; qualifiers)');
  const opened = typeof source === 'string' ? openForReading(source) : source;
  const decoder = decoderOf(opened, optionsOf(qualifiers));
  const flagsOf = (given: Qualifiers): number => blankRowFlags(optionsOf(given), decoder.flags);
  return structOf({
    decoder,
    readrow: method('readrow', 'row = csv.readrow ()', [0, 0], (_, __, given) =>
      rowValue(decoder.decode(flagsOf(given))),
    ),
    readcol: method(
      'readcol',
      'struct = csv.readcol ([columns])',
      [0, Infinity],
      (_, wanted, given) => readTable(decoder, wanted, optionsOf(given), flagsOf(given)),
    ),
    func_data: opened,
  });
}

export function readColumnsOfFile(qualifiers: Qualifiers, values: Value[]): Struct {
  const usage = 'struct = csv_readcol (file|fp|strings [,columns] ; qualifiers)';
  const [source, ...wanted] = counted(values, 1, Infinity, usage);
  const options = optionsOf(qualifiers);
  const stream = typeof source === 'string' ? openForReading(source) : undefined;
  try {
    const decoder = decoderOf(stream ?? source, options);
    const headerRow = (): string[] =>
      decoder.decode() ?? raise(READ_ERROR, 'Unable to read a CSV header row');
    const isRdb = options.$rdb !== undefined;
    if (isRdb || options.$has_header !== undefined) options.$header = rowValue(headerRow());
    return readTable(decoder, wanted, options, decoder.flags, isRdb ? headerRow() : undefined);
  } finally {
    stream?.close();
  }
}

function encoderOf(options: Struct, usual: RowCoder): RowCoder {
  const some = options.$quotesome === undefined ? usual.flags : QUOTE_SOME;
  return new RowCoder(
    delimiterOf(options, usual.delimiter.charCodeAt(0)),
    asInt(options.$quote ?? usual.quote.charCodeAt(0)),
    options.$quoteall === undefined ? some : QUOTE_ALL,
  );
}

function writeTable([target, ...data]: Value[], options: Struct, usual: RowCoder): void {
  const encoder = encoderOf(options, usual);
  const whole = data.length === 1 ? data[0] : null;
  const fields = isStruct(whole) ? fieldNames(whole) : undefined;
  const given = fields?.map((name) => (whole as Struct)[`$${name}`]!);
  const columns = (given ?? (whole instanceof List ? whole.items : data)).map((column) =>
    column instanceof List ? column.items : asArray(column),
  );
  if (columns.some(({ length }) => length !== columns[0].length)) {
    raise(INVALID_PARAMETER, 'CSV data columns must be the same length');
  }
  const names = options.$noheader === undefined && (stringsOf(options.$names) ?? fields);

  const isOwn = typeof target === 'string';
  const stream = isOwn
    ? (openStream(target, 'w') ?? raise(OPEN_ERROR, `Error opening ${target} in write mode`))
    : asStream(target);
  let isWritten = !names || stream.write(encoder.encode(names));
  if (names && options.$rdb !== undefined) {
    const formats = columns.map((each) =>
      each instanceof NdArray && each.element.rank ? 'N' : 'S',
    );
    isWritten &&= stream.write(encoder.encode(formats));
  }
  for (let row = 0; isWritten && row < (columns[0]?.length ?? 0); row++) {
    const cells = columns.map((each) =>
      show(each instanceof NdArray ? elementAt(each, row) : each[row]),
    );
    isWritten = stream.write(encoder.encode(cells));
  }
  if ((isOwn && stream.close() !== 0) || !isWritten) raise(WRITE_ERROR, 'Write to CSV file failed');
}

export const newRowEncoder = (delimiter: number, quote: number, flags: number): RowCoder =>
  new RowCoder(delimiter, quote, flags);

export function newEncoder(qualifiers: Qualifiers): Struct {
  const usual = optionsOf(qualifiers);
  const encoder = encoderOf(usual, newRowEncoder(0, 0, 0));
  const usage = `csv.writecol (${WRITING_ARGUMENTS})`;
  return structOf({
    encoder,
    writecol: method('writecol', usage, [2, Infinity], (_, values, given) =>
      writeTable(values, mergeFields(optionsOf(usual), given), encoder),
    ),
  });
}

export function writeColumns(qualifiers: Qualifiers, values: Value[]): void {
  counted(values, 2, Infinity, `csv_writecol (${WRITING_ARGUMENTS})`);
  writeTable(values, optionsOf(qualifiers), newRowEncoder(0, 0, 0));
}

export function newRowDecoder(
  nextLine: Callable,
  data: Value,
  delimiter: number,
  quote: number,
  flags: number,
): RowDecoder {
  const decoder = new RowDecoder(delimiter, quote, flags);
  decoder.source = (isInQuotes) => {
    const line = callForValue(nextLine, [+isInQuotes, data]);
    return line === null ? undefined : asString(line);
  };
  return decoder;
}

export const decodeRow = (decoder: Value, flags?: number): Value =>
  rowValue(asDecoder(decoder).decode(flags));
export const encodeRow = (encoder: Value, row: NdArray, flags?: number): string =>
  (coerce(encoder, CSV) as RowCoder).encode(stringsOf(row)!, flags);
