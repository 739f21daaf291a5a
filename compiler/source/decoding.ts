import { refuse } from './diagnostics.ts';
import type { SourceFile, Span } from './file.ts';
import { raiseLimitHint } from './limits.ts';

/** A file's contents, as text or as the bytes that were saved. */
export type Contents = string | Uint8Array;

/** By the byte-order mark; without one, by where the zero bytes of a first ASCII letter fall. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** A code unit for each byte. */
function textOfBytes(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

/** Its zero bytes would pass for UTF-16. */
function isUtf32([first, second, third, fourth]: Uint8Array): boolean {
  const isLittle = first === 0xff && second === 0xfe && third === 0 && fourth === 0;
  return isLittle || (first === 0 && second === 0 && third === 0xfe && fourth === 0xff);
}

/** Text exactly as it is, for a program's own strings. With `keepsBytes`, bytes that cannot be decoded are a character each. */
export function decodeText(
  name: string,
  contents: Contents,
  largest: number,
  keepsBytes = false,
): SourceFile {
  const start = { file: { name, text: '' }, start: 0, end: 0 };
  if (contents.length > largest) {
    const message = `the file is larger than the limit of ${largest} bytes`;
    refuse('limit-exceeded', message, start, raiseLimitHint('sourceSize'));
  }
  if (typeof contents === 'string') return { name, text: contents.replace(/^\ufeff/, '') };
  if (isUtf32(contents)) {
    refuse('bad-encoding', 'this file is in UTF-32', start, 'save it as UTF-8');
  }
  const encoding = encodingOf(contents);
  try {
    return { name, text: new TextDecoder(encoding, { fatal: true }).decode(contents) };
  } catch {
    const text = keepsBytes ? textOfBytes(contents) : new TextDecoder(encoding).decode(contents);
    return { name, text, isMisencoded: true };
  }
}

const DOS_END_OF_FILE = '\x1a';

/** A file, whatever saved it: a string that spans lines is the same with any kind of line end. */
export function decodeSource(...given: Parameters<typeof decodeText>): SourceFile {
  const file = decodeText(...given);
  const text = file.text.replace(file.text.includes('\n') ? /\r\n/g : /\r/g, '\n');
  return { ...file, text: text.endsWith(DOS_END_OF_FILE) ? text.slice(0, -1) : text };
}

/** Old files often have a Latin-1 name in a comment, so bad bytes are refused only in a token. */
export function checkEncoding({ file, start, end }: Span): void {
  const at = file.isMisencoded ? file.text.slice(start, end).indexOf('\ufffd') : -1;
  if (at < 0) return;
  const hint = 'the file may be in Latin-1 or another legacy encoding; save it as UTF-8';
  refuse(
    'bad-encoding',
    'this is not valid UTF-8',
    { file, start: start + at, end: start + at + 1 },
    hint,
  );
}
