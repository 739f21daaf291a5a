import type { Char } from '../../../runtime/scheme/data/characters.ts';
import * as T from '../types.ts';
import {
  char,
  comparisons,
  end,
  index,
  list,
  predicate,
  start,
  string,
  vector,
  type Declaration,
  type Declarations,
} from './declaration.ts';

const ofChar = (gives: number, code: string): Declaration => ({ takes: [char], gives, code });
const recased = (code: string): Declaration => ({
  takes: [string],
  gives: T.STRING,
  code: `derivedString(${code})`,
});
const range = [start, end];

export const textPrimitives: Declarations = {
  'char?': predicate('$0 instanceof Char', T.CHAR),
  'char->integer': { ...ofChar(T.COUNTER, '$0.code'), fold: (value) => (value as Char).code },
  'integer->char': { takes: [index], gives: T.CHAR, code: 'integerToChar($0)' },
  ...comparisons('char', char, (operator) =>
    operator === '===' ? '$0 === $1' : `$0.code ${operator} $1.code`,
  ),
  ...comparisons(
    'char-ci',
    char,
    (operator) => `charFoldcase($0).code ${operator} charFoldcase($1).code`,
  ),
  'char-alphabetic?': ofChar(T.BOOLEAN, 'isAlphabetic($0)'),
  'char-numeric?': ofChar(T.BOOLEAN, 'isNumeric($0)'),
  'char-whitespace?': ofChar(T.BOOLEAN, 'isWhitespace($0)'),
  'char-upper-case?': ofChar(T.BOOLEAN, 'isUpperCase($0)'),
  'char-lower-case?': ofChar(T.BOOLEAN, 'isLowerCase($0)'),
  'digit-value': ofChar(T.COUNTER | T.FALSE, 'digitValue($0)'),
  'char-upcase': ofChar(T.CHAR, 'charUpcase($0)'),
  'char-downcase': ofChar(T.CHAR, 'charDowncase($0)'),
  'char-foldcase': ofChar(T.CHAR, 'charFoldcase($0)'),

  'string?': predicate('$0 instanceof SchemeString', T.STRING),
  string: { takes: [], rest: char, gives: T.STRING, code: 'stringOfChars($who, $0)' },
  'make-string': { takes: [index], optional: [char], gives: T.STRING, code: 'makeString($0, $1)' },
  'string-length': { takes: [string], gives: T.COUNTER, code: '$0.length' },
  'string-ref': { takes: [string, index], gives: T.CHAR, code: 'stringRef($0, $1)' },
  'string-set!': {
    takes: [string, index, char],
    gives: T.UNSPECIFIED,
    code: 'stringSet($0, $1, $2)',
  },
  ...comparisons('string', string, (operator) =>
    operator === '===' ? '$0.equals($1)' : `compareStrings($0, $1) ${operator} 0`,
  ),
  ...comparisons('string-ci', string, (operator) => `compareFolded($0, $1) ${operator} 0`),
  'string-upcase': recased('$0.toString().toUpperCase()'),
  'string-downcase': recased('$0.toString().toLowerCase()'),
  'string-foldcase': recased('foldCase($0.toString())'),
  substring: {
    takes: [string, start],
    optional: [end],
    gives: T.STRING,
    code: 'substring($who, $0, $1, $2)',
  },
  'string-copy': {
    takes: [string],
    optional: range,
    gives: T.STRING,
    code: 'substring($who, $0, $1, $2)',
  },
  'string-append': { takes: [], rest: string, gives: T.STRING, code: 'stringAppend($0)' },
  'string->list': {
    takes: [string],
    optional: range,
    gives: T.LIST,
    code: 'stringToList($0, $1, $2)',
  },
  'list->string': { takes: [list], gives: T.STRING, code: 'listToString($0)' },
  'string->vector': {
    takes: [string],
    optional: range,
    gives: T.VECTOR,
    code: 'stringToVector($0, $1, $2)',
  },
  'vector->string': {
    takes: [vector],
    optional: range,
    gives: T.STRING,
    code: 'vectorToString($0, $1, $2)',
  },
  'string-copy!': {
    takes: [string, { ...index, name: 'at' }, string],
    optional: range,
    gives: T.UNSPECIFIED,
    code: 'stringCopyInto($0, $1, $2, $3, $4)',
  },
  'string-fill!': {
    takes: [string, char],
    optional: range,
    gives: T.UNSPECIFIED,
    code: 'stringFill($0, $1, $2, $3)',
  },
};
