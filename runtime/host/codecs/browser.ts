/** A page's own codecs give promises, so they will not do. */
import { MOST_BYTES } from '../../core/sizes.ts';
import { inflateAtMost } from '../zlib/portable.ts';

export { deflate } from '../zlib/portable.ts';
export { sha1 } from './browser-sha1.ts';

export const inflate = (bytes: Uint8Array): Uint8Array | undefined =>
  inflateAtMost(bytes, MOST_BYTES);
