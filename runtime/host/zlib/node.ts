/** `#zlib` compresses for file formats, where any valid bytes will do. Node's own is quick, and adds nothing to a bundle. */
import { checkTransient, longestTransient } from '#limits';
import type { Gunzipped } from './buffers.ts';

/** More than one byte of input can add to the output. */
const LONGEST_STEP = 2048;

const zlib = () => process.getBuiltinModule('node:zlib');

/** A `Buffer` may be a slice of a pool, and its `slice` does not copy. */
const plain = (bytes: Uint8Array): Uint8Array =>
  bytes.length === bytes.buffer.byteLength ? new Uint8Array(bytes.buffer) : new Uint8Array(bytes);

/** In zlib's format. */
export function deflate(bytes: Uint8Array): Uint8Array {
  return plain(zlib().deflateSync(bytes));
}

export function gzip(pieces: Uint8Array[]): Uint8Array {
  return plain(zlib().gzipSync(Buffer.concat(pieces)));
}

/** Every member, and nothing may follow them. */
export function gunzipAtMost(packed: Uint8Array, most: number): Gunzipped {
  const maxOutputLength = Math.min(Math.ceil(longestTransient()), most);
  try {
    const { buffer, engine } = zlib().gunzipSync(packed, {
      maxOutputLength,
      info: true,
    }) as unknown as { buffer: Buffer; engine: { bytesWritten: number } };
    // Node stops without complaint at a zero where a member should start.
    return engine.bytesWritten < packed.length ? 'damaged' : plain(buffer);
  } catch (error) {
    if (!(error instanceof RangeError)) return 'damaged';
    checkTransient(maxOutputLength + 1);
    return 'too large';
  }
}

/**
 * The first `size` bytes of a stream in zlib's format, or as many as it has. Undefined if it is damaged. Node gives
 * nothing once the output passes a limit, so this bisects for a length of input that gives just enough.
 */
export function inflateStart(packed: Uint8Array, size: number): Uint8Array | undefined {
  const { inflateSync, constants } = zlib();
  const options = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: size + LONGEST_STEP };
  let [tooFew, tooMany] = [0, packed.length];
  for (let length = packed.length; ; length = Math.floor((tooFew + tooMany) / 2)) {
    try {
      const bytes = inflateSync(packed.subarray(0, length), options);
      if (bytes.length >= size || length === packed.length) return plain(bytes).subarray(0, size);
      tooFew = length;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_BUFFER_TOO_LARGE') return undefined;
      tooMany = length;
    }
  }
}
