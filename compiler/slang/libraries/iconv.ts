import type { Library } from './library.ts';

export const iconv: Library = {
  declarations: {
    ICONV_Type: { dataType: 'CONVERTER' },
    iconv_open: 'openConverter(string, string): any',
    iconv: 'convert(any, bytes): any',
    iconv_reset: 'resetConverter(any): void',
    iconv_reset_shift: 'resetShift(any): any',
    iconv_close: 'closeConverter(any): void',
  },
};
