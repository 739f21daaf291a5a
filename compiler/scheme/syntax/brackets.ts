/**
 * Makes the brackets of a faulty file balance. Counting says only that one is missing, and indentation says where:
 *
 *   (begin
 *     (define (f x)        this is never closed, since the next definition is no further in
 *       (+ x 1)
 *     (define (g x) x))
 *
 * Indentation is consulted only inside a top-level form that does not balance.
 */
import type { Findings, Token } from './tokens.ts';

/** The contents of these are often no further in than the line that opens them. */
const FLUSH_FORMS = ['begin', 'define-library', 'library'];
/** The body of one that starts late in a line is often to the left of its bracket. */
const HANGING_FORMS = /^(case-)?lambda$|^let|^begin$/;

export const closerOf = ({ text }: Token): string => (text === '[' ? ']' : ')');

interface Open {
  token: Token;
  /** Its index among the tokens. */
  at: number;
  /** A line that starts left of this column is outside it. */
  margin: number;
  /** One that starts left of this is probably outside it. */
  usualMargin: number;
  spansLines: boolean;
}

/** A place where closing brackets may be missing, and the lists that they would close, innermost first. */
interface Gap {
  at: number;
  lists: Open[];
}

/** The index just past the form that opens at `start`, and how many brackets are still open there. */
function extentOf(tokens: Token[], start: number): { end: number; deficit: number } {
  let deficit = 0;
  let end = start;
  do {
    const { kind } = tokens[end++];
    deficit += kind === 'open' ? 1 : kind === 'close' ? -1 : 0;
  } while (deficit > 0 && end < tokens.length);
  return { end, deficit };
}

/** The first line that continues a list shows the style that it is written in. */
function adoptStyle(open: Open, tokens: Token[], at: number): void {
  const { column } = tokens[at];
  const head = tokens[open.at + 1].text;
  open.spansLines = true;
  if (FLUSH_FORMS.includes(head)) open.margin = Math.min(open.margin, column);
  if (at <= open.at + 2 || FLUSH_FORMS.includes(head) || HANGING_FORMS.test(head)) {
    open.usualMargin = Math.min(open.usualMargin, column);
  }
}

function innermost(stack: Open[], isLeft: (open: Open) => boolean): Open[] {
  return stack.slice(stack.findLastIndex((open) => !isLeft(open)) + 1).reverse();
}

/** The first place that is surely outside an open list, and the likelier gap before it, if there is one. */
function findGap(tokens: Token[], start: number): { sure: Gap; likely: Gap | undefined } {
  const stack: Open[] = [];
  const doubtful: Gap[] = [];
  const found = (at: number, lists: Open[]): ReturnType<typeof findGap> => ({
    sure: { at, lists },
    likely: doubtful.find((gap) => gap.lists[0].at >= lists[0].at),
  });
  for (let at = start; at < tokens.length; at++) {
    const token = tokens[at];
    const { kind, column } = token;
    const top = stack.at(-1);
    if (top && token.startsLine && kind !== 'close') {
      if (!top.spansLines) adoptStyle(top, tokens, at);
      const outside = (open: Open): boolean => column < open.margin;
      if (outside(top)) return found(at, innermost(stack, outside));
      if (column < top.usualMargin) doubtful.push({ at, lists: [top] });
    }
    if (kind === 'open') {
      const [margin, usualMargin] = [token.indent + 1, column + 1];
      stack.push({ token, at, margin, usualMargin, spansLines: false });
    } else if (kind === 'close') {
      if (token.text !== closerOf(top!.token) && stack.length > 1) return found(at, [top!]);
      stack.pop();
    }
  }
  return found(tokens.length, stack.reverse());
}

function closeGap(tokens: Token[], start: number, deficit: number, findings: Findings): void {
  const { sure, likely } = findGap(tokens, start);
  const { at, lists } = likely ?? sure;
  const { token } = lists[0];
  const last = tokens[at - 1];
  const closers = lists.slice(0, deficit).map((open): Token => ({
    ...last,
    kind: 'close',
    text: closerOf(open.token),
    start: last.end,
    startsLine: false,
  }));
  const what = token.text.length > 1 ? 'vector' : 'list';
  const hint = tokens[at]?.startsLine
    ? `by the indentation, it should end on line ${findings.lineOf(last.end)}`
    : undefined;
  findings.fault(`this ${what} is never closed`, token.start, token.start + 1, hint);
  const [damaged] = sure.lists;
  if (!FLUSH_FORMS.includes(tokens[damaged.at + 1]?.text)) {
    findings.damage(damaged.token.start, tokens[sure.at - 1].end);
  }
  const rest = tokens.splice(at);
  for (const each of closers.concat(rest)) tokens.push(each);
}

/** The first closing bracket that ends a list whose next line is still indented inside it, and that list's start. */
function findEarlyClose(tokens: Token[], start: number, end: number): [number, Token] | undefined {
  const stack: Token[] = [];
  for (let at = start; at < end; at++) {
    if (tokens[at].kind === 'open') stack.push(tokens[at]);
    const opener = tokens[at].kind === 'close' && stack.pop();
    const next = tokens[at + 1];
    if (opener && next.startsLine && next.kind !== 'close' && next.column > opener.column) {
      return [at, opener];
    }
  }
  return undefined;
}

/** `stray` closes nothing, and `start` is where the form that it follows begins. */
function dropSurplus(tokens: Token[], start: number, stray: number, findings: Findings): void {
  const [at, opener] = findEarlyClose(tokens, start, stray) ?? [stray];
  const { text, start: from, end } = tokens[at];
  if (opener) {
    const hint = `by the indentation, the list from line ${findings.lineOf(opener.start)} goes on below`;
    findings.fault(`this ${text} closes its list too soon`, from, end, hint);
  } else {
    findings.fault(`this ${text} closes nothing`, from, end);
  }
  findings.damage((opener ?? tokens[start]).start, end);
  let count = 1;
  // Several too many in a row are one slip.
  while (!opener && tokens[at + count]?.kind === 'close') count++;
  tokens.splice(at, count);
}

/** Changes `tokens`. If there are too many faults to report, the rest of the file is dropped. */
export function balance(tokens: Token[], findings: Findings): void {
  let formStart = 0;
  for (let at = 0; at < tokens.length;) {
    const { kind, column } = tokens[at];
    if (kind === 'open' && column === 0) formStart = at;
    const { end, deficit } = extentOf(tokens, at);
    if (deficit === 0) at = end;
    else if (findings.isFull) tokens.length = at;
    else if (deficit > 0) closeGap(tokens, at, deficit, findings);
    else {
      dropSurplus(tokens, formStart, at, findings);
      at = formStart;
    }
  }
}
