/** The rows that are left of a table, as a structure of typed arrays. */
import {
  arrayOfElements,
  asInt,
  asString,
  DOUBLE,
  FLOAT,
  guessType,
  INT,
  INVALID_INDEX,
  INVALID_PARAMETER,
  List,
  LONG,
  newStruct,
  parseInteger,
  parseLong,
  parseReal,
  raise,
  RUN_TIME_ERROR,
  STRING,
  toElement,
  typecast,
  lowerCase,
  type DataType,
  type Element,
  NdArray,
  type Struct,
  type Value,
} from '../../../runtime/slang/index.ts';
import { itemsOf } from '../conventions.ts';
import type { RowDecoder } from './rows.ts';

interface Kind {
  type: DataType;
  parse(text: string): Element;
  /** What an empty field is, unless a qualifier says. */
  missing: Element;
}

const AUTOMATIC = 'A';

function kindOf(letter: string): Kind {
  if (letter === 'i') return { type: INT, parse: parseInteger, missing: 0 };
  if (letter === 'l') return { type: LONG, parse: parseLong, missing: 0 };
  if (letter === 'f') return { type: FLOAT, parse: parseReal, missing: NaN };
  if (letter === 'd') return { type: DOUBLE, parse: parseReal, missing: NaN };
  return { type: STRING, parse: (text) => text, missing: '' };
}

export const stringsOf = (value: Value | undefined): string[] | undefined =>
  value === undefined || value === null ? undefined : itemsOf(value).map(asString);

const letterOf = (value: Value): string =>
  typeof value === 'string' ? value : String.fromCharCode(asInt(value));
const fieldNameOf = (title: string): string => lowerCase(title.replace(/^[ \t]+|[ \t]+$/g, ''));
/** The spelling that slsh's manual gives a title: `Notes - or - Comments` is `notes_or_comments`. */
const plainNameOf = (name: string): string =>
  name.replace(/[^a-z\d\x80-\xff]+/g, '_').replace(/^_|_$/g, '');

/** From 0. */
function positionOf(column: Value, names: string[] | undefined): number {
  if (typeof column !== 'string') {
    const number = asInt(column);
    return number > 0 ? number - 1 : raise(INVALID_PARAMETER, 'Columns are numbered from 1');
  }
  if (!names) raise(INVALID_PARAMETER, 'No header was supplied to map column names');
  const name = fieldNameOf(column);
  const position = names.indexOf(name) + 1 || names.map(plainNameOf).indexOf(name) + 1;
  return (position || raise(INVALID_PARAMETER, 'Unknown (canonical) column name ' + name)) - 1;
}

function lettersOf({ $type: given = 's' }: Struct, count: number): string[] {
  const isOne = typeof given !== 'string' && !(given instanceof NdArray || given instanceof List);
  const letters: string[] = [];
  if (isOne || given === 's') while (letters.length < count) letters.push(letterOf(given));
  else return typeof given === 'string' ? given.split('') : itemsOf(given).map(letterOf);
  return letters;
}

/** The first row decides, as in slsh; but integers give way to a real that comes later. */
function guessedLetter(texts: string[]): string {
  const isReal = (text: string): boolean => guessType(text) === DOUBLE;
  if (texts.length === 0 || texts[0] === '') return 's';
  if (guessType(texts[0]) !== INT) return isReal(texts[0]) ? 'd' : 's';
  if (texts.some((text) => /[.eE]/.test(text) && isReal(text))) return 'd';
  return texts.some((text) => text.length > 9 && parseLong(text) !== parseInteger(text))
    ? 'l'
    : 'i';
}

/** It converts as it goes, so that a large table's text need not be kept. */
class Column {
  private readonly elements: Element[] = [];
  private readonly kind: Kind;
  private readonly missing: Element;

  constructor(
    private readonly letter: string,
    private readonly options: Struct,
    private readonly number: number,
  ) {
    this.kind = kindOf(letter);
    const { type, missing } = this.kind;
    const given = options[`$nan${number}`] ?? options[`$${type === STRING ? 's' : letter}nan`];
    const isUsual = given === undefined || letter === AUTOMATIC;
    this.missing = isUsual ? missing : toElement(type.rank ? typecast(given, type) : given, type);
  }

  add(text: string): void {
    this.elements.push(text === '' ? this.missing : this.kind.parse(text));
  }

  finish(): NdArray {
    if (this.letter !== AUTOMATIC) return arrayOfElements(this.kind.type, this.elements);
    const texts = this.elements as string[];
    const typed = new Column(guessedLetter(texts), this.options, this.number);
    for (const text of texts) typed.add(text);
    return typed.finish();
  }
}

/**
 * `wanted` has numbers and titles of columns, or arrays of them. `formats` is the second line of an
 * RDB file. A row that lacks a wanted column is passed over, as in slsh.
 */
export function readTable(
  decoder: RowDecoder,
  wanted: Value[],
  options: Struct,
  flags: number,
  formats?: string[],
): Struct {
  const [titles, fields] = [
    stringsOf(options.$header)?.map(fieldNameOf),
    stringsOf(options.$fields),
  ];
  let positions = ([] as Value[])
    .concat(...wanted.map(itemsOf))
    .map((column) => positionOf(column, titles));
  let row = decoder.decode(flags);
  if (wanted.length === 0) {
    const message = 'Insufficient information to determine the number of columns in the CSV file';
    const model = fields ?? (row?.length ? row : titles) ?? raise(RUN_TIME_ERROR, message);
    positions = model.map((_, at) => at);
  }
  const least = wanted.length === 0 && row ? row.length : 1;
  const width = positions.reduce((most, position) => Math.max(most, position + 1), least);
  if (row?.length && row.length < width) {
    raise(INVALID_PARAMETER, 'column number is too large for data');
  }
  // Such a header is most likely a title, and the names would be read as a row.
  const isUntitled = (at: number): boolean => !!titles && at >= titles.length && !!row?.[at];
  if (!fields && positions.some(isUntitled)) {
    const found = `line ${decoder.lineNumber} has ${row!.length} fields`;
    raise(INVALID_INDEX, `CSV ${found}, but the header names only ${titles!.length}`);
  }
  if (fields && fields.length !== positions.length) {
    raise(INVALID_PARAMETER, 'The fields qualifier must be the same size as the number of columns');
  }
  const letters = formats
    ? positions.map((position) => (/N/i.test(formats[position] ?? '') ? AUTOMATIC : 's'))
    : lettersOf(options, positions.length);
  if (letters.length !== positions.length) {
    raise(INVALID_PARAMETER, 'types array must be equal to the number of columns');
  }
  const columns = letters.map(
    (letter, at) => new Column(letterOf(options[`$type${at + 1}`] ?? letter), options, at + 1),
  );

  for (; row?.length; row = decoder.decode(flags)) {
    if (row.length < width) continue;
    for (let at = 0; at < columns.length; at++) columns[at].add(row[positions[at]]);
  }

  const table = newStruct([]);
  positions.forEach((position, at) => {
    const name = fields?.[at] ?? titles?.[position];
    const isFree = name && table[`$${name}`] === undefined;
    table[`$${isFree ? name : 'col' + (position + 1)}`] = columns[at].finish();
  });
  return table;
}
