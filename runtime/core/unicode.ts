import { fromCodePoints, latin1Text } from '#builtins';

const REPLACEMENT = 0xfffd;
/** Engines limit the number of arguments in one call. */
const CODES_PER_CALL = 4096;
/** Below this many, it is quicker to append them one by one. */
const FEW_CODES = 6;

export function textOfCode(code: number): string {
  return code < 0x10000
    ? String.fromCharCode(code)
    : String.fromCharCode(0xd7c0 + (code >> 10), 0xdc00 + (code & 0x3ff));
}

/** The code point at `index`. Half a surrogate pair stands for itself. */
export function codeAt(text: string, index: number): number {
  const high = text.charCodeAt(index);
  if (high < 0xd800 || high > 0xdbff) return high;
  const low = text.charCodeAt(index + 1);
  return low >= 0xdc00 && low <= 0xdfff ? ((high - 0xd7c0) << 10) + (low & 0x3ff) : high;
}

export function codesOfText(text: string): number[] {
  const codes = new Array<number>(text.length);
  let count = 0;
  for (let index = 0; index < text.length; index++) {
    const code = codeAt(text, index);
    if (code > 0xffff) index++;
    codes[count++] = code;
  }
  if (count < codes.length) codes.length = count;
  return codes;
}

export function textOfCodes(codes: number[], start = 0, end = codes.length): string {
  let text = '';
  if (end - start < FEW_CODES) while (start < end) text += textOfCode(codes[start++]);
  for (let from = start; from < end; from += CODES_PER_CALL) {
    text += fromCodePoints(codes.slice(from, Math.min(end, from + CODES_PER_CALL)));
  }
  return text;
}

/** For a string that has a code unit for each byte. */
export function bytesOfString(string: string): Uint8Array {
  const bytes = new Uint8Array(string.length);
  for (let at = 0; at < string.length; at++) bytes[at] = string.charCodeAt(at);
  return bytes;
}

/** Up to this many, a call of the host's costs more than it saves. */
const FEW_BYTES = 32;

export function stringOfBytes(bytes: Uint8Array): string {
  const quick = bytes.length > FEW_BYTES && bytes.BYTES_PER_ELEMENT === 1 && latin1Text(bytes);
  if (quick) return quick;
  let string = '';
  for (let from = 0; from < bytes.length; from += CODES_PER_CALL) {
    string += String.fromCharCode.apply(null, bytes.subarray(from, from + CODES_PER_CALL) as never);
  }
  return string;
}

export function encodeUtf8(text: string): Uint8Array {
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const code = codeAt(text, index);
    if (code > 0xffff) index++;
    length += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  }
  const bytes = new Uint8Array(length);
  for (let index = 0, at = 0; at < length; index++) {
    let code = codeAt(text, index);
    if (code < 0x80) {
      bytes[at++] = code;
      continue;
    }
    if (code > 0xffff) index++;
    else if (code >= 0xd800 && code <= 0xdfff) code = REPLACEMENT;
    let following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes[at++] = (0xff80 >> following) | (code >> (6 * following));
    while (following-- > 0) bytes[at++] = 0x80 | ((code >> (6 * following)) & 0x3f);
  }
  return bytes;
}

/** How many bytes follow this first byte of a character; -1 if it cannot be a first byte. */
function followingBytes(lead: number): number {
  if (lead < 0x80) return 0;
  return lead < 0xc2 || lead > 0xf4 ? -1 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
}

/** Each malformed sequence becomes U+FFFD. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  const codes: number[] = [];
  for (let at = start; at < end;) {
    let code = bytes[at++];
    if (code >= 0x80) {
      const following = followingBytes(code);
      let missing = following;
      code &= 0x3f >> following;
      for (; missing > 0 && at < end && bytes[at] >> 6 === 2; missing--) {
        code = (code << 6) | (bytes[at++] & 0x3f);
      }
      const overlong = code < (following === 2 ? 0x800 : following === 3 ? 0x10000 : 0);
      const isScalar = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
      if (missing !== 0 || overlong || !isScalar) code = REPLACEMENT;
    }
    codes.push(code);
  }
  return textOfCodes(codes);
}

/** Where the last whole character before `end` ends. */
export function endOfWholeCharacters(bytes: Uint8Array, start: number, end: number): number {
  for (let at = end - 1; at >= start && at >= end - 3; at--) {
    if (bytes[at] >> 6 !== 2) return at + followingBytes(bytes[at]) >= end ? at : end;
  }
  return end;
}
