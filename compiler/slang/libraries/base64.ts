import type { Library } from './library.ts';

export const base64: Library = {
  runsOnEs5: true,
  declarations: {
    Base64_Type: { dataType: 'BASE64' },
    _base64_encoder_new: 'newEncoder(function, any?): any',
    _base64_encoder_accumulate: 'encodeMore(any, bytes): void',
    _base64_encoder_close: 'closeCoder(any): void',
    _base64_decoder_new: 'newDecoder(function, any?): any',
    _base64_decoder_accumulate: 'decodeMore(any, string): void',
    _base64_decoder_close: 'closeCoder(any): void',
  },
};
