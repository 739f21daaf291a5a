/** A file as a flat list of brackets and other items. The runtime's reader reads each item. */
import { withLineStart } from '../../../runtime/boron/lines.ts';
import { TOO_DEEP } from '../../../runtime/boron/reading/reader.ts';
import { ReadError } from '../../../runtime/boron/reading/scanner.ts';
import { readerOf } from '../../../runtime/boron/types/blocks.ts';
import { stringOf } from '../../../runtime/boron/types/strings.ts';
import { Word, type Atoms } from '../../../runtime/boron/types/words.ts';
import type { Value } from '../../../runtime/boron/values.ts';
import { checkEncoding } from '../../source/decoding.ts';
import { refuse } from '../../source/diagnostics.ts';
import type { SourceFile } from '../../source/file.ts';
import { raiseLimitHint } from '../../source/limits.ts';
import type { DiagnosticSink } from '../../source/sink.ts';
import { pastedCharacterHint } from '../../source/spelling.ts';

export interface Token {
  /** A `damaged` token is text that could not be read. Its item is a string, which needs no words. */
  readonly kind: 'open' | 'close' | 'item' | 'damaged';
  readonly start: number;
  readonly end: number;
  /** A line ends between it and the token before. */
  readonly startsLine: boolean;
  readonly item: Value;
}

export interface ReadingOptions {
  readonly atoms: Atoms;
  readonly nesting: number;
  readonly diagnostics: DiagnosticSink;
}

/** The width of the space that starts the line with this offset. */
export function indentationAt(text: string, offset: number): number {
  let width = 0;
  for (let at = offset > 0 ? text.lastIndexOf('\n', offset - 1) + 1 : 0; ; at++) {
    if (text[at] === ' ') width++;
    else if (text[at] === '\t') width += 4 - (width % 4);
    else return width;
  }
}

function endOfMatch(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** A string in braces that is never closed is taken to end with the lines that are indented under it. */
function endOfIndented(text: string, start: number): number {
  const margin = indentationAt(text, start);
  const lineStart = /\n[ \t]*(?=\S)/g;
  for (lineStart.lastIndex = start; ;) {
    const found = lineStart.exec(text);
    if (!found) return text.length;
    if (indentationAt(text, lineStart.lastIndex) <= margin) return found.index;
  }
}

/** Where reading can go on after the item at `start`, which has a fault. */
function endOfDamage(text: string, start: number): number {
  const closed =
    endOfMatch(/\d*#\{[^{}[\]]*\}|\w*#\[[^[\]]*\]/y, text, start) ??
    endOfMatch(/\u201c[^\n\u201d"]*[\u201d"]|\u2018[^\n\u2019]{1,2}\u2019/y, text, start);
  if (closed) return closed;
  let end = text[start] === '{' ? endOfIndented(text, start) : endOfMatch(/%?".*/y, text, start);
  if (!end) return endOfMatch(/[^][^\s()[\]]*/y, text, start)!;
  // In `if done [print "yes]`, the last bracket is not meant as part of the string.
  while (/[\s()[\]]/.test(text[end - 1])) end--;
  return end;
}

function refuseItem({ message, start, end }: ReadError, file: SourceFile): never {
  const span = { file, start, end };
  checkEncoding(span);
  const beyondAscii =
    file.text[start] > '~'
      ? 'only strings, characters and comments may go beyond ASCII'
      : undefined;
  const hint = pastedCharacterHint(file.text.charAt(start)) ?? beyondAscii;
  return refuse('bad-syntax', `Syntax Error: ${message}`, span, hint);
}

export function tokensOf(
  file: SourceFile,
  { atoms, nesting, diagnostics }: ReadingOptions,
): Token[] {
  const { text } = file;
  const reader = readerOf(text, { placeAt: String, atoms });
  const tokens: Token[] = [];
  const report = (check: () => void): void => diagnostics.attempt(check, () => undefined);
  for (let depth = 0; ;) {
    const startsLine = (reader.startsLine = reader.skipSpace());
    const start = reader.position;
    if (start >= text.length) return tokens;
    const next = text[start];
    const opens = next === '[' || next === '(';
    if (opens || next === ']' || next === ')') {
      const end = ++reader.position;
      depth = opens ? depth + 1 : Math.max(depth - 1, 0);
      if (depth > nesting) {
        const span = { file, start, end };
        refuse('limit-exceeded', `Syntax Error: ${TOO_DEEP}`, span, raiseLimitHint('nesting'));
      }
      tokens.push({ kind: opens ? 'open' : 'close', start, end, startsLine, item: undefined });
      continue;
    }
    try {
      const read = reader.value(depth);
      const item = startsLine ? withLineStart(read, true) : read;
      const end = reader.position;
      tokens.push({ kind: 'item', start, end, startsLine, item });
      if (file.isMisencoded) report(() => checkEncoding({ file, start, end }));
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
      report(() => refuseItem(error, file));
      // In `café`, the first three letters have been read as a word.
      const last = tokens.at(-1);
      const first = last?.end === start && last.item instanceof Word ? tokens.pop()! : undefined;
      reader.position = endOfDamage(text, start);
      tokens.push({
        kind: 'damaged',
        start: first?.start ?? start,
        end: reader.position,
        startsLine: first?.startsLine ?? startsLine,
        item: stringOf(''),
      });
    }
  }
}
