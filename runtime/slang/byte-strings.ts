/** An S-Lang string has a code unit for each byte. These convert it for the world outside. */
import { decodeText } from '#host';
import { bytesOfString, encodeUtf8, stringOfBytes } from '../core/unicode.ts';

export function isAscii(text: string): boolean {
  return !/[\x80-\uffff]/.test(text);
}

/** Decodes UTF-8. */
export function textOfByteString(string: string): string {
  return isAscii(string) ? string : decodeText(bytesOfString(string), 0, string.length);
}

/** Encodes UTF-8. */
export function byteStringOfText(text: string): string {
  return isAscii(text) ? text : stringOfBytes(encodeUtf8(text));
}
