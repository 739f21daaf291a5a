/** Lines that start with `#`. They are met as the lexer goes, since a condition may run code. */
import type { SourceFile, Span } from '../source/file.ts';

/** What the directives ask. An answer may depend on the statements that came before. */
export interface Conditions {
  /** It decides what `"\x{e9}"` is. */
  readonly isUtf8: boolean;
  /** For `#ifdef`: a preprocessor symbol. */
  isDefined(symbol: string): boolean;
  /** For `#ifexists`: a function or variable. */
  exists(name: string, span: Span): boolean;
  /** For `#if` and `#ifeval`. */
  holds(code: string, span: Span): boolean;
  /** For `#if$NAME`: whether it is set and, if there are patterns, matches one. */
  matchesEnvironment(name: string, patterns: string[], span: Span): boolean;
}

const CONDITIONAL =
  /^#\s*(el)?if(n(?=def|exists|eval|true|false|[\s$(!]))?(def|exists|eval|true|false|\$|(?=[\s(!]))(.*)/;
const LINE = /([^\r\n]*)(?:\r\n?|\n|$)/y;

/** In an open conditional: its lines are being read; no branch has been yet; or one is over. */
type Branch = 'reading' | 'seeking' | 'done';

export class Preprocessor {
  private readonly open: Branch[] = [];

  constructor(
    private readonly file: SourceFile,
    private readonly conditions: Conditions,
  ) {}

  /** From the start of a line, the start of the next one that is to be read as code. */
  skip(from: number): number {
    const { text } = this.file;
    let closingTag: string | undefined;
    for (let start = from; start < text.length;) {
      const isReading = !closingTag && (this.open.at(-1) ?? 'reading') === 'reading';
      if (isReading && text[start] !== '#') return start;
      LINE.lastIndex = start;
      const [whole, line] = LINE.exec(text)!;
      if (closingTag) {
        if (line.startsWith(closingTag)) closingTag = undefined;
      } else if (isReading && /^#\s*stop\b/.test(line)) {
        break;
      } else if (/^#<[^/]/.test(line)) {
        closingTag = line.replace(/^#<([^>]*).*/, '#</$1');
      } else if (
        !this.obey(line, { file: this.file, start, end: start + line.length }, isReading) &&
        isReading
      ) {
        return start;
      }
      start += whole.length;
    }
    return text.length;
  }

  /** Returns whether the line is a directive. */
  private obey(line: string, span: Span, isReading: boolean): boolean {
    const { open } = this;
    const [, isElse, negation, kind, rest] = CONDITIONAL.exec(line) ?? [];
    const decide = (): Branch =>
      this.test(kind, rest, span) === !negation ? 'reading' : 'seeking';
    if (kind !== undefined && !isElse) {
      open.push(isReading ? decide() : 'done');
    } else if (open.length > 0 && (isElse || /^#\s*else\b/.test(line))) {
      open.push(open.pop() !== 'seeking' ? 'done' : isElse ? decide() : 'reading');
    } else if (open.length > 0 && /^#\s*endif\b/.test(line)) {
      open.pop();
    } else {
      return /^#(!|\s*%)/.test(line);
    }
    return true;
  }

  private test(kind: string, rest: string, span: Span): boolean {
    const { conditions } = this;
    const words = rest.replace(/%.*/, '').split(/\s+/).filter(Boolean);
    switch (kind) {
      case 'true':
      case 'false':
        return kind === 'true';
      case 'def':
        return words.some((symbol) => conditions.isDefined(symbol));
      case 'exists':
        return words.some((name) => conditions.exists(name, span));
      case '$':
        return conditions.matchesEnvironment(words[0] ?? '', words.slice(1), span);
      default: {
        // `#if !eval (…)` is another way to write `#ifneval (…)`.
        const [, bang, code] = /^\s*(!?)\s*(?:eval\b)?(.*)/.exec(rest)!;
        return conditions.holds(code, span) === !bang;
      }
    }
  }
}
