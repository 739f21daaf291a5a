/** Tokens and indentation for S-Lang. */
import type { StreamParser } from '@codemirror/language';
import { wordsIn } from './words.ts';

const KEYWORDS = wordsIn(`_for and break case catch continue define do else finally for foreach
  forever if ifnot loop mod not or private public return shl shr static struct switch then throw try
  typedef using variable while xor ERROR_BLOCK EXIT_BLOCK`);

interface State {
  /** How many braces are open. */
  depth: number;
  followsDefine: boolean;
  /** A string in backquotes may have many lines. */
  isInString: boolean;
}

function styleOfName(name: string, isCalled: boolean, followsDefine: boolean): string | null {
  if (KEYWORDS.has(name)) return 'keyword';
  if (followsDefine) return 'variableName.definition.function';
  if (/_Type$|Error$/.test(name)) return 'typeName';
  if (/^(NULL|PI|E|_NaN|_Inf|_NARGS)$/.test(name)) return 'atom';
  return isCalled ? 'variableName.function' : null;
}

export const slang: StreamParser<State> = {
  name: 'slang',
  startState: () => ({ depth: 0, followsDefine: false, isInString: false }),
  token(stream, state) {
    if (state.isInString || stream.eat('`')) {
      stream.match(/^[^`]*/);
      state.isInString = !stream.eat('`');
      return 'string';
    }
    if (stream.sol() && stream.match(/^#.*/)) return 'meta';
    if (stream.eatSpace()) return null;
    if (stream.match(/^%.*/)) return 'comment';
    if (stream.match(/^"(\\.|[^"\\])*("[$RQB]*)?/)) return 'string';
    if (stream.match(/^'(\\.|[^'\\])*'/)) return 'character';
    if (stream.match(/^(0x[\da-f]+|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?)[a-z]*/i)) return 'number';
    if (stream.match(/^[\p{L}_$][\p{L}\w$]*/u)) {
      const name = stream.current();
      const style = styleOfName(name, !!stream.match(/^\s*\(/, false), state.followsDefine);
      state.followsDefine = name === 'define';
      return style;
    }
    const sign = stream.next()!;
    if (sign === '{') state.depth++;
    if (sign === '}' && state.depth > 0) state.depth--;
    return '()[]{}'.includes(sign) ? 'bracket' : null;
  },
  indent: ({ depth }, after) => 3 * Math.max(after.startsWith('}') ? depth - 1 : depth, 0),
  languageData: { commentTokens: { line: '%' }, indentOnInput: /^\s*\}$/ },
};
