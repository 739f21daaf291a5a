import { Gunzip, Gzip } from 'fflate/browser';
import { LIMIT_EXCEEDED } from '../../runtime/slang/index.ts';
import { Crc, CRC_32 } from '../chksum/crc.ts';
import { badData, fault } from './faults.ts';

export const GZIP_MARK = '\x1f\x8b';

const MOST_BYTES = 2 ** 31 - 1;
/** Input is given in pieces, so that the limit is met before much more is inflated. */
const PIECE = 0x10000;
const TRAILER = 8;

/** fflate checks no sums, so that is done here for each member. */
export function gunzip(packed: Uint8Array): Uint8Array {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  const pieces: Uint8Array[] = [];
  let [size, crc, isSound] = [0, new Crc(CRC_32), true];
  const endMember = (end: number): void => {
    isSound &&= view.getUint32(end - TRAILER, true) === crc.value();
    crc = new Crc(CRC_32);
  };
  const stream = new Gunzip((piece) => {
    pieces.push(piece);
    size += piece.length;
    crc.update(piece);
  });
  stream.onmember = endMember;
  try {
    for (let at = 0; at < packed.length && size <= MOST_BYTES; at += PIECE) {
      stream.push(packed.subarray(at, at + PIECE), at + PIECE >= packed.length);
    }
    endMember(packed.length);
  } catch {
    isSound = false;
  }
  if (size > MOST_BYTES) fault(LIMIT_EXCEEDED, 'it inflates to more than 2 GB; gunzip it first');
  if (!isSound) badData('the gzip data is truncated or damaged');
  const whole = new Uint8Array(size);
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

export function gzip(pieces: Uint8Array[]): Uint8Array[] {
  const packed: Uint8Array[] = [];
  const stream = new Gzip({ mtime: 0 }, (piece) => packed.push(piece));
  for (const piece of pieces) stream.push(piece);
  stream.push(new Uint8Array(0), true);
  return packed;
}
