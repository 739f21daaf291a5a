/**
 * Text for `eval` that comes again, or that differs only in its literals, is compiled once more with variables for those:
 *
 *     eval (sprintf ("scale (%d, %g)", i, x));      % one compilation serves for every i and x
 */
import type { Compiled, Literals } from '../../compiler/slang/index.ts';
import type { GeneratedCode } from '../../runtime/core/traceback.ts';
import * as runtime from '../../runtime/slang/index.ts';

/**
 * A plain string, integer or double. A match may be in a comment or the like, but then the compiler does not find
 * a literal at its place, and it stays part of the text.
 */
const LITERAL =
  /("[ !#-[\]-~]*"(?![\w$])|(?<![\w$.])(?:0|[1-9]\d{0,8}|\d+\.\d*|\d+(?:\.\d*)?e[-+]?\d+)(?![\w$.]))/;

const MOST_LITERALS = 64;
const MOST_PATTERNS = 1000;
/** Reuse needs the evaluator to take over the program, which is not worth it for a few texts. */
const FEW_TEXTS = 8;

/** The text between literals is at the even indices, and the literals at the odd ones. */
export type Pieces = string[];

export interface Pattern {
  readonly context: string;
  /** The latest text that was compiled. */
  text: string | undefined;
  pieces: Pieces;
  count: number;
  /** That text declared nothing, and has no loop. One that failed says nothing of the pattern. */
  isReusable: boolean;
  /** What that was compiled to, and the `generation` of names that it holds for. */
  compiled?: Compiled | undefined;
  generation?: number;
  /** The indices of the pieces that only looked like literals. */
  fixed: number[];
}

export function piecesOf(text: string): Pieces {
  const pieces = runtime.isAscii(text) ? text.split(LITERAL) : [text];
  return pieces.length > 2 * MOST_LITERALS ? [text] : pieces;
}

export function valueOf(literal: string): runtime.Value {
  if (literal[0] === '"') return literal.slice(1, -1);
  return isReal(literal) ? runtime.boxDouble(Number(literal)) : Number(literal);
}

const isReal = (numeral: string): boolean => numeral.includes('.') || numeral.includes('e');

const kindOf = (literal: string): string =>
  literal[0] === '"' ? 's' : isReal(literal) ? 'd' : 'i';

function haveOnePattern(a: Pieces, b: Pieces): boolean {
  if (a === b || a.length !== b.length) return a === b;
  return a.every(
    (piece, at) => piece === b[at] || (at % 2 === 1 && kindOf(piece) === kindOf(b[at])),
  );
}

export class Patterns {
  private readonly known = new Map<string, Pattern>();
  /** A loop is likely to ask for it again. */
  latest: Pattern | undefined = undefined;

  /** `context` stands for all else that decides how text is compiled. */
  find(context: string, pieces: Pieces): Pattern {
    const { latest } = this;
    if (latest?.context === context && haveOnePattern(latest.pieces, pieces)) return latest;
    let key = `${context} ${pieces[0].length} ${pieces[0]}`;
    for (let at = 1; at < pieces.length; at += 2) {
      key += `${kindOf(pieces[at])}${pieces[at + 1].length} ${pieces[at + 1]}`;
    }
    let pattern = this.known.get(key);
    if (!pattern) {
      if (this.known.size >= MOST_PATTERNS) this.known.clear();
      pattern = { context, text: undefined, pieces, count: 0, isReusable: true, fixed: [] };
      this.known.set(key, pattern);
    }
    return (this.latest = pattern);
  }
}

export const isWorthReusing = (pattern: Pattern, text: string): boolean =>
  (++pattern.count > FEW_TEXTS || text === pattern.text) && pattern.isReusable;

/** For the compiler, which removes those that it makes variables of. */
export function literalsIn(pieces: Pieces): Literals {
  const literals: Literals = new Map();
  let start = 0;
  pieces.forEach(({ length }, at) => {
    if (at % 2 === 1) literals.set(`${start} ${start + length}`, at >> 1);
    start += length;
  });
  return literals;
}

/** The code that was compiled for `model`, with the positions that it would have in `text`. */
export function relocated(code: GeneratedCode, model: string, text: string): GeneratedCode {
  const [from, to] = [model, text].map((each) => each.split(/\r\n?|\n/).map(piecesOf));
  const sites = code.positions.sites.map(([file, line, column, procedure, caller]) => {
    let [start, shift] = [1, 0];
    from[line - 1]?.forEach(({ length }, at) => {
      if ((start += length) <= column) shift += to[line - 1][at].length - length;
    });
    return [file, line, column + shift, procedure, caller];
  }) as typeof code.positions.sites;
  return { ...code, positions: { ...code.positions, sites }, sourceOf: () => text };
}
