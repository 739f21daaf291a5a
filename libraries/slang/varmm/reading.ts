/** `readfile`, and the functions that read one format. */
import {
  asArray,
  asInt,
  asString,
  isTrue,
  structOf,
  valuesOf,
  type Qualifiers,
  type Struct,
  type Value,
} from '../../../runtime/slang/index.ts';
import type { Request } from './dataset.ts';
import { badData, badRequest, reporting } from './faults.ts';
import { splitName } from './filters/brackets.ts';
import { isFits } from './fits/blocks.ts';
import { readFits, type Wanted } from './fits/reading.ts';
import { tableResult } from './results.ts';
import { withSource, type Source } from './source.ts';
import type { TextOptions } from './text/options.ts';
import { readTextTable } from './text/table.ts';

interface Call extends Request {
  path: string;
  filter: string;
  qualifiers: Qualifiers;
}

type Reader = (qualifiers: Qualifiers, name: string, columns?: Value, skipped?: number) => Struct;

/** A string with commas, or an array of names or of numbers. */
function columnsIn(given: Value | undefined): string[] | undefined {
  if (given === undefined || given === null) return undefined;
  const names = valuesOf(asArray(given))
    .flatMap((each) => (typeof each === 'string' ? each.split(',') : String(asInt(each))))
    .map((name) => name.trim());
  return names.join('') === '' ? undefined : names;
}

function textOptionsIn(qualifiers: Qualifiers): TextOptions {
  const { $delimiter, $decimal, $encoding, $missing } = qualifiers ?? structOf({});
  const [delimiter, point, encoding] = [$delimiter, $decimal, $encoding].map((each) =>
    each === undefined ? undefined : asString(each),
  );
  if (delimiter !== undefined && !/^[^\n\r"]$/.test(delimiter)) {
    badRequest('the qualifier delimiter must be one character');
  }
  if (point !== undefined && (!/^[.,]$/.test(point) || point === delimiter)) {
    badRequest('the qualifier decimal must be "." or ",", and not the delimiter');
  }
  const missing = $missing === undefined ? [] : valuesOf(asArray($missing)).map(asString);
  return { delimiter, point, encoding, missing };
}

function readText(source: Source, call: Call, type: 'text' | 'rdb'): Struct {
  if (isFits(source)) badData('this is a FITS file, so use readfile');
  if (call.filter) {
    badRequest(`filters such as ${call.filter} do not work on text files; use cols and nskip`);
  }
  const options = textOptionsIn(call.qualifiers);
  const table = readTextTable(source, call, { ...options, isRdb: type === 'rdb' });
  return tableResult({ ...call, type, header: table.headings }, table);
}

function readBinary(source: Source, call: Call, wanted: Wanted): Struct {
  const nan = call.qualifiers?.$nan;
  const wantsNaN = nan === undefined ? undefined : nan === null || isTrue(nan);
  return readFits(source, { ...call, wanted, wantsNaN });
}

function reader(title: string, read: (source: Source, call: Call) => Struct): Reader {
  return (qualifiers, name, columns, skipped = 0) => {
    const { path, filter } = splitName(name);
    return reporting(`${title}: ${path}`, () => {
      if (skipped < 0) badRequest(`nskip is ${skipped}, which is negative`);
      const call = { path, filter, qualifiers, columns: columnsIn(columns), skipped };
      return withSource(path, (source) => read(source, call));
    });
  };
}

const fitsReader = (title: string, wanted: Wanted): Reader =>
  reader(title, (source, call) => readBinary(source, call, wanted));

export const readFile = /* @__PURE__ */ reader('readfile', (source, call) =>
  isFits(source)
    ? readBinary(source, call, 'anything')
    : readText(source, call, /\.rdb(\.gz)?$/.test(call.path) ? 'rdb' : 'text'),
);
export const readAscii = /* @__PURE__ */ reader('readascii', (source, call) =>
  readText(source, call, 'text'),
);
export const readRdb = /* @__PURE__ */ reader('readrdb', (source, call) =>
  readText(source, call, 'rdb'),
);
export const readBinaryTable = /* @__PURE__ */ fitsReader('readbintab', 'table');
export const readImage = /* @__PURE__ */ fitsReader('readimage', 'image');
export const readPha = /* @__PURE__ */ fitsReader('readpha', 'pha');
export const readArf = /* @__PURE__ */ fitsReader('readarf', 'arf');
export const readRmf = /* @__PURE__ */ fitsReader('readrmf', 'rmf');
