/** Tokens and indentation for Scheme and LambLisp. */
import type { StreamParser, StringStream } from '@codemirror/language';
import { wordsIn } from './words.ts';

/** Their bodies are indented by two, where a call's operands line up. */
const BODY_FORMS = wordsIn(`begin case case-lambda define define-library define-macro
  define-record-type define-syntax define-values do guard lambda let let* let*-values let-syntax
  let-values letrec letrec* letrec-syntax macro nlambda parameterize syntax-rules unless when`);
const OTHER_KEYWORDS = wordsIn(`=> and cond cond-expand delay delay-force else export if ifnot
  import include or quasiquote quote set! unquote unquote-splicing`);

const ATOM = /^[^\s()[\]"';`,]+/;
const NUMBER = /^(#[eixbod])+[\da-f+-]|^[+-]?\.?\d[\d./e+@i-]*$|^[+-](inf|nan)\.0$/i;

interface OpenList {
  column: number;
  /** Its first item, or nothing if that is no name. Undefined until there is one. */
  head?: string;
  /** Where its later lines start, once that is known. */
  indent?: number;
}

interface State {
  lists: OpenList[];
  commentDepth: number;
  isInString: boolean;
}

function restOfComment(stream: StringStream, state: State): string {
  while (state.commentDepth > 0 && !stream.eol()) {
    if (stream.match('|#')) state.commentDepth--;
    else if (stream.match('#|')) state.commentDepth++;
    else stream.next();
  }
  return 'comment';
}

function restOfString(stream: StringStream, state: State): string {
  stream.match(/^(\\.?|[^"\\])*/);
  state.isInString = !stream.eat('"');
  return 'string';
}

function styleOfAtom(atom: string, { lists }: State): string | null {
  const list = lists.at(-1);
  const isHead = !!list && list.head === undefined;
  if (NUMBER.test(atom)) return 'number';
  if (atom.startsWith('#')) return 'atom';
  if (!isHead) return null;
  if (BODY_FORMS.has(atom) || OTHER_KEYWORDS.has(atom)) return 'keyword';
  const outer = lists.at(-2);
  const isDefined = outer?.head === 'define' && outer.indent === undefined;
  return isDefined ? 'variableName.definition.function' : 'variableName.function';
}

function noteItem(list: OpenList | undefined, column: number, name: string): void {
  if (!list) return;
  if (list.head === undefined) list.head = name;
  else {
    list.indent ??= BODY_FORMS.has(list.head)
      ? list.column + 2
      : list.head
        ? column
        : list.column + 1;
  }
}

function readDatum(stream: StringStream, state: State): string | null {
  if (stream.eat('"')) return restOfString(stream, state);
  if (stream.match(/^#\\.[^\s()[\]"';]*/u)) return 'character';
  if (stream.match(/^'[^\s()[\]"';`,]+/)) return 'atom';
  if (stream.match(ATOM)) return styleOfAtom(stream.current(), state);
  stream.next();
  return 'meta';
}

export const scheme: StreamParser<State> = {
  name: 'scheme',
  startState: () => ({ lists: [], commentDepth: 0, isInString: false }),
  copyState: (state) => ({ ...state, lists: state.lists.map((list) => ({ ...list })) }),
  token(stream, state) {
    if (state.isInString) return restOfString(stream, state);
    if (state.commentDepth === 0 && stream.match('#|')) state.commentDepth = 1;
    if (state.commentDepth > 0) return restOfComment(stream, state);
    if (stream.eatSpace()) return null;
    if (stream.match(/^(#;|;.*)/)) return 'comment';
    const { lists } = state;
    const column = stream.column();
    if (stream.eat(/[([]/)) {
      lists.push({ column });
      return 'bracket';
    }
    if (stream.eat(/[)\]]/)) {
      const closed = lists.pop();
      if (closed) noteItem(lists.at(-1), closed.column, '');
      return 'bracket';
    }
    const style = readDatum(stream, state);
    noteItem(lists.at(-1), column, /^(keyword|variable)/.test(style ?? '') ? stream.current() : '');
    return style;
  },
  indent({ lists, isInString }) {
    const list = lists.at(-1);
    if (!list || isInString) return 0;
    return list.indent ?? list.column + (BODY_FORMS.has(list.head ?? '') ? 2 : 1);
  },
  languageData: {
    commentTokens: { line: ';;' },
    closeBrackets: { brackets: ['(', '[', '"'] },
    wordChars: '-!?*<>=/+',
  },
};
