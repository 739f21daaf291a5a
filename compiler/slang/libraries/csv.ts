import type { Library } from './library.ts';

export const csv: Library = {
  runsOnEs5: true,
  declarations: {
    CSV_Type: { dataType: 'CSV' },
    CSV_SKIP_BLANK_ROWS: 1,
    CSV_STOP_BLANK_ROWS: 2,
    CSV_QUOTE_SOME: 4,
    CSV_QUOTE_ALL: 8,
    csv_readcol: 'readColumnsOfFile(qualifiers, ...any): struct',
    csv_writecol: 'writeColumns(qualifiers, ...any): void',
    csv_decoder_new: 'newDecoder(qualifiers, ...any): struct',
    csv_encoder_new: 'newEncoder(qualifiers): struct',
    _csv_decoder_new: 'newRowDecoder(function, any, int, int, int): any',
    _csv_decode_row: 'decodeRow(any, int?): string[]?',
    _csv_encoder_new: 'newRowEncoder(int, int, int): any',
    _csv_encode_row: 'encodeRow(any, array, int?): string',
  },
};
