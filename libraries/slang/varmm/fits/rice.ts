/** Rice's code, as section 10.4.1 of the FITS standard uses it for tiles of integers. */
import { badData } from '../faults.ts';

/** By a pixel's bytes: the bits in a block's heading, and the heading of a block that is not coded. */
const HEADINGS: Record<number, [bits: number, plain: number] | undefined> = {
  1: [3, 7],
  2: [4, 15],
  4: [5, 26],
};

class BitReader {
  private at = 0;
  /** The bits of the latest byte that have not been taken, and how many they are. */
  private held = 0;
  private count = 0;

  constructor(private readonly bytes: Uint8Array) {}

  take(wanted: number): number {
    let value = 0;
    while (wanted > this.count) {
      value = (value << this.count) | this.held;
      wanted -= this.count;
      this.refill();
    }
    this.count -= wanted;
    value = (value << wanted) | (this.held >> this.count);
    this.held &= (1 << this.count) - 1;
    return value;
  }

  /** Counts the zeros before the next one, and takes that too. */
  takeUnary(): number {
    let zeros = 0;
    for (; this.held === 0; this.refill()) zeros += this.count;
    const length = 32 - Math.clz32(this.held);
    zeros += this.count - length;
    this.count = length - 1;
    this.held ^= 1 << this.count;
    return zeros;
  }

  private refill(): void {
    if (this.at >= this.bytes.length) badData('its code ends before its last pixel');
    this.held = this.bytes[this.at++];
    this.count = 8;
  }
}

/** Each pixel is coded as its difference from the one before, with the sign in the lowest bit. */
export function decodeRice(
  bytes: Uint8Array,
  count: number,
  pixelSize: number,
  blockSize: number,
): Int32Array {
  const [headingBits, plain] = HEADINGS[pixelSize] ?? badData(`BYTEPIX is ${pixelSize}`);
  if (blockSize !== 16 && blockSize !== 32) badData(`BLOCKSIZE is ${blockSize}, not 16 or 32`);
  const bits = new BitReader(bytes);
  const pixels = new Int32Array(count);
  const spare = 32 - 8 * pixelSize;
  let last = bits.take(8 * pixelSize);
  for (let at = 0; at < count;) {
    const heading = bits.take(headingBits);
    for (const end = Math.min(count, at + blockSize); at < end; at++) {
      let folded = 0;
      if (heading === plain) folded = bits.take(8 * pixelSize);
      else if (heading > 0) folded = (bits.takeUnary() << (heading - 1)) | bits.take(heading - 1);
      last = (last + ((folded >>> 1) ^ -(folded & 1))) | 0;
      pixels[at] = pixelSize === 1 ? last & 0xff : (last << spare) >> spare;
    }
  }
  return pixels;
}
