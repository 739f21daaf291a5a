/** `[bin x=3900:4300:4,y=3900:4300:4]`: counting a table's rows in the pixels of an image. */
import { INT, isFloating, newArray, type NdArray } from '../../../../runtime/slang/index.ts';
import { badRequest, quoted } from '../faults.ts';
import { withoutAxes } from '../fits/coordinates.ts';
import type { Header } from '../fits/header.ts';
import type { Image } from '../fits/image.ts';
import { withoutLayout } from '../fits/keywords.ts';
import { readColumns, type FitsColumn, type FitsTable, type Selection } from '../fits/table.ts';
import { NumberScanner } from '../text/numbers.ts';
import { checkScalar, columnsCalled } from './rows.ts';

interface Axis {
  /** The edges of the first and the last pixel. */
  low: number;
  high: number;
  step: number;
  count: number;
}

const MOST_PIXELS = 2 ** 28;

function numberIn(text: string): number {
  const scanner = new NumberScanner();
  const isNumber = scanner.scan(text) && isFinite(scanner.value);
  return isNumber ? scanner.value : badRequest(`${quoted(text)} is not a number`);
}

/** `low:high:step`, or only the step; `#n` for the step asks for that many pixels. */
function axisOf(written: string, column: FitsColumn, header: Header): Axis {
  const parts = written.split(':').map((part) => part.trim());
  if (parts.length > 3) badRequest(`${quoted(written)} is not low:high:step`);
  const [lowText, highText, stepText = ''] = parts.length === 1 ? ['', '', parts[0]] : parts;
  const bound = (text: string, stem: string): number =>
    text
      ? numberIn(text)
      : (header.numberIfAny(stem + column.number) ??
        badRequest(`the header has no ${stem} for ${column.name}, so give its range`));
  const margin = isFloating(column.type) ? 0 : 0.5;
  const [low, high] = [bound(lowText, 'TLMIN') - margin, bound(highText, 'TLMAX') + margin];
  const step = stepText.startsWith('#')
    ? (high - low) / numberIn(stepText.slice(1))
    : numberIn(stepText || '1');
  if (!(low < high && step > 0 && isFinite(step))) {
    badRequest(`${column.name}=${written} gives no pixels`);
  }
  // A quotient that is whole but for rounding must not gain a pixel.
  return { low, high, step, count: Math.ceil(((high - low) / step) * (1 - 1e-12)) };
}

function countRows(pixels: NdArray, axes: Axis[], columns: FitsColumn[], values: NdArray[]): void {
  const counts = pixels.numbers();
  for (let row = 0; row < values[0].length; row++) {
    let pixel = 0;
    for (let at = axes.length - 1; at >= 0; at--) {
      const { low, high, step, count } = axes[at];
      const value = Number(values[at].data[row]);
      const isInside = value >= low && value < high && value !== columns[at].blank;
      pixel = isInside
        ? pixel * count + Math.min(count - 1, Math.floor((value - low) / step))
        : NaN;
    }
    if (pixel === pixel) counts[pixel]++;
  }
}

export function binRows(table: FitsTable, selection: Selection, text: string): Image {
  const wanted = text.split(',').flatMap((part) => {
    const [, name, range] = /^([^=]*)=?(.*)$/s.exec(part)!;
    return columnsCalled(table, name.trim()).map((column) => ({ column, range }));
  });
  const columns = wanted.map(({ column }) => checkScalar(column, false));
  const axes = wanted.map(({ column, range }) => axisOf(range, column, table.block.header));
  const dims = axes.map(({ count }) => count).reverse();
  if (dims.reduce((a, b) => a * b) > MOST_PIXELS) {
    badRequest(`an image of ${dims.join(' by ')} has more than ${MOST_PIXELS} pixels`);
  }
  const pixels = newArray(INT, dims);
  countRows(pixels, axes, columns, readColumns(table, columns, selection));
  const header = axes.reduce(
    (sofar, { low, step }, at) =>
      sofar
        .with(`CTYPE${at + 1}`, columns[at].name)
        .with(`CRPIX${at + 1}`, 1)
        .with(`CRVAL${at + 1}`, low + step / 2)
        .with(`CDELT${at + 1}`, step),
    withoutAxes(withoutLayout(table.block.header, new Map())),
  );
  return { pixels, header };
}
