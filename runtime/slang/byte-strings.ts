/** An S-Lang string has a code unit for each byte. These convert it for the world outside. */
import { decodeText } from '#host';
import { encodeUtf8, textOfCodes } from '../core/unicode.ts';

export function isAscii(text: string): boolean {
  return !/[\x80-\uffff]/.test(text);
}

export function bytesOfString(string: string): Uint8Array {
  const bytes = new Uint8Array(string.length);
  for (let at = 0; at < string.length; at++) bytes[at] = string.charCodeAt(at);
  return bytes;
}

export function stringOfBytes(bytes: ArrayLike<number>): string {
  return textOfCodes(Array.prototype.slice.call(bytes));
}

/** Decodes UTF-8. */
export function textOfByteString(string: string): string {
  return isAscii(string) ? string : decodeText(bytesOfString(string), 0, string.length);
}

/** Encodes UTF-8. */
export function byteStringOfText(text: string): string {
  return isAscii(text) ? text : stringOfBytes(encodeUtf8(text));
}
