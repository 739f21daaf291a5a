/** The tables of X-ray spectroscopy, as OGIP defines them: spectra, effective areas and responses. */
import {
  boxDouble,
  DOUBLE,
  newArray,
  type Struct,
  type Value,
} from '../../../runtime/slang/index.ts';
import { findColumn } from './dataset.ts';
import { isTable, type Block } from './fits/blocks.ts';
import type { Header } from './fits/header.ts';
import { addAlias, columnsOf } from './results.ts';

export type Product = 'pha' | 'arf' | 'rmf';

/** For each, what its block or its class is called, and a column that it must have. */
const SIGNS: [Product, RegExp, string][] = [
  ['pha', /^SPECTRUM$/i, 'CHANNEL'],
  ['arf', /^SPECRESP$/i, 'SPECRESP'],
  ['rmf', /^(SPECRESP |RSP_)?MATRIX$/i, 'MATRIX'],
];

function hasColumn(header: Header, name: string): boolean {
  return header.cards.some(
    (card) => /^TTYPE\d/.test(card) && header.text(card.slice(0, 8).trim())?.toUpperCase() === name,
  );
}

export function productOf(block: Block): Product | undefined {
  const { name, header } = block;
  if (!isTable(block)) return undefined;
  const names = [name, header.text('HDUCLAS1') ?? '', header.text('HDUCLAS2') ?? ''];
  return SIGNS.find(
    ([, pattern, column]) => names.some((each) => pattern.test(each)) && hasColumn(header, column),
  )?.[0];
}

function numberField(header: Header, keyword: string): Value {
  const value = header.numberIfAny(keyword);
  return value === undefined ? null : boxDouble(value);
}

function fileField(header: Header, keyword: string): Value {
  const name = header.text(keyword);
  return name && !/^none$/i.test(name) ? name : null;
}

/** Gives a spectrum `channels` and `counts`, even if the file has only rates. */
function completeSpectrum(struct: Struct, header: Header): void {
  const columns = columnsOf(struct);
  const [channel, rate] = [findColumn(columns, 'CHANNEL'), findColumn(columns, 'RATE')];
  const exposure = header.numberIfAny('EXPOSURE');
  if (channel) addAlias(struct, 'channels', channel.name);
  if (struct.$counts === undefined && rate?.values.element.rank && exposure !== undefined) {
    const counts = (struct.$counts = newArray(DOUBLE, rate.values.dims));
    for (let at = 0; at < counts.length; at++) {
      counts.data[at] = Number(rate.values.data[at]) * exposure;
    }
  }
  struct.$_backscal = numberField(header, 'BACKSCAL');
  struct.$_areascal = numberField(header, 'AREASCAL');
  struct.$_background = fileField(header, 'BACKFILE');
  struct.$_arf = fileField(header, 'ANCRFILE');
  struct.$_response = fileField(header, 'RESPFILE');
}

/** Adds to a table's structure what the header says of it. */
export function completeProduct(product: Product, struct: Struct, header: Header): void {
  if (product !== 'rmf') struct.$_exptime = numberField(header, 'EXPOSURE');
  if (product === 'pha') completeSpectrum(struct, header);
}
