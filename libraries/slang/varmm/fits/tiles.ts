/** A tile-compressed image, as fpack writes it: a binary table with a row for each tile. */
import { ARRAY, LIMIT_EXCEEDED, UCHAR, type NdArray } from '../../../../runtime/slang/index.ts';
import { findColumn } from '../dataset.ts';
import { badData, fault, quoted, unsupported, within } from '../faults.ts';
import { gunzip } from '../gzip.ts';
import { inMemory, type Source } from '../source.ts';
import { binaryTable } from './binary-table.ts';
import { blockOf, type Block } from './blocks.ts';
import { putterFor } from './encoders.ts';
import { viewOf } from './encodings.ts';
import type { Header } from './header.ts';
import { offsetIn, placesOf } from './image.ts';
import { decodeRice } from './rice.ts';
import { readColumns } from './table.ts';

const MOST_BYTES = 2 ** 31 - 1;
const METHODS = ['RICE_1', 'RICE_ONE', 'GZIP_1', 'GZIP_2', 'NOCOMPRESS'];
const OF_TABLE = /^(BITPIX|NAXIS\d*|PCOUNT|GCOUNT|TFIELDS|THEAP|T(TYPE|FORM)\d+|XTENSION)$/;
const OF_COMPRESSION =
  /^Z(IMAGE|CMPTYPE|TILE\d+|NAME\d+|VAL\d+|MASKCMP|QUANTIZ|DITHER0|SIMPLE|TENSION|EXTEND|BLOCKED|[PG]COUNT|HECKSUM|DATASUM|SCALE|ZERO|BLANK)$/;
const [RANDOMS, RANDOM_STARTS] = [10_000, 500];
/** What SUBTRACTIVE_DITHER_2 stores for a pixel that is exactly zero. */
const EXACT_ZERO = -2147483646;

/** The header that the image had before it was compressed. */
function imageHeader(header: Header): Header {
  const restored = header.renamed((keyword) => {
    if (/^Z(BITPIX|NAXIS\d*)$/.test(keyword)) return keyword.slice(1);
    return OF_TABLE.test(keyword) || OF_COMPRESSION.test(keyword) ? undefined : keyword;
  });
  const blank = header.numberIfAny('ZBLANK');
  const isInteger = blank !== undefined && Number.isInteger(blank) && restored.number('BITPIX') > 0;
  return isInteger ? restored.with('BLANK', BigInt(blank)) : restored;
}

function parameterOf(header: Header, name: string, otherwise: number): number {
  for (let number = 1; header.text(`ZNAME${number}`); number++) {
    if (header.text(`ZNAME${number}`)!.toUpperCase() === name) return header.count(`ZVAL${number}`);
  }
  return otherwise;
}

/** The standard fixes these, so that a reader can subtract what the writer added. */
function ditherValues(): Float32Array {
  let seed = 1;
  return new Float32Array(RANDOMS).map(() => (seed = (seed * 16807) % 2147483647) / 2147483647);
}

/** GZIP_2 stores every pixel's first byte, then every second byte, and so on. */
function unshuffled(bytes: Uint8Array, count: number): Uint8Array {
  const size = bytes.length / count;
  return bytes.map((_, at) => bytes[(at % size) * count + Math.floor(at / size)]);
}

class Tiles {
  private readonly header: Header;
  private readonly method: string;
  private readonly columns = new Map<string, NdArray>();
  private randoms: Float32Array | undefined;

  constructor(
    source: Source,
    block: Block,
    private readonly bitpix: number,
  ) {
    this.header = block.header;
    this.method = this.header.text('ZCMPTYPE') ?? '';
    if (!METHODS.includes(this.method)) {
      unsupported(
        `the compression ${quoted(this.method)} is not supported; unpack it with funpack`,
      );
    }
    const table = binaryTable(source, block, false);
    for (const name of ['COMPRESSED_DATA', 'GZIP_COMPRESSED_DATA', 'ZSCALE', 'ZZERO', 'ZBLANK']) {
      const column = findColumn(table.columns, name);
      if (!column) continue;
      this.columns.set(name, readColumns(table, [column], { first: 0, count: table.rows })[0]);
    }
  }

  /** A tile's pixels, as they would be stored without compression. */
  read(tile: number, count: number): Uint8Array {
    const size = Math.abs(this.bitpix) / 8;
    const packed = this.bytesOf('COMPRESSED_DATA', tile);
    // A tile of reals that could not be quantized is kept as it is.
    const whole = packed ? undefined : this.bytesOf('GZIP_COMPRESSED_DATA', tile);
    if (whole) return this.checked(gunzip(whole), count, [size]);
    if (!packed) return badData('it has no compressed data');
    const isQuantized = this.bitpix < 0 && this.numberOf('ZSCALE', tile) !== undefined;
    let values: ArrayLike<number>;
    if (this.method.startsWith('RICE')) {
      const { header } = this;
      const sizes = [parameterOf(header, 'BYTEPIX', 4), parameterOf(header, 'BLOCKSIZE', 32)];
      values = decodeRice(packed, count, sizes[0], sizes[1]);
    } else {
      // Some writers widen short integers to four bytes.
      const sizes = isQuantized ? [4] : this.bitpix > 0 && size < 4 ? [size, 4] : [size];
      let bytes = this.checked(
        this.method === 'NOCOMPRESS' ? packed : gunzip(packed),
        count,
        sizes,
      );
      if (this.method === 'GZIP_2') bytes = unshuffled(bytes, count);
      if (!isQuantized && bytes.length === count * size) return bytes;
      const view = viewOf(bytes);
      values = new Int32Array(count).map((_, at) => view.getInt32(at * 4));
    }
    if (isQuantized) values = this.restored(values, tile);
    const stored = new Uint8Array(count * size);
    const [view, put] = [viewOf(stored), putterFor(this.bitpix, 0)];
    for (let at = 0; at < count; at++) put(view, at * size, values[at]);
    return stored;
  }

  private checked(bytes: Uint8Array, count: number, sizes: number[]): Uint8Array {
    const fits = sizes.includes(bytes.length / count);
    return fits ? bytes : badData(`it has ${bytes.length} bytes for ${count} pixels`);
  }

  private bytesOf(name: string, tile: number): Uint8Array | undefined {
    const column = this.columns.get(name);
    const array = column?.element === ARRAY ? (column.data[tile] as NdArray) : undefined;
    return array?.element === UCHAR && array.length > 0 ? (array.data as Uint8Array) : undefined;
  }

  private numberOf(name: string, tile: number): number | undefined {
    const column = this.columns.get(name);
    return column?.element.rank ? Number(column.data[tile]) : this.header.numberIfAny(name);
  }

  /** The reals that were quantized to these integers. */
  private restored(integers: ArrayLike<number>, tile: number): Float64Array {
    const [scale = 1, zero = 0, blank] = ['ZSCALE', 'ZZERO', 'ZBLANK'].map((name) =>
      this.numberOf(name, tile),
    );
    const kind = this.header.text('ZQUANTIZ') ?? '';
    const randoms = kind.startsWith('SUBTRACTIVE') ? (this.randoms ??= ditherValues()) : undefined;
    const keepsZeros = kind === 'SUBTRACTIVE_DITHER_2';
    let start = tile + this.header.count('ZDITHER0', 1) + RANDOMS - 1;
    let next = RANDOMS;
    return new Float64Array(integers.length).map((_, at) => {
      if (randoms && next === RANDOMS) {
        next = Math.floor(randoms[start++ % RANDOMS] * RANDOM_STARTS);
      }
      const dither = randoms ? randoms[next++] : 0.5;
      if (integers[at] === blank) return NaN;
      return keepsZeros && integers[at] === EXACT_ZERO
        ? 0
        : (integers[at] - dither + 0.5) * scale + zero;
    });
  }
}

/** Gives the image as a block of a file in memory. */
export function unpackImage(source: Source, packed: Block): [Source, Block] {
  const { header, number, name } = packed;
  // As the first block of a file it needs no XTENSION.
  const block = { ...blockOf(imageHeader(header), 1, name, 0), number };
  const { axes } = block;
  if (block.size > MOST_BYTES) fault(LIMIT_EXCEEDED, 'it unpacks to more than 2 GB');
  const sides = axes.map((length, at) => header.count(`ZTILE${at + 1}`, at === 0 ? length : 1));
  const grid = axes.map((length, at) => Math.ceil(length / sides[at]));
  const count = block.size && grid.reduce((a, b) => a * b);
  if (count !== packed.axes[1]) {
    badData(`the image needs ${count} tiles, but the table has ${packed.axes[1] ?? 0}`);
  }
  const bitpix = block.header.number('BITPIX');
  const size = Math.abs(bitpix) / 8;
  const tiles = new Tiles(source, packed, bitpix);
  const image = new Uint8Array(block.size);
  for (let tile = 0; tile < count; tile++) {
    const section = placesOf(tile, grid).map((place, at) => ({
      first: place * sides[at],
      count: Math.min(sides[at], axes[at] - place * sides[at]),
    }));
    const pixels = section.reduce((product, side) => product * side.count, 1);
    const bytes = within(`tile ${tile + 1}`, () => tiles.read(tile, pixels));
    for (let done = 0; done < pixels; done += section[0].count) {
      const row = bytes.subarray(done * size, (done + section[0].count) * size);
      image.set(row, offsetIn(axes, section, done) * size);
    }
  }
  return [inMemory(image), block];
}
