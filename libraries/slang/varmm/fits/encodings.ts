/** How FITS stores numbers, in tables and images alike, and how they are read. */
import {
  CHAR,
  DOUBLE,
  FLOAT,
  INT,
  isExact,
  LONG,
  SHORT,
  UCHAR,
  UINT,
  ULONG,
  USHORT,
  type DataType,
  type NdArray,
  type Raw,
} from '../../../../runtime/slang/index.ts';
import { badData, quoted } from '../faults.ts';
import type { Header } from './header.ts';

export interface Storage {
  /** As in TFORM. */
  letter: string;
  bitpix: number;
  size: number;
  type: DataType;
  /** The integer type of the other signedness, and the offset that stands for it. */
  shifted?: { type: DataType; zero: number };
}

const WORD = 2 ** 32;

export const storages = (): Storage[] => [
  { letter: 'B', bitpix: 8, size: 1, type: UCHAR, shifted: { type: CHAR, zero: -128 } },
  { letter: 'I', bitpix: 16, size: 2, type: SHORT, shifted: { type: USHORT, zero: 2 ** 15 } },
  { letter: 'J', bitpix: 32, size: 4, type: INT, shifted: { type: UINT, zero: 2 ** 31 } },
  { letter: 'K', bitpix: 64, size: 8, type: LONG, shifted: { type: ULONG, zero: 2 ** 63 } },
  { letter: 'E', bitpix: -32, size: 4, type: FLOAT },
  { letter: 'D', bitpix: -64, size: 8, type: DOUBLE },
];

export const storageCalled = (letter: string): Storage | undefined =>
  storages().find((each) => each.letter === letter);

export interface Encoding {
  storage: Storage;
  /** Of the array that is read. */
  type: DataType;
  scale: number;
  zero: number;
  /** The stored integer that means no value. It is read as NaN if the type has that. */
  blank: Raw | undefined;
}

const narrowed = (integer: bigint): Raw => (isExact(integer) ? Number(integer) : integer);

function blankIn(header: Header, keyword: string): Raw | undefined {
  const text = header.text(keyword)?.trim();
  if (!text) return undefined;
  const [, digits] =
    /^([-+]?\d+)(\.0*)?$/.exec(text) ?? badData(`${keyword} is ${quoted(text)}, not an integer`);
  return narrowed(BigInt(digits));
}

export function encodingOf(
  storage: Storage,
  header: Header,
  [scaleKeyword, zeroKeyword, blankKeyword]: string[],
  wantsNaN: boolean,
): Encoding {
  const [scale, zero] = [header.number(scaleKeyword, 1), header.number(zeroKeyword, 0)];
  const { shifted } = storage;
  const blank = shifted && blankIn(header, blankKeyword);
  const exact = zero === 0 ? storage.type : zero === shifted?.zero ? shifted.type : DOUBLE;
  const type = scale !== 1 || (wantsNaN && blank !== undefined) ? DOUBLE : exact;
  return { storage, type, scale, zero, blank };
}

/** What a null is read as, in an array of integers. */
export function blankAsRead({ type, blank, zero }: Encoding): Raw | undefined {
  return blank === undefined || type === DOUBLE
    ? undefined
    : narrowed(BigInt(blank) + BigInt(zero));
}

/** Some runs of stored values, each at `shift` past one of the offsets. */
export interface Runs {
  view: DataView;
  offsets: ArrayLike<number>;
  shift: number;
  /** The number of values in each. */
  width: number;
}

function storedAt(view: DataView, at: number, bitpix: number): number {
  switch (bitpix) {
    case 8:
      return view.getUint8(at);
    case 16:
      return view.getInt16(at);
    case 32:
      return view.getInt32(at);
    case -32:
      return view.getFloat32(at);
    default:
      return view.getFloat64(at);
  }
}

function decodeLongs(runs: Runs, encoding: Encoding, { data }: NdArray, to: number): void {
  const { view, offsets, shift, width } = runs;
  const { type, scale, zero, blank } = encoding;
  // To add 2^63 is to flip the sign bit.
  const isUnsigned = type === ULONG;
  for (let run = 0; run < offsets.length; run++) {
    for (let at = offsets[run] + shift, left = width; left > 0; left--, at += 8) {
      const high = view.getInt32(at) + (isUnsigned ? WORD / 2 : 0);
      const low = view.getUint32(at + 4);
      const near = high * WORD + low;
      const value = isExact(near) ? near : (BigInt(high) << 32n) + BigInt(low);
      if (type !== DOUBLE) data[to++] = value;
      else if (value === blank) data[to++] = NaN;
      else data[to++] = scale === 1 ? high * WORD + zero + low : near * scale + zero;
    }
  }
}

const SCRATCH = 0x1000;

/** Values pass through an array of doubles, so that the loop sees only one kind of array. */
export class NumberDecoder {
  private scratch = new Float64Array(0);

  constructor(private readonly encoding: Encoding) {}

  decode(runs: Runs, into: NdArray, to: number): void {
    const { encoding } = this;
    const { bitpix, size } = encoding.storage;
    if (bitpix === 64) return decodeLongs(runs, encoding, into, to);
    const { view, offsets, shift, width } = runs;
    const room = Math.min(SCRATCH, offsets.length * width);
    if (this.scratch.length < room) this.scratch = new Float64Array(room);
    const { scratch } = this;
    let used = 0;
    for (let run = 0; run < offsets.length; run++) {
      for (let at = offsets[run] + shift, left = width; left > 0; left--, at += size) {
        scratch[used++] = storedAt(view, at, bitpix);
        if (used < room) continue;
        this.deliver(used, into, to);
        to += used;
        used = 0;
      }
    }
    if (used > 0) this.deliver(used, into, to);
  }

  private deliver(count: number, into: NdArray, to: number): void {
    const { type, scale, zero, blank } = this.encoding;
    const values = this.scratch.subarray(0, count);
    const missing = type === DOUBLE && blank !== undefined ? Number(blank) : NaN;
    if (scale !== 1 || zero !== 0 || missing === missing) {
      for (let at = 0; at < count; at++) {
        values[at] = values[at] === missing ? NaN : values[at] * scale + zero;
      }
    }
    into.numbers().set(values, to);
  }
}

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
