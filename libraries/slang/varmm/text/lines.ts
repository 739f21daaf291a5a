/** The lines of a text file, whatever its encoding and its line ends. */
import { byteStringOfText, bytesOfString, isAscii } from '../../../../runtime/slang/index.ts';
import { badData, badRequest, quoted } from '../faults.ts';
import { CHUNK, type Source } from '../source.ts';

const OTHER_FORMATS: [mark: string, name: string][] = [
  ['PK\x03\x04', 'a zip archive or a spreadsheet; save the table as text or CSV'],
  ['\xd0\xcf\x11\xe0', 'an Office document; save the table as text or CSV'],
  ['\xff\xfe\0\0', 'UTF-32; save it as UTF-8'],
  ['\0\0\xfe\xff', 'UTF-32; save it as UTF-8'],
  ['\xfd7zXZ', 'compressed by xz; only gzip is read'],
  ['BZh91AY', 'compressed by bzip2; only gzip is read'],
  ['\x1f\x9d', 'compressed by compress; only gzip is read'],
  ['\x89HDF', 'HDF5, which is not read'],
  ['%PDF-', 'a PDF document'],
  ['<?xml', 'XML, which is not read'],
];

/** Without a byte-order mark, UTF-16 shows in the zeros that go with digits and blanks. */
function wideEncodingOf(start: string): string | undefined {
  if (start.startsWith('\xff\xfe')) return 'utf-16le';
  if (start.startsWith('\xfe\xff')) return 'utf-16be';
  const zeros = [0, 0];
  for (let at = 0; at < start.length; at++) if (start[at] === '\0') zeros[at % 2]++;
  const [even, odd] = zeros.map((count) => count > start.length / 4);
  return even === odd ? undefined : odd ? 'utf-16le' : 'utf-16be';
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    return badRequest(`there is no encoding ${quoted(encoding)}`);
  }
}

const UTF8_OR_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|([\x80-\xff])/g;

/** UTF-8 stays as it is. Any other byte is taken for Windows-1252, which includes Latin-1. */
export function asUtf8(text: string): string {
  if (isAscii(text)) return text;
  return text.replace(UTF8_OR_BYTE, (found, byte?: string) => {
    if (!byte || byte >= '\xa0') return byte ? byteStringOfText(byte) : found;
    // Node reads this encoding as plain Latin-1 unless it is streaming.
    const decoder = decoderFor('windows-1252');
    return byteStringOfText(decoder.decode(bytesOfString(byte), { stream: true }));
  });
}

/** The current line is `text` from `start` up to `end`, with a code unit for each byte. */
export class Lines {
  text = '';
  start = 0;
  end = -1;
  /** From 1. */
  number = 0;
  /** How many more lines the current one has been extended over. */
  private joined = 0;
  private offset = 0;
  /** The start of a line whose end is in the next chunk. */
  private rest = '';
  private followsReturn = false;
  private readonly decoder: TextDecoder | undefined;

  constructor(
    private readonly source: Source,
    given?: string,
  ) {
    const start = source.text(0, 256);
    const other = OTHER_FORMATS.find(([mark]) => start.startsWith(mark));
    if (other) badData(`the file is ${other[1]}`);
    const encoding = given ?? wideEncodingOf(start);
    this.decoder = encoding === undefined ? undefined : decoderFor(encoding);
  }

  get line(): string {
    return this.text.slice(this.start, this.end);
  }

  next(): boolean {
    if (this.end + 1 >= this.text.length && !this.refill()) return false;
    this.start = this.end + 1;
    this.end = this.text.indexOf('\n', this.start);
    this.number += 1 + this.joined;
    this.joined = 0;
    // Files that were joined have a byte-order mark at the start of each part.
    if (this.text.charCodeAt(this.start) === 0xef) {
      if (this.text.startsWith('\xef\xbb\xbf', this.start)) this.start += 3;
    }
    return true;
  }

  /** Makes the current line reach to a later line's end. */
  protected extendTo(end: number): void {
    for (; this.end < end; this.joined++) this.end = this.text.indexOf('\n', this.end + 1);
  }

  /** Adds lines to `text`, and drops those before the current one. False if there are no more. */
  protected readAhead(): boolean {
    const { start, end } = this;
    if (!this.refill(this.text.slice(start))) return false;
    [this.start, this.end] = [0, end - start];
    return true;
  }

  private readChunk(): string {
    const { source, decoder, offset } = this;
    this.offset += CHUNK;
    const stream = this.offset < source.size;
    let chunk = decoder
      ? byteStringOfText(decoder.decode(source.bytes(offset, CHUNK), { stream }))
      : source.text(offset, CHUNK);
    // DOS ends a file with Control-Z.
    if (!stream && chunk.endsWith('\x1a')) chunk = chunk.slice(0, -1);
    if (this.followsReturn && chunk.startsWith('\n')) chunk = chunk.slice(1);
    this.followsReturn = chunk.endsWith('\r');
    return chunk.replace(/\r\n?/g, '\n') + (stream ? '' : '\n');
  }

  /** Makes `text` some whole lines, each with its line feed, after those that are `kept`. */
  private refill(kept = ''): boolean {
    while (this.offset < this.source.size) {
      const chunk = this.readChunk();
      if (chunk.includes('\0')) {
        const before = kept + chunk.slice(0, chunk.indexOf('\0'));
        const line = this.number + (kept ? -1 : this.joined) + before.split('\n').length;
        badData(`line ${line}: there is a zero byte, so this is neither text nor FITS`);
      }
      const end = chunk.lastIndexOf('\n') + 1;
      if (end === 0) this.rest += chunk;
      else {
        // A joined string is flat, and so quicker to index than a concatenated one.
        this.text = [kept, this.rest, chunk.slice(0, end)].join('');
        this.rest = chunk.slice(end);
        this.end = -1;
        return true;
      }
    }
    return false;
  }
}
