/** An S-Lang string has a code unit for each byte. These convert it for the world outside. */
import { SHORT_TEXT } from '#builtins';
import { decodeText } from '#host';
import { bytesOfString, encodeUtf8, stringOfBytes } from '../../core/unicode.ts';

export function isAscii(text: string): boolean {
  if (text.length > SHORT_TEXT) return !/[\x80-\uffff]/.test(text);
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) >= 0x80) return false;
  return true;
}

/** Decodes UTF-8. */
export function textOfByteString(string: string): string {
  return isAscii(string) ? string : decodeText(bytesOfString(string), 0, string.length);
}

/** Encodes UTF-8. */
export function byteStringOfText(text: string): string {
  return isAscii(text) ? text : stringOfBytes(encodeUtf8(text));
}
