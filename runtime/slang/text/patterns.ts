/**
 * S-Lang's regular expressions, as JavaScript's. They work on bytes and have no alternatives, and a
 * repeat applies to the last single item, even after `\)`.
 */
import { hasLookbehind } from '#builtins';
import { state } from '../../core/state.ts';
import { arrayOfElements, type NdArray } from '../arrays/arrays.ts';
import { LIMIT_EXCEEDED, PARSE_ERROR, raise, RUN_TIME_ERROR } from '../control/errors.ts';
import { STRING } from '../values/types.ts';
import { remembering } from './remembering.ts';

/**
 * JavaScript does not say where a group matched. So each stretch between two parentheses is captured
 * too, and a group starts after the stretches before it.
 */
export interface Pattern {
  expression: RegExp;
  /** For each group: its number in `expression`, and those of the stretches before it. */
  groups: { capture: number; after: number[] }[];
}

declare module '../../core/state.ts' {
  interface ProgramState {
    lastMatch?: { pattern: Pattern; found: RegExpExecArray; offset: number } | undefined;
  }
}

const WORD = '[\\w\\x80-\\xff]';
/** These are lookaheads, so that a failure further on does not try their other alternatives. */
const WORD_START = '(?=^|(?<![\\w\\x80-\\xff])(?=[\\w\\x80-\\xff]))';
const ROUGH_WORD_START = '(?=^|\\b(?=\\w)|\\B(?=[\\xc0-\\xff]))';
/** slsh takes about half as many bytes, and an engine's own compiler fails on ten times as many. */
const LONGEST_PATTERN = 3072;
const SHORTHANDS: Record<string, string | undefined> = {
  d: '\\d',
  D: '\\D',
  s: '[ \\t-\\r]',
  S: '[^ \\t-\\r]',
};
const ESCAPES: Record<string, string | undefined> = { n: '\n', t: '\t', e: '\x1b' };
const REPEAT = /^(?:[*+?]|\\\{(\d*)(,?)(\d*)\\\})/;
const SET = /^\[(\^?)((?:\\[^]|[^\\])(?:\\[^]|[^\\\]])*)\]/;

const escaped = (byte: string): string =>
  '\\x' + (0x100 + byte.charCodeAt(0)).toString(16).slice(1);
const unescaped = (item: string): string =>
  item.length === 1 ? item : (ESCAPES[item.charAt(1)] ?? item.charAt(1));

/** The inside of a JavaScript class for the bytes from `first` to `last`. */
function rangeOf(first: string, last: string, ignoresCase: boolean): string {
  let range = escaped(first) + (first < last ? '-' : '') + escaped(last);
  for (let code = first.charCodeAt(0); ignoresCase && code <= last.charCodeAt(0); code++) {
    if (/[a-z]/i.test(String.fromCharCode(code))) range += String.fromCharCode(code ^ 0x20);
  }
  return range;
}

function setOf(inverts: string, inside: string, ignoresCase: boolean): string {
  const ranges = inside.replace(
    /(\\[^]|[^])(?:-(\\[^]|[^]))?/g,
    (_, first: string, last?: string) =>
      rangeOf(unescaped(first), unescaped(last || first), ignoresCase),
  );
  return '[' + (inverts ? '^\\n' : '') + ranges + ']';
}

export const compilePattern = /* @__PURE__ */ remembering((text): Pattern => {
  if (text.length > LONGEST_PATTERN) raise(LIMIT_EXCEEDED, 'Pattern too large to be compiled.');
  const pieces: string[] = [];
  const groups: Pattern['groups'] = [];
  const stretches = [1];
  let [at, captures, depth, repeatable, ignoresCase] = [0, 1, 0, -1, false];
  const fail = (): never => raise(PARSE_ERROR, `Error compiling RE '${text}' at byte offset ${at}`);
  const item = (source: string): unknown => (repeatable = pieces.push(source) - 1);
  const literal = (byte: string): unknown =>
    item(ignoresCase ? '[' + rangeOf(byte, byte, true) + ']' : escaped(byte));
  const parenthesis = (opens: boolean): void => {
    if (opens) groups.push({ capture: ++captures, after: stretches.slice() });
    depth += opens ? 1 : depth > 0 ? -1 : fail();
    pieces.push(opens ? ')((' : '))(');
    stretches.push(++captures);
  };
  const escape = (letter: string): unknown => {
    if (letter === '(' || letter === ')') return parenthesis(letter === '(');
    if (letter === 'c' || letter === 'C') return (ignoresCase = letter === 'C');
    if (letter === '>') return pieces.push(`(?!${WORD})`);
    if (letter === '<') {
      return pieces.push(hasLookbehind ? WORD_START : ROUGH_WORD_START);
    }
    if (/[1-9]/.test(letter)) {
      return item('(?:\\' + (groups[Number(letter) - 1] ?? fail()).capture + ')');
    }
    if (letter === '' || (letter === '{' && repeatable >= 0)) fail();
    return SHORTHANDS[letter] ? item(SHORTHANDS[letter]) : literal(unescaped('\\' + letter));
  };

  while (at < text.length) {
    const repeat = repeatable >= 0 && REPEAT.exec(text.slice(at));
    if (repeat) {
      const [whole, least, comma, most] = repeat;
      if (comma && most && Number(most) < Number(least)) fail();
      pieces[repeatable] += whole.length === 1 ? whole : `{${Number(least)}${comma}${most}}`;
      at += whole.length;
      repeatable = -1;
      continue;
    }
    const byte = text.charAt(at++);
    if (byte === '\\') escape(text.charAt(at++));
    else if (byte === '.') item('[^\\n]');
    else if (byte === '^' && /^(\\[cC])*$/.test(text.slice(0, at - 1))) pieces.push('^');
    else if (byte === '$' && at === text.length) pieces.push('(?=\\n?$)');
    else if (byte !== '[') literal(byte);
    else {
      const [whole, inverts, inside] =
        SET.exec(text.slice(at - 1)) ?? ((at = text.length + 1), fail());
      at += whole.length - 1;
      item(setOf(inverts, inside, ignoresCase));
    }
  }
  while (depth > 0) parenthesis(false);
  const source = pieces.join('');
  return { expression: new RegExp(groups.length > 0 ? '(' + source + ')' : source), groups };
});

export const matchesPattern = ({ expression }: Pattern, string: string): boolean =>
  expression.test(string);

/** `string_match`. Positions count from 1, and 0 is no match. */
export function matchString(string: string, pattern: Pattern, position = 1): number {
  const offset = position - 1;
  const found =
    offset >= 0 &&
    offset <= string.length &&
    pattern.expression.exec(offset ? string.slice(offset) : string);
  state.lastMatch = found ? { pattern, found, offset } : undefined;
  return found ? found.index + position : 0;
}

export function matchedPlace(index: number): [offset: number, length: number] {
  const match = state.lastMatch;
  const group = index === 0 ? { capture: 0, after: [] } : match?.pattern.groups[index - 1];
  if (!match || !group) return raise(RUN_TIME_ERROR, 'SLregexp_nth_match failed');
  const { found, offset } = match;
  return [
    group.after.reduce((start, stretch) => start + found[stretch].length, offset + found.index),
    found[group.capture].length,
  ];
}

export function matchedStrings(
  string: string,
  pattern: Pattern,
  position?: number,
): NdArray | null {
  if (matchString(string, pattern, position) === 0) return null;
  const { found } = state.lastMatch!;
  const strings = [found[0]];
  for (const { capture } of pattern.groups) strings.push(found[capture]);
  return arrayOfElements(STRING, strings);
}

export function patternOfGlob(glob: string): string {
  const body = glob.replace(
    /\[([!^]?)(\][^\]]*|[^\]!^][^\]]*)\]|[.$+\\[*?]/g,
    (whole, inverts: string, inside?: string) => {
      if (inside) return '[' + (inverts ? '^' : '') + inside + ']';
      return whole === '*' ? '.*' : whole === '?' ? '.' : '\\' + whole;
    },
  );
  return '^' + body + '$';
}
