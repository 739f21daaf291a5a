/** Tokens and indentation for Boron. */
import type { StreamParser, StringStream } from '@codemirror/language';
import { wordsIn } from './words.ts';

/** Boron has no keywords. These are the functions that take their place. */
const CONTROL =
  wordsIn(`all any break case catch context continue do does either exit forall foreach
  forever func if ifn loop make map parse return switch throw try while`);
const CONSTANTS = wordsIn('false no none off on true yes');

interface State {
  /** How many blocks and parens are open. */
  depth: number;
  /** Strings in braces, and comments, nest and may have many lines. */
  inside: 'string' | 'comment';
  nesting: number;
}

function restOfNested(stream: StringStream, state: State): string {
  const [opening, closing] = state.inside === 'string' ? ['{', '}'] : ['/*', '*/'];
  do {
    if (stream.match(opening)) state.nesting++;
    else if (stream.match(closing)) state.nesting--;
    else if (stream.next() === '^' && state.inside === 'string') stream.next();
  } while (state.nesting > 0 && !stream.eol());
  return state.inside;
}

function styleOfWord(word: string): string | null {
  if (/^[+-]?\d/.test(word)) return 'number';
  if (word.startsWith('%')) return 'string';
  if (word.endsWith(':')) return 'variableName.definition.function';
  if (word.endsWith('!')) return 'typeName';
  if (/^['/]./.test(word) || CONSTANTS.has(word)) return 'atom';
  return CONTROL.has(word) ? 'keyword' : null;
}

export const boron: StreamParser<State> = {
  name: 'boron',
  startState: () => ({ depth: 0, inside: 'string', nesting: 0 }),
  token(stream, state) {
    if (state.nesting > 0) return restOfNested(stream, state);
    if (stream.eatSpace()) return null;
    if (stream.match(/^(\{|\/\*)/, false)) {
      state.inside = stream.peek() === '{' ? 'string' : 'comment';
      return restOfNested(stream, state);
    }
    if (stream.match(/^;.*/)) return 'comment';
    if (stream.match(/^%?"(\^.|[^"^])*"?/)) return 'string';
    if (stream.match(/^'(\^\(\w+\)|\^.|[^^])'/u)) return 'character';
    if (stream.match(/^[^\s()[\]{}";]+/)) return styleOfWord(stream.current());
    const sign = stream.next()!;
    if ('(['.includes(sign)) state.depth++;
    if (')]'.includes(sign) && state.depth > 0) state.depth--;
    return 'bracket';
  },
  indent: ({ depth }, after) => 4 * Math.max(/^[)\]]/.test(after) ? depth - 1 : depth, 0),
  languageData: {
    commentTokens: { line: ';' },
    closeBrackets: { brackets: ['(', '[', '{', '"'] },
    indentOnInput: /^\s*[)\]]$/,
    wordChars: '-!?',
  },
};
