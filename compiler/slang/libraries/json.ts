import type { Library } from './library.ts';

export const json: Library = {
  runsOnEs5: true,
  declarations: {
    _json_module_version: 300,
    _json_module_version_string: { string: 'pre-0.3.0' },
    json_decode: 'decodeJson(...any): any',
    json_encode: 'encodeJson(qualifiers, any): string',
    _json_encode_string: 'pure encodeString(bytes): any',
  },
  // A class of error is global, whichever namespace has the functions.
  namespaces: {
    Global: {
      Json_Parse_Error: 'variable parseError(): int',
      Json_Invalid_Json_Error: 'variable invalidError(): int',
    },
  },
};
