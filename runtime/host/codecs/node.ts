/** `#codecs` gives SHA-1 and zlib's format. Each result has a buffer of its own. */
import { checkAllocation, longestTransient } from '#limits';
import { MOST_BYTES } from '../../core/sizes.ts';
import { sha1OfShort } from './sha1.ts';

/** To load `node:crypto` takes some milliseconds. */
const LONGEST_HASHED_HERE = 256;

export { deflate } from '../zlib/node.ts';

export function sha1(bytes: Uint8Array): Uint8Array {
  if (bytes.length <= LONGEST_HASHED_HERE) return sha1OfShort(bytes);
  return new Uint8Array(
    process.getBuiltinModule('node:crypto').createHash('sha1').update(bytes).digest(),
  );
}

/** Undefined for data that is cut short or corrupt. */
export function inflate(bytes: Uint8Array): Uint8Array | undefined {
  const maxOutputLength = Math.min(Math.ceil(longestTransient()), MOST_BYTES);
  try {
    return new Uint8Array(
      process.getBuiltinModule('node:zlib').inflateSync(bytes, { maxOutputLength }),
    );
  } catch (error) {
    if (error instanceof RangeError) checkAllocation(maxOutputLength);
    return undefined;
  }
}
