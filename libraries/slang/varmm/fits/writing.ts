/** `writefits`. */
import {
  asArray,
  asDouble,
  asString,
  CHAR,
  fieldNames,
  isFloating,
  isStruct,
  NdArray,
  raise,
  structOf,
  typeOf,
  unbox,
  USAGE_ERROR,
  valuesOf,
  type Qualifiers,
  type Struct,
  type Value,
} from '../../../../runtime/slang/index.ts';
import { badRequest, quoted, reporting } from '../faults.ts';
import { cardsOf, columnsOf } from '../results.ts';
import { saveFile } from '../saving.ts';
import { COORDINATES, coordinateOf, withCoordinate, withDefaults } from './coordinates.ts';
import { encoderFor, storageFor } from './encoders.ts';
import { viewOf } from './encodings.ts';
import { CARD, cardsFor, Header, isPrintable, padded, type CardValue } from './header.ts';
import { isOfLayout, withoutLayout } from './keywords.ts';
import { draftTable, type Draft, type Entry } from './table-writing.ts';

const USAGE = 'Usage: writefits (filename, structure or array, ... [; extname=names])';

/** `pixels` makes an image of a structure, unless other arrays show it to be a column. */
function isImage(struct: Struct): boolean {
  const isOfImage = (name: string): boolean =>
    name === 'pixels' || COORDINATES.some(([field]) => field === name);
  return (
    struct.$pixels instanceof NdArray && columnsOf(struct).every(({ name }) => isOfImage(name))
  );
}

/** Only the cards of the coordinates that the script has changed are written anew. */
function withCoordinates(header: Header, struct: Struct, axes: number): Header {
  const changes = COORDINATES.flatMap(([field, stem]) =>
    (struct[`$${field}`] ? valuesOf(asArray(struct[`$${field}`]!)).slice(0, axes) : [])
      .map((value, at) => ({ stem, axis: at + 1, value: asDouble(value) }))
      .filter(({ axis, value }) => value !== coordinateOf(header, stem, axis)),
  );
  return changes.reduce(
    (sofar, { stem, axis, value }) => withCoordinate(sofar, stem, axis, value),
    changes.length > 0 ? withDefaults(header, axes) : header,
  );
}

function draftImage(struct: Struct, header: Header, isPrimary: boolean): Draft {
  const { element, dims, length, data: pixels } = struct.$pixels as NdArray;
  const { bitpix } = storageFor(element) ?? badRequest(`an image cannot hold ${element.name}`);
  const { size, zero, put } = encoderFor(element)!;
  const data = new Uint8Array(padded(length * size));
  const view = viewOf(data);
  for (let at = 0; at < length; at++) put(view, at * size, pixels[at]);

  const layout: Entry[] = [
    ['BITPIX', BigInt(bitpix)],
    ['NAXIS', BigInt(dims.length)],
    ...dims.toReversed().map((count, at): Entry => [`NAXIS${at + 1}`, BigInt(count)]),
  ];
  if (isPrimary) layout.push(['EXTEND', true]);
  else layout.push(['PCOUNT', 0n], ['GCOUNT', 1n]);
  if (zero !== 0) layout.push(['BSCALE', 1n], ['BZERO', BigInt(zero)]);
  const blank = header.text('BLANK') ?? '';
  const isSame =
    header.numberIfAny('BITPIX') === bitpix && (header.numberIfAny('BZERO') ?? 0) === zero;
  if (isSame && bitpix > 0 && /^[-+]?\d+$/.test(blank)) layout.push(['BLANK', BigInt(blank)]);
  return {
    layout,
    header: withCoordinates(withoutLayout(header, new Map()), struct, dims.length),
    data,
  };
}

function cardValue(name: string, value: Value): CardValue {
  if (typeof value === 'string') return value;
  const type = typeOf(value);
  if (!type.rank) badRequest(`the field ${name} holds ${type.name}, which FITS has no form for`);
  const raw = unbox(value);
  if (type === CHAR && (raw === 0 || raw === 1)) return raw === 1;
  return isFloating(type) ? raw : BigInt(raw);
}

/** Numbers and strings among the fields become keywords, unless their names start with `_`. */
function withScalars(header: Header, struct: Struct): Header {
  for (const name of fieldNames(struct)) {
    const value = struct[`$${name}`]!;
    if (name.startsWith('_') || value === null || value instanceof NdArray) continue;
    const keyword = name.toUpperCase();
    if (isOfLayout(keyword)) {
      badRequest(`the field ${name} would be ${keyword}, which FITS keeps for the data's layout`);
    }
    if (/^(COMMENT|HISTORY)$/.test(keyword)) {
      const lines = asString(value).match(/.{1,72}/g) ?? [];
      header = new Header([...header.cards, ...lines.map((line) => `${keyword} ${line}`)]);
    } else header = header.with(keyword, cardValue(name, value));
  }
  return header;
}

function headerText(entries: Entry[], { cards: others }: Header): string {
  const cards = [...entries.flatMap((entry) => cardsFor(...entry)), ...others];
  const has = (start: string): boolean => cards.some((card) => card.startsWith(start));
  if (has('CONTINUE') && !has('LONGSTRN')) cards.push(...cardsFor('LONGSTRN', 'OGIP 1.0'));
  const long = cards.find((card) => card.trimEnd().length > CARD);
  if (long) badRequest(`the card ${quoted(long)} is longer than ${CARD} characters`);
  // Files are found with other characters in their comments, and these must not stop a copy.
  const text = [...cards, 'END']
    .map((card) => (isPrintable(card) ? card : card.replace(/[^ -~]/g, '?')).trimEnd().padEnd(CARD))
    .join('');
  return text.padEnd(padded(text.length));
}

function piecesOf(item: Value, isFirst: boolean, name?: string): (string | Uint8Array)[] {
  if (!isStruct(item) && !(item instanceof NdArray)) {
    badRequest(`it needs a structure or an array, not ${typeOf(item).name}`);
  }
  const struct = isStruct(item) ? item : structOf({ pixels: item });
  const former = new Header(cardsOf(struct));
  const extension = isImage(struct) ? 'IMAGE' : 'BINTABLE';
  const isPrimary = isFirst && extension === 'IMAGE';
  const draft =
    extension === 'IMAGE'
      ? draftImage(struct, former, isPrimary)
      : draftTable(columnsOf(struct), former);
  let header = withScalars(draft.header, struct);
  if (name) {
    header = header
      .renamed((each) => (each === 'HDUNAME' ? undefined : each))
      .with('EXTNAME', name);
  }
  const start: Entry = isPrimary ? ['SIMPLE', true] : ['XTENSION', extension];
  const pieces = [headerText([start, ...draft.layout], header), draft.data];
  if (isPrimary || !isFirst) return pieces;
  const empty = Object.entries({ SIMPLE: true, BITPIX: 8n, NAXIS: 0n, EXTEND: true });
  return [headerText(empty, new Header([])), ...pieces];
}

/** Each structure or array is a block. The file's name may come first or last. */
export function writeFits(qualifiers: Qualifiers, operands: Value[]): number {
  const at = typeof operands[0] === 'string' ? 0 : operands.length - 1;
  const path = operands[at];
  if (typeof path !== 'string' || operands.length < 2) raise(USAGE_ERROR, USAGE);
  const names = qualifiers?.$extname ? valuesOf(asArray(qualifiers.$extname)).map(asString) : [];
  reporting(`writefits: ${path}`, () => {
    const items = operands.toSpliced(at, 1);
    saveFile(
      path,
      items.flatMap((item, index) => piecesOf(item, index === 0, names[index])),
    );
  });
  return 0;
}
