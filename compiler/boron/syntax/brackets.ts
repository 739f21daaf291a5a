/**
 * Brackets that do not balance. Counting shows that one is missing, and indentation shows which:
 *
 *     area: func [side] [
 *         if side [              ; this one, though counting leaves the one above unmatched
 *             mul side side
 *     ]
 *
 * Boron lets `)` close `[`, so a mismatch is only evidence of where another fault is.
 */
import { positionAt, type SourceFile } from '../../source/file.ts';
import type { DiagnosticSink } from '../../source/sink.ts';
import { indentationAt, type Token } from './tokens.ts';

/** Indices of tokens. A pair that is not closed has the number of tokens for `close`. */
interface Pair {
  readonly open: number;
  close: number;
  readonly inner: Pair[];
}

type Imbalance =
  | { kind: 'unclosed'; pair: Pair }
  /** `before` are the outermost pairs that come before it. */
  | { kind: 'stray'; close: number; before: Pair[] };

/** The token that opens it, and the one that its closing bracket belongs in front of. */
interface Unclosed {
  readonly open: number;
  readonly end: number;
  readonly isEndSure: boolean;
}

function firstImbalance(tokens: Token[]): Imbalance | undefined {
  const outermost: Pair[] = [];
  const open: Pair[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const { kind } = tokens[at];
    if (kind === 'open') {
      const pair = { open: at, close: tokens.length, inner: [] };
      (open.at(-1)?.inner ?? outermost).push(pair);
      open.push(pair);
    } else if (kind === 'close') {
      if (open.length === 0) return { kind: 'stray', close: at, before: outermost };
      open.pop()!.close = at;
    }
  }
  return open.length > 0 ? { kind: 'unclosed', pair: open.at(-1)! } : undefined;
}

class Layout {
  constructor(
    private readonly text: string,
    private readonly tokens: Token[],
  ) {}

  private margin(index: number): number {
    return indentationAt(this.text, this.tokens[index].start);
  }

  private isMismatched({ open, close }: Pair): boolean {
    const [first, last] = [this.tokens[open], this.tokens[close]];
    if (!last || last.end === last.start) return false;
    return (this.text[first.start] === '[') !== (this.text[last.start] === ']');
  }

  /** Its closing bracket starts a line, under the line of its opening one. */
  private isAligned({ open, close }: Pair): boolean {
    return !!this.tokens[close]?.startsLine && this.margin(close) === this.margin(open);
  }

  /** The first token of a pair whose line is too far left to belong to it. */
  private firstOutdented({ open, close }: Pair): number | undefined {
    const margin = this.margin(open);
    for (let at = open + 1; at <= close && at < this.tokens.length; at++) {
      const { startsLine, kind } = this.tokens[at];
      if (startsLine && this.margin(at) < margin + (kind === 'close' ? 0 : 1)) return at;
    }
  }

  /** The first pair, at any depth, that ends with a bracket that seems to be another's. */
  private thiefAmong(pairs: Pair[]): Pair | undefined {
    for (const pair of pairs) {
      const isAskew = !this.isAligned(pair) && this.firstOutdented(pair) !== undefined;
      const thief = isAskew || this.isMismatched(pair) ? pair : this.thiefAmong(pair.inner);
      if (thief) return thief;
    }
  }

  /** An inner pair may have taken this one's closing bracket. Gives the true culprit, and where it should end. */
  unclosedIn(pair: Pair): Unclosed {
    const { open, close, inner } = pair;
    const outdented = this.firstOutdented(pair);
    // A block whose items are not indented at all does not show where it ends.
    const end = outdented === undefined || outdented === open + 1 ? close : outdented;
    const thief = this.thiefAmong(inner.filter((each) => each.open < end));
    if (thief) return this.unclosedIn(thief);
    const around = inner.find((each) => each.open < end && end <= each.close);
    if (around) return { open, end: around.close + 1, isEndSure: false };
    return { open, end, isEndSure: end < this.tokens.length };
  }

  /** What follows it is indented as if it were still open, or its closing bracket is. */
  private endsEarly(pair: Pair, limit: number): boolean {
    const { tokens } = this;
    if (this.isMismatched(pair)) return true;
    const spansLines = tokens.slice(pair.open + 1, pair.close + 1).some((each) => each.startsLine);
    if (!spansLines || this.isAligned(pair)) return false;
    let next = pair.close + 1;
    while (next < limit && !tokens[next].startsLine) next++;
    const margin = this.margin(pair.open) - (tokens[next].kind === 'close' ? 1 : 0);
    return tokens[next].startsLine && this.margin(next) > margin;
  }

  /** An earlier bracket may have closed the pair that `close` was meant for. */
  strayAmong(pairs: Pair[], close: number): number {
    const early = pairs.findLast((pair) => this.endsEarly(pair, close));
    return early ? this.strayAmong(early.inner, early.close) : close;
  }
}

/** Reports each bracket that has no partner, and mends the tokens so that the rest can be read. */
export function balanceBrackets(file: SourceFile, tokens: Token[], sink: DiagnosticSink): void {
  const layout = new Layout(file.text, tokens);
  const lineOf = (offset: number): number => positionAt(file, offset).line;
  // An item that could not be read may have had the partner in it.
  const damaged = tokens.filter(
    ({ kind, start, end }) => kind === 'damaged' && /[()[\]]/.test(file.text.slice(start, end)),
  );
  const isNearDamage = (from: number, to: number): boolean =>
    damaged.some(({ start, end }) => lineOf(start) <= lineOf(to) && lineOf(end) >= lineOf(from));

  for (let fault; (fault = firstImbalance(tokens));) {
    if (fault.kind === 'stray') {
      const [{ start, end }] = tokens.splice(layout.strayAmong(fault.before, fault.close), 1);
      const message = `Syntax Error: End of block '${file.text[start]}' has no opening match`;
      if (!isNearDamage(0, start)) sink.error('bad-syntax', message, { file, start, end });
      continue;
    }
    const { open, end: next, isEndSure } = layout.unclosedIn(fault.pair);
    const { start, end } = tokens[open];
    const last = tokens[next - 1].end;
    const hint = isEndSure
      ? `it seems to lack ${file.text[start] === '[' ? ']' : ')'} on line ${lineOf(last)}`
      : undefined;
    if (!isNearDamage(start, last)) {
      const message = 'Syntax Error: Block or paren not closed';
      sink.error('bad-syntax', message, { file, start, end }, hint);
    }
    const added = { start: last, end: last, startsLine: false, item: undefined };
    tokens.splice(next, 0, { kind: 'close', ...added });
  }
}
