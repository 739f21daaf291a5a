/** The structures that scripts are given, and that they give back to be written. */
import {
  arrayOf,
  arrayOfElements,
  asArray,
  asString,
  baseName,
  currentDirectory,
  DOUBLE,
  fieldNames,
  isAbsolute,
  NdArray,
  STRING,
  structOf,
  valuesOf,
  type Struct,
  type Value,
} from '../../../runtime/slang/index.ts';
import type { Column, Table } from './dataset.ts';
import { COORDINATES, coordinateOf } from './fits/coordinates.ts';
import type { Image } from './fits/image.ts';
import { isSet } from './settings.ts';

export const FILE_TYPES = {
  text: 1,
  rdb: 2,
  'ASCII table': 3,
  'binary table': 4,
  pha: 7,
  arf: 9,
  rmf: 10,
  image: 11,
};

export interface Origin {
  path: string;
  filter: string;
  type: keyof typeof FILE_TYPES;
  /** A FITS header's cards, or the lines above a text table. */
  header: string[];
}

/** A FITS header stays with its structure, out of sight, for `writefits` to carry over. */
const CARDS = 'cards';
type Result = Struct & { [CARDS]?: string[] };

function folderOf(path: string): string {
  const whole = isAbsolute(path) ? path : (currentDirectory() ?? './') + path;
  return whole.slice(0, whole.lastIndexOf('/') + 1).replace(/\/(\.?\/)+/g, '/');
}

function described({ path, filter, type, header }: Origin): Struct {
  const struct = structOf({
    _filename: baseName(path),
    _path: folderOf(path),
    _filter: filter || null,
    _filetype: FILE_TYPES[type],
  });
  const isText = type === 'text' || type === 'rdb';
  if (isSet('readheader')) struct.$_header = arrayOfElements(STRING, header.slice());
  else if (isText) struct.$_header = null;
  return isText ? struct : Object.defineProperty(struct, CARDS, { value: header });
}

/** Another name for a field, which is not listed among the fields. */
export function addAlias(struct: Struct, alias: string, name: string): void {
  if (Object.hasOwn(struct, `$${alias}`)) return;
  Object.defineProperty(struct, `$${alias}`, {
    configurable: true,
    get(this: Struct) {
      return this[`$${name}`];
    },
    set(this: Struct, value: Value) {
      this[`$${name}`] = value;
    },
  });
}

const asIdentifier = (name: string): string => name.replace(/\W/g, '_').replace(/^\d/, '_$&');

/** FITS ignores case in names, so a column answers to its name in either. */
export function tableResult(origin: Origin, { rows, columns }: Table): Struct {
  const struct = described(origin);
  struct.$_ncols = columns.length;
  struct.$_nrows = rows;
  const names = columns.map(({ name, values }, at) => {
    if (isSet('caseinsen')) name = name.toLowerCase();
    while (name === '_header' || struct[`$${name}`] !== undefined) name += `_${at + 1}`;
    struct[`$${name}`] = values;
    return name;
  });
  columns.forEach(({ name, alias }, at) => {
    if (!alias && origin.type === 'text') return;
    const plain = asIdentifier(alias || name);
    for (const each of [plain, plain.toLowerCase(), plain.toUpperCase()]) {
      addAlias(struct, each, names[at]);
    }
  });
  return struct;
}

export function imageResult(origin: Omit<Origin, 'header'>, { pixels, header }: Image): Struct {
  const struct = described({ ...origin, header: header.cards });
  struct.$_naxes = pixels.dims.length;
  struct.$pixels = pixels;
  for (const [field, stem] of COORDINATES) {
    const values = pixels.dims.map((_, at) => coordinateOf(header, stem, at + 1));
    struct[`$${field}`] = arrayOf(DOUBLE, values);
  }
  return struct;
}

/** The arrays among a structure's fields. Catalogues have columns such as `_RAJ2000`. */
export function columnsOf(struct: Struct): Column[] {
  return fieldNames(struct).flatMap((name) => {
    const values = struct[`$${name}`];
    return values instanceof NdArray && name !== '_header' ? [{ name, values }] : [];
  });
}

/** The FITS header that goes with a structure, if any does. */
export function cardsOf(struct: Result): string[] {
  const { $_header: given, $_filetype: type } = struct;
  if (type === FILE_TYPES.text || type === FILE_TYPES.rdb) return [];
  return given ? valuesOf(asArray(given)).map(asString) : (struct[CARDS] ?? []);
}
