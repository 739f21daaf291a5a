import type { Library } from './library.ts';

export const zlib: Library = {
  declarations: {
    _zlib_module_version: 100,
    _zlib_module_version_string: { string: '0.1.0' },
    ZLib_Type: { dataType: 'ZLIB' },
    ZLIB_NO_COMPRESSION: 0,
    ZLIB_BEST_SPEED: 1,
    ZLIB_BEST_COMPRESSION: 9,
    ZLIB_DEFAULT_COMPRESSION: -1,
    ZLIB_DEFAULT_STRATEGY: 0,
    ZLIB_FILTERED: 1,
    ZLIB_HUFFMAN_ONLY: 2,
    ZLIB_RLE: 3,
    ZLIB_FIXED: 4,
    ZLIB_DEFLATED: 8,
    ZLIB_NO_FLUSH: 0,
    ZLIB_SYNC_FLUSH: 2,
    ZLIB_FULL_FLUSH: 3,
    ZLIB_FINISH: 4,
    zlib_version: 'pure zlibVersion(): string',
    zlib_deflate: 'deflateWhole(qualifiers, ...any): any',
    zlib_inflate: 'inflateWhole(qualifiers, ...any): any',
    zlib_deflate_new: 'deflaterObject(qualifiers): struct',
    zlib_inflate_new: 'inflaterObject(qualifiers): struct',
    _zlib_deflate_new: 'newDeflater(int, int, int, int, int): any',
    _zlib_inflate_new: 'newInflater(int): any',
    _zlib_deflate: 'feedCoder(any, bytes, int): any',
    _zlib_deflate_flush: 'flushCoder(any, int): any',
    _zlib_deflate_reset: 'resetCoder(any): void',
    _zlib_inflate: 'feedCoder(any, bytes, int): any',
    _zlib_inflate_flush: 'flushCoder(any, int): any',
    _zlib_inflate_reset: 'resetCoder(any): void',
  },
  // A class of error is global, whichever namespace has the functions.
  namespaces: {
    Global: {
      ZLibError: 'variable zlibError(): int',
    },
  },
};
