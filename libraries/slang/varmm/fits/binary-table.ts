/** The columns of a BINTABLE extension. */
import {
  ARRAY,
  CHAR,
  COMPLEX,
  Complex,
  LIMIT_EXCEEDED,
  newArray,
  STRING,
  UCHAR,
  type DataType,
  type NdArray,
  type Raw,
} from '../../../../runtime/slang/index.ts';
import { badData, fault, quoted } from '../faults.ts';
import type { Source } from '../source.ts';
import type { Block } from './blocks.ts';
import {
  blankAsRead,
  encodingOf,
  NumberDecoder,
  storageCalled,
  viewOf,
  type Runs,
} from './encodings.ts';
import type { Header } from './header.ts';
import { stringAt, tableOf, type Codec, type FitsTable } from './table.ts';

/** One of the types that a letter of TFORM stands for. */
interface Item {
  type: DataType;
  /** In bytes. */
  size: number;
  blank?: Raw | undefined;
  decode(runs: Runs, into: NdArray, to: number): void;
}

const FORMAT = /^(\d*)([PQ]?)([LXBIJKAEDCM])(.*)$/;
const [TRUE, FALSE] = [84, 70];
/** Rows may share a part of the heap, so its size is no bound on theirs. */
const MOST_HEAP_USES = 1000;

function itemOf(type: DataType, size: number, read: (view: DataView, at: number) => unknown): Item {
  function decode({ view, offsets, shift, width }: Runs, { data }: NdArray, to: number): void {
    for (let run = 0; run < offsets.length; run++) {
      for (let at = 0; at < width; at++) {
        data[to++] = read(view, offsets[run] + shift + at * size) as Raw;
      }
    }
  }
  return { type, size, decode };
}

const stringItem = (length: number): Item =>
  itemOf(STRING, length, (view, at) => stringAt(view, at, length));

function logicalAt(view: DataView, at: number): number {
  const byte = view.getUint8(at);
  return byte === TRUE ? 1 : byte === FALSE ? 0 : -1;
}

function itemFor(letter: string, header: Header, number: number, wantsNaN: boolean): Item {
  if (letter === 'L') return { ...itemOf(CHAR, 1, logicalAt), blank: -1 };
  if (letter === 'X') return itemOf(UCHAR, 1, (view, at) => view.getUint8(at));
  if (letter === 'A') return stringItem(1);
  const keywords = ['TSCAL', 'TZERO', 'TNULL'].map((stem) => stem + number);
  const storage = storageCalled({ C: 'E', M: 'D' }[letter] ?? letter)!;
  const encoding = encodingOf(storage, header, keywords, wantsNaN);
  const { size } = storage;
  if (storage.letter === letter) {
    const decoder = new NumberDecoder(encoding);
    const decode = decoder.decode.bind(decoder);
    return { type: encoding.type, size, blank: blankAsRead(encoding), decode };
  }
  // To add a negative zero changes nothing, not even the sign of a zero.
  const zero = encoding.zero || -0;
  const part = (view: DataView, at: number): number =>
    (size === 4 ? view.getFloat32(at) : view.getFloat64(at)) * encoding.scale;
  return itemOf(
    COMPLEX,
    2 * size,
    (view, at) => new Complex(part(view, at) + zero, part(view, at + size)),
  );
}

const product = (dims: number[]): number => dims.reduce((a, b) => a * b, 1);

/** The slowest first, as S-Lang has them. */
function declaredShape(header: Header, number: number, repeat = Infinity): number[] | undefined {
  const text = header.text(`TDIM${number}`)?.replaceAll(' ', '');
  if (!text || repeat === 0) return undefined;
  const dims = /^\(\d+(,\d+)*\)$/.test(text) && text.slice(1, -1).split(',').map(Number);
  // Where every row's array is empty, a writer may say so.
  if (dims && dims.includes(0) && repeat === Infinity) return undefined;
  if (dims && product(dims) <= repeat && !dims.includes(0)) return dims.reverse();
  const wanted = repeat === Infinity ? 'no shape' : `no shape for ${repeat} elements`;
  return badData(`TDIM${number} is ${quoted(text)}, which is ${wanted}`);
}

function fixedCodec(item: Item, shape: number[], shift: number): Codec {
  const width = product(shape);
  return {
    type: item.type,
    blank: item.blank,
    shape,
    decode: ({ view, offsets, done }, into) =>
      item.decode({ view, offsets, shift, width }, into, done * width),
  };
}

/** `40A10` is four strings, and so is `40A` with the shape `(10,4)`. */
function stringCodec(
  repeat: number,
  suffix: string,
  shape: number[] | undefined,
  shift: number,
): Codec {
  const part = /^\d+$/.test(suffix) ? Number(suffix) : 0;
  shape ??= part > 0 && part < repeat && repeat % part === 0 ? [repeat / part, part] : [repeat];
  return fixedCodec(stringItem(shape.at(-1)!), shape.slice(0, -1), shift);
}

/**
 * The slowest axis is as long as a row's elements make it, as astropy has it. Where they make no
 * whole number of steps, the standard has those past the declared shape as fill.
 */
function shapeOfRow(count: number, declared: number[] | undefined): number[] | undefined {
  if (!declared || count === 0) return [count];
  const inner = declared.slice(1);
  if (count % product(inner) === 0) return [count / product(inner), ...inner];
  return count > product(declared) ? declared : undefined;
}

/** Each row has a count and an offset into the heap, of `word` bytes each. */
function heapCodec(
  item: Item,
  letter: string,
  declared: number[] | undefined,
  word: number,
  shift: number,
  readHeap: () => DataView,
): Codec {
  const wordAt = (view: DataView, at: number): number =>
    word === 4 ? view.getUint32(at) : Number(view.getBigUint64(at));
  const isString = letter === 'A' && (declared?.length ?? 1) === 1;
  let used = 0;
  return {
    type: isString ? STRING : ARRAY,
    shape: [],
    decode({ view, offsets, done, rowNumber }, into) {
      const heap = readHeap();
      offsets.forEach((offset, index) => {
        const count = wordAt(view, offset + shift);
        const start = count && wordAt(view, offset + shift + word);
        const width = letter === 'X' ? Math.ceil(count / 8) : count;
        if (start + width * item.size > heap.byteLength) {
          badData(
            `row ${rowNumber(index)} claims ${count} elements at byte ${start} of the heap, ` +
              `which has only ${heap.byteLength}`,
          );
        }
        if ((used += width * item.size) > Math.max(2 ** 26, heap.byteLength * MOST_HEAP_USES)) {
          fault(LIMIT_EXCEEDED, `its rows use the heap more than ${MOST_HEAP_USES} times over`);
        }
        if (isString) {
          into.data[done + index] = stringAt(heap, start, count);
          return;
        }
        const shape =
          shapeOfRow(width, declared) ??
          badData(`row ${rowNumber(index)} has ${count} elements, which do not fit its TDIM`);
        const element = letter === 'A' && count > 0 ? stringItem(shape.pop()!) : item;
        const array = (into.data[done + index] = newArray(element.type, shape));
        element.decode({ view: heap, offsets: [start], shift: 0, width: array.length }, array, 0);
      });
    },
  };
}

function heapOf(source: Source, { header, axes, start, size }: Block): DataView {
  const rowsSize = axes[0] * axes[1];
  const offset = header.count('THEAP', 0, size) || rowsSize;
  if (offset < rowsSize) badData(`THEAP is ${offset}, which is inside the rows`);
  return viewOf(source.bytes(start + offset, size - offset));
}

export function binaryTable(source: Source, block: Block, wantsNaN: boolean): FitsTable {
  const { header, axes } = block;
  let heap: DataView | undefined;
  let width = 0;
  const table = tableOf(source, block, (number, format) => {
    const [, digits, pointer, letter, suffix] =
      FORMAT.exec(format) ?? badData(`TFORM${number} is ${quoted(format)}, which is no format`);
    const repeat = digits ? Number(digits) : 1;
    const item = itemFor(letter, header, number, wantsNaN);
    const shift = width;
    if (pointer && repeat > 0) {
      if (repeat > 1) badData(`TFORM${number} is ${quoted(format)}, but may have only one array`);
      const word = pointer === 'P' ? 4 : 8;
      width += 2 * word;
      const declared = letter === 'X' ? undefined : declaredShape(header, number);
      const readHeap = (): DataView => (heap ??= heapOf(source, block));
      return heapCodec(item, letter, declared, word, shift, readHeap);
    }
    const count = letter === 'X' ? Math.ceil(repeat / 8) : repeat;
    width += count * item.size;
    const shape = letter === 'X' ? undefined : declaredShape(header, number, repeat);
    if (letter === 'A') return stringCodec(repeat, suffix, shape, shift);
    const codec = fixedCodec(item, shape ?? (count === 1 ? [] : [count]), shift);
    return { ...codec, isBits: letter === 'X', isLogical: letter === 'L' };
  });
  if (width !== axes[0]) badData(`NAXIS1 is ${axes[0]}, but the columns take ${width} bytes a row`);
  return table;
}
