/** What indentation says about text whose braces do not balance. */
import type { Token } from './lexer.ts';

const TAB_WIDTH = 8;

function lineStartOf({ span: { file, start } }: Token): number {
  let at = start;
  while (at > 0 && file.text[at - 1] !== '\n' && file.text[at - 1] !== '\r') at--;
  return at;
}

export function startsLine({ span: { file, start } }: Token): boolean {
  let at = start;
  while (file.text[at - 1] === ' ' || file.text[at - 1] === '\t') at--;
  return at === 0 || file.text[at - 1] === '\n' || file.text[at - 1] === '\r';
}

/** Of the line that the token is on. */
export function indentationOf(token: Token): number {
  const { text } = token.span.file;
  let width = 0;
  for (let at = lineStartOf(token); text[at] === ' ' || text[at] === '\t'; at++) {
    width += text[at] === ' ' ? 1 : TAB_WIDTH - (width % TAB_WIDTH);
  }
  return width;
}

/** Whether the token starts a line, no further in than `first`'s. */
export const isOutdented = (token: Token, first: Token): boolean =>
  startsLine(token) && indentationOf(token) <= indentationOf(first);

/** Braces are named by their offsets. */
export interface Repairs {
  /** Each `{` that has no `}`, and the offset at which its block seems to end. */
  unclosed: Map<number, number>;
  /** Each `}` that has no `{`. */
  strays: Set<number>;
}

export const noRepairs = (): Repairs => ({ unclosed: new Map(), strays: new Set() });

/** What may stand at a statement's own indentation and still belong to it. */
const CONTINUATION = /^([{}]|else|catch|finally|then|while)$/;

/** The tokens of the top-level statement that `source` starts with. The last is the one that follows it. */
function extentOf(source: Iterable<Token>): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (const token of source) {
    const previous = tokens.at(-1);
    // No function is inside another.
    if (token.kind === 'word' && previous?.text === 'define' && tokens.length > 2) {
      if (/^(private|static|public)$/.test(tokens.at(-2)!.text)) tokens.pop();
      break;
    }
    tokens.push(token);
    const isBetween = depth <= 0 && (previous?.text === ';' || previous?.text === '}');
    if (isBetween && !CONTINUATION.test(token.text) && isOutdented(token, tokens[0])) break;
    if (token.text === '{') depth++;
    else if (token.text === '}') depth--;
  }
  return tokens;
}

/** Where the `}` of the `{` at `at` belongs. After a heading of several lines, that is under the first. */
function marginOf(tokens: Token[], at: number): number {
  if (startsLine(tokens[at]) || tokens[at - 1]?.text !== ')') return indentationOf(tokens[at]);
  let depth = 0;
  do {
    const { text } = tokens[--at];
    depth += Number(text === ')') - Number(text === '(');
  } while (depth > 0 && at > 0);
  return indentationOf(tokens[at]);
}

/** Braces as they pair up by counting. One that is left over has no partner. */
function pairsIn(
  tokens: Token[],
  { unclosed, strays }: Repairs,
): [open?: number, close?: number][] {
  const pairs: [number?, number?][] = [];
  const open: number[] = [];
  tokens.slice(0, -1).forEach(({ text, span }, at) => {
    if (text === '{' && !unclosed.has(span.start)) open.push(at);
    else if (text === '}' && !strays.has(span.start)) pairs.push([open.pop(), at]);
  });
  return [...pairs, ...open.reverse().map((at): [number] => [at])];
}

/** The first statement after the `{` at `open` that is not indented as its contents are. */
function apparentEnd(tokens: Token[], open: number, last: number): Token {
  const margin = marginOf(tokens, open);
  const first = tokens[open + 1];
  const isFlush = startsLine(first) && indentationOf(first) === margin;
  for (let at = open + 1; at < last; at++) {
    if (!/^[;{}:]$/.test(tokens[at - 1].text) || !startsLine(tokens[at])) continue;
    if (indentationOf(tokens[at]) < (isFlush ? margin : margin + 1)) return tokens[at];
  }
  return tokens[last];
}

/** Past this many in one statement, indentation is no guide. */
const MOST_REPAIRS = 16;

/**
 * Counting says how many braces a top-level statement lacks, and the first pair that is out of line says which.
 * There are no repairs if they balance, however they are indented.
 */
export function repairBraces(source: Iterable<Token>): Repairs {
  const tokens = extentOf(source);
  const repairs = noRepairs();
  const offsetAt = (at: number): number => tokens[at].span.start;
  const shiftOf = (open: number, close: number): number =>
    startsLine(tokens[close]) ? indentationOf(tokens[close]) - marginOf(tokens, open) : 0;
  // As in `f (a};`, a block cannot end in the middle of a statement.
  const cutsStatement = (open: number, close: number): boolean =>
    tokens[open - 1]?.text === ')' && !/^[;{}:]$/.test(tokens[close - 1].text);

  for (let count = 0; count < MOST_REPAIRS; count++) {
    const pairs = pairsIn(tokens, repairs);
    if (pairs.some(([open]) => open === undefined)) {
      const [, close] = pairs.find(
        ([open, close]) =>
          open === undefined || shiftOf(open, close!) > 0 || cutsStatement(open, close!),
      )!;
      repairs.strays.add(offsetAt(close!));
    } else if (pairs.some(([, close]) => close === undefined)) {
      const [open, last = tokens.length - 1] = pairs.find(
        ([open, close]) => close === undefined || shiftOf(open!, close) < 0,
      )!;
      repairs.unclosed.set(offsetAt(open!), apparentEnd(tokens, open!, last).span.start);
    } else {
      break;
    }
  }
  return repairs;
}
