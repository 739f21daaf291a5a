/** A page's own codecs give promises, so these come from libraries. */
import { unzlibSync, zlibSync } from 'fflate';

export { sha1 } from '@noble/hashes/legacy.js';

const ADLER_MODULUS = 65521;

export function deflate(bytes: Uint8Array): Uint8Array {
  return zlibSync(bytes);
}

/** fflate does not check the sum at the end. */
export function inflate(bytes: Uint8Array): Uint8Array | undefined {
  try {
    const inflated = new Uint8Array(unzlibSync(bytes));
    let [low, high] = [1, 0];
    for (const byte of inflated) {
      low = (low + byte) % ADLER_MODULUS;
      high = (high + low) % ADLER_MODULUS;
    }
    const stored = new DataView(bytes.buffer, bytes.byteOffset).getInt32(bytes.length - 4);
    return stored === ((high << 16) | low) ? inflated : undefined;
  } catch {
    return undefined;
  }
}
