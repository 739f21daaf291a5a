/** The tokens of a file that has faults, with the layout that shows what its author meant. */

export interface Token {
  /** A `broken` token has been reported already, and stands for a datum. */
  kind: 'open' | 'close' | 'prefix' | 'comment' | 'label' | 'dot' | 'atom' | 'broken';
  /** A closing bracket that was missing has no width. */
  text: string;
  start: number;
  end: number;
  column: number;
  /** The column of the first token on its line. */
  indent: number;
  startsLine: boolean;
}

/** What reading a faulty file reports to. Offsets are in code units. */
export interface Findings {
  fault(message: string, start: number, end: number, hint?: string): void;
  /** What was read of this stretch is a guess. */
  damage(start: number, end: number): void;
  lineOf(offset: number): number;
  /** No more faults are wanted. */
  readonly isFull: boolean;
}

const TAB_WIDTH = 8;
const WORD = '[^ \\t-\\r()[\\]";|]';
const DELIMITER = /[ \t-\r()[\]";|]|^$/;

const PATTERNS: [Token['kind'] | 'skipped', RegExp][] = [
  ['skipped', /[ \t-\r]+|;[^\n\r]*|^#!(?=[/\s])[^\n\r]*/y],
  ['open', /[([]|#\(|#u8\(/iy],
  ['close', /[)\]]/y],
  ['prefix', /,@|['`,]/y],
  ['comment', /#;/y],
  ['label', /#\d+=/y],
  ['dot', /* @__PURE__ */ new RegExp(`\\.(?!${WORD})`, 'y')],
  ['atom', /* @__PURE__ */ new RegExp(`#\\d+#|#\\\\[ \\t-\\r()[\\]";|]|${WORD}+`, 'y')],
];

/** Just past the closing quote or bar; undefined if there is none. */
function endOfQuoted(text: string, start: number): number | undefined {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === text[start]) return at + 1;
    if (text[at] === '\\') at++;
  }
  return undefined;
}

function endOfComment(text: string, start: number): number | undefined {
  const marks = /#\||\|#/g;
  marks.lastIndex = start;
  for (let depth = 0, mark; (mark = marks.exec(text));) {
    if ((depth += mark[0] === '#|' ? 1 : -1) === 0) return marks.lastIndex;
  }
  return undefined;
}

/** An unclosed string is taken to stop at the end of its line, before the brackets that it has not opened. */
function endOfUnclosed(text: string, start: number): number {
  const pattern = text[start] === '"' ? /[^\n\r]*/y : /\|[^\s()[\]]*/y;
  pattern.lastIndex = start;
  const line = pattern.exec(text)![0].trimEnd();
  let surplus = line.split(/[)\]]/).length - line.split(/[([]/).length;
  let end = line.length;
  while (surplus-- > 0 && ')]'.includes(line[end - 1])) end--;
  return start + end;
}

class Scanner {
  readonly tokens: Token[] = [];
  private column = 0;
  private indent: number | undefined;

  constructor(
    private readonly text: string,
    private at: number,
  ) {
    this.at = at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1;
    this.skipTo(at);
  }

  private skipTo(end: number): void {
    for (; this.at < end; this.at++) {
      const letter = this.text[this.at];
      if (letter === '\n') [this.column, this.indent] = [0, undefined];
      else this.column += letter === '\t' ? TAB_WIDTH - (this.column % TAB_WIDTH) : 1;
    }
  }

  private add(kind: Token['kind'], end: number): void {
    const { at: start, column } = this;
    const startsLine = this.indent === undefined;
    const indent = (this.indent ??= column);
    const text = this.text.slice(start, end);
    this.tokens.push({ kind, text, start, end, column, indent, startsLine });
    this.skipTo(end);
  }

  /** Gives the start of the string, symbol or comment that runs off the end, if one does. */
  scan(unclosed: ReadonlySet<number>): number | undefined {
    const { text } = this;
    while (this.at < text.length) {
      const { at } = this;
      const isComment = text.startsWith('#|', at);
      if (unclosed.has(at)) this.add('broken', endOfUnclosed(text, at));
      else if (isComment || text[at] === '"' || text[at] === '|') {
        const end = (isComment ? endOfComment : endOfQuoted)(text, at);
        if (end === undefined) return at;
        if (isComment) this.skipTo(end);
        else this.add('atom', end);
      } else {
        const [kind, { lastIndex }] = PATTERNS.find(([, pattern]) => {
          pattern.lastIndex = at;
          return pattern.test(text);
        })!;
        if (kind === 'skipped') this.skipTo(lastIndex);
        else this.add(kind, lastIndex);
      }
    }
    return undefined;
  }
}

/**
 * A missing quote turns the later strings inside out, so it is the last that runs off the end. The one that lacks its
 * quote is the first that spans lines and is then followed by what should have been the inside of the next.
 */
function culpritOf(text: string, tokens: Token[], runaway: number): number {
  const isSuspect = (token: Token): boolean =>
    token.kind === 'atom' && token.text[0] === text[runaway] && token.text.includes('\n');
  const suspects = tokens.filter(isSuspect);
  const culprit =
    suspects.find(({ end }) => !DELIMITER.test(text.charAt(end))) ??
    suspects.find((token) => /\n\s*\(/.test(token.text));
  return culprit?.start ?? runaway;
}

export function tokenize(text: string, from: number, findings: Findings): Token[] {
  const unclosed = new Set<number>();
  for (;;) {
    const scanner = new Scanner(text, from);
    const runaway = scanner.scan(unclosed);
    if (runaway === undefined || findings.isFull) return scanner.tokens;
    if (text[runaway] === '#') {
      findings.fault('this comment is never closed', runaway, runaway + 2);
      // It may hold the definition of any name.
      findings.damage(from, text.length);
      return scanner.tokens;
    }
    const start = culpritOf(text, scanner.tokens, runaway);
    const what = text[start] === '"' ? 'string' : 'symbol';
    findings.fault(`this ${what} is never closed`, start, start + 1);
    unclosed.add(start);
  }
}
