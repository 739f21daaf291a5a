/** Lines that start with `#`. They are met as the lexer goes, since a condition may run code. */
import type { SourceFile, Span } from '../../source/file.ts';

/** The preprocessor symbols that slsh defines on Linux. */
export const SYMBOLS =
  `UNIX SLANG_DOUBLE_TYPE __SLASSOC__ __SLMATH__ __POSIX_DIR__ __POSIX_PROCESS__ __STDIO__
  __SLARRAY__ __POSIXIO__ __OSPATH__ __IMPORT__`.split(/\s+/);

/** What the directives ask. An answer may depend on the statements that came before. */
export interface Conditions {
  /** It decides what `"\x{e9}"` is. */
  readonly isUtf8: boolean;
  /** For `#ifdef`: the symbols that are defined besides slsh's. */
  readonly features: readonly string[];
  /** For `#ifexists`: a function or variable. `span` is the whole line. */
  exists(name: string, span: Span): boolean;
  /** For `#if` and `#ifeval`. */
  holds(code: Span): boolean;
  /** For `#if$NAME`: whether it is set and, if there are patterns, matches one. */
  matchesEnvironment(name: string, patterns: string[], span: Span): boolean;
}

/** Conditions that leave to `guess` all that depends on the program. One question is always spelt one way. */
export function guessedConditions(
  { isUtf8, features }: Pick<Conditions, 'isUtf8' | 'features'>,
  guess: (question: string) => boolean,
): Conditions {
  return {
    isUtf8,
    features,
    exists: (name) => guess(`exists ${name}`),
    holds: ({ file, start, end }) => guess(`holds ${file.text.slice(start, end).trim()}`),
    matchesEnvironment: (name, patterns) => guess(`environment ${name} ${patterns}`),
  };
}

const CONDITIONAL =
  /^#\s*(el)?if(n(?=def|exists|eval|true|false|[\s$(!]))?(def|exists|eval|true|false|\$|(?=[\s(!]))(.*)/;
const LINE = /([^\r\n]*)(?:\r\n?|\n|$)/y;

/** In an open conditional: its lines are being read; no branch has been yet; or one is over. */
const [READING, SEEKING, DONE] = 'rsd';

export class Preprocessor {
  /** A letter for each open conditional, the innermost last. */
  branches = '';
  /** By the offset of their line, so that text which is read again runs no condition again. */
  answers = new Map<number, boolean>();

  constructor(
    private readonly file: SourceFile,
    private readonly conditions: Conditions,
  ) {}

  /** From the start of a line, the start of the next one that is to be read as code. */
  skip(from: number): number {
    const { text } = this.file;
    let closingTag: string | undefined;
    for (let start = from; start < text.length;) {
      const isReading = !closingTag && (this.branches.at(-1) ?? READING) === READING;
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
    const { branches, answers } = this;
    const [, isElse, negation, kind, rest] = CONDITIONAL.exec(line) ?? [];
    const decide = (): string => {
      if (!answers.has(span.start)) answers.set(span.start, this.test(kind, rest, span));
      return answers.get(span.start) === !negation ? READING : SEEKING;
    };
    const outer = branches.slice(0, -1);
    if (kind !== undefined && !isElse) {
      this.branches += isReading ? decide() : DONE;
    } else if (branches !== '' && (isElse || /^#\s*else\b/.test(line))) {
      this.branches = outer + (branches.at(-1) !== SEEKING ? DONE : isElse ? decide() : READING);
    } else if (branches !== '' && /^#\s*endif\b/.test(line)) {
      this.branches = outer;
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
        return words.some((word) => SYMBOLS.includes(word) || conditions.features.includes(word));
      case 'exists':
        return words.some((name) => conditions.exists(name, span));
      case '$':
        return conditions.matchesEnvironment(words[0] ?? '', words.slice(1), span);
      default: {
        // `#if !eval (…)` is another way to write `#ifneval (…)`.
        const [, bang, code] = /^\s*(!?)\s*(?:eval\b)?(.*)/.exec(rest)!;
        return conditions.holds({ ...span, start: span.end - code.length }) === !bang;
      }
    }
  }
}
