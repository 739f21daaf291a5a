/**
 * `node.ts` for engines whose zlib gives promises: zlib's format (RFC 1950) and gzip's (RFC 1952). It does only whole
 * buffers at one level, and so is under a third of the size of pako.
 */
import { checkTransient, longestTransient } from '#limits';
import { joinedBytes, type Gunzipped } from './buffers.ts';
import { deflated } from './deflater.ts';
import { Inflater } from './inflater.ts';

const ADLER_MODULUS = 65521;
const ZLIB_HEADER = [0x78, 0x9c];
const HAS_DICTIONARY = 0x20;

/** The mark, the method, no flags, no time, and Unix. */
const GZIP_HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3];
const HAS_HEADER_SUM = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;

const littleEndian = (word: number): number[] =>
  [0, 8, 16, 24].map((shift) => (word >>> shift) & 0xff);

const isAt = (bytes: Uint8Array, start: number, expected: number[]): boolean =>
  expected.every((byte, at) => bytes[start + at] === byte);

function zlibTrailer(bytes: Uint8Array): number[] {
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length; at++) {
    low = (low + bytes[at]) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  return littleEndian((high << 16) | low).reverse();
}

let crcTable: Int32Array | undefined;

function gzipTrailer(bytes: Uint8Array): number[] {
  const table = (crcTable ??= new Int32Array(256).map((_, word) => {
    for (let bit = 0; bit < 8; bit++) word = (word >>> 1) ^ (word & 1 ? 0xedb88320 : 0);
    return word;
  }));
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 0xff];
  return [...littleEndian(~crc), ...littleEndian(bytes.length)];
}

export const deflate = (bytes: Uint8Array): Uint8Array =>
  deflated(ZLIB_HEADER, bytes, zlibTrailer(bytes));

export function gzip(pieces: Uint8Array[]): Uint8Array {
  const bytes = joinedBytes(pieces);
  return deflated(GZIP_HEADER, bytes, gzipTrailer(bytes));
}

function afterZlibHeader(packed: Uint8Array, most: number): Inflater | undefined {
  const [method, flags] = packed;
  const isValid =
    (method & 0x8f) === 8 && (method * 256 + flags) % 31 === 0 && !(flags & HAS_DICTIONARY);
  const inflater = new Inflater(packed, most);
  inflater.at = ZLIB_HEADER.length;
  return isValid ? inflater : undefined;
}

/** A whole stream, in a buffer of its own. Undefined if it is cut short or damaged. */
export function inflateAtMost(packed: Uint8Array, most: number): Uint8Array | undefined {
  const inflater = afterZlibHeader(packed, Math.min(longestTransient(), most));
  if (!inflater) return undefined;
  const isWhole = inflater.readStream() === 'whole';
  checkTransient(inflater.size);
  const bytes = inflater.bytesFrom(0);
  return isWhole && isAt(packed, inflater.at, zlibTrailer(bytes)) ? bytes.slice() : undefined;
}

export function inflateStart(packed: Uint8Array, size: number): Uint8Array | undefined {
  const inflater = afterZlibHeader(packed, size);
  if (!inflater || inflater.readStream() === 'damaged') return undefined;
  return inflater.bytesFrom(0).subarray(0, size);
}

/** Gives the place after a member's header, or Infinity if there is none at `start`. */
function afterGzipHeader(packed: Uint8Array, start: number): number {
  if (!isAt(packed, start, GZIP_HEADER.slice(0, 3))) return Infinity;
  const flags = packed[start + 3];
  let at = start + GZIP_HEADER.length;
  if (flags & HAS_EXTRA) at += 2 + (packed[at] | (packed[at + 1] << 8));
  for (const flag of [HAS_NAME, HAS_COMMENT]) {
    if (flags & flag) at = packed.indexOf(0, at) + 1 || Infinity;
  }
  return flags & HAS_HEADER_SUM ? at + 2 : at;
}

export function gunzipAtMost(packed: Uint8Array, most: number): Gunzipped {
  const inflater = new Inflater(packed, Math.min(longestTransient(), most));
  do {
    const start = inflater.size;
    inflater.at = afterGzipHeader(packed, inflater.at);
    if (inflater.at >= packed.length) return 'damaged';
    const ending = inflater.readStream();
    checkTransient(inflater.size);
    if (ending !== 'whole') return ending === 'too large' ? ending : 'damaged';
    const trailer = gzipTrailer(inflater.bytesFrom(start));
    if (!isAt(packed, inflater.at, trailer)) return 'damaged';
    inflater.at += trailer.length;
  } while (inflater.at < packed.length);
  return inflater.bytesFrom(0).slice();
}
