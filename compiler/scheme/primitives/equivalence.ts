import { eqv } from '../../../runtime/scheme/data/equivalence.ts';
import type { Type } from '../../ir/nodes.ts';
import * as T from '../types.ts';
import {
  any,
  boolean,
  predicate,
  string,
  symbol,
  type Declaration,
  type Declarations,
} from './declaration.ts';

/** `===` decides `eqv?` unless both sides may be boxed numbers, or handles of JavaScript values. */
const BOXED = T.RATIO | T.FLONUM | T.COMPLEX | T.OTHER;
const STRUCTURED = BOXED | T.PAIR | T.STRING | T.VECTOR | T.BYTEVECTOR;

function equivalence(needsMore: (a: Type, b: Type) => boolean, general: string): Declaration {
  return {
    takes: [any, any],
    gives: T.BOOLEAN,
    pure: true,
    code: ({ types: [a, b] }) => (needsMore(a, b) ? general : '$0 === $1'),
  };
}

export const equivalencePrimitives: Declarations = {
  // An unboxed number has no identity, so it is compared by value.
  'eq?': {
    ...equivalence((a, b) => T.isWithin(a, T.INEXACT) || T.isWithin(b, T.INEXACT), 'eqv($0, $1)'),
    fold: eqv,
  },
  'eqv?': {
    ...equivalence((a, b) => (a & b & BOXED) !== 0, '$0 === $1 || eqv($0, $1)'),
    fold: eqv,
  },
  'equal?': equivalence((a, b) => (a & b & STRUCTURED) !== 0, 'equal($0, $1)'),

  not: predicate('$0 === false', T.FALSE),
  'boolean?': predicate(`typeof $0 === 'boolean'`, T.BOOLEAN),
  'boolean=?': {
    takes: [boolean, boolean],
    variadic: { kind: 'chain' },
    gives: T.BOOLEAN,
    code: '$0 === $1',
  },

  'symbol?': predicate('$0 instanceof SchemeSymbol', T.SYMBOL),
  'symbol=?': {
    takes: [symbol, symbol],
    variadic: { kind: 'chain' },
    gives: T.BOOLEAN,
    code: '$0 === $1',
  },
  'symbol->string': { takes: [symbol], gives: T.STRING, code: 'symbolToString($0)' },
  'string->symbol': { takes: [string], gives: T.SYMBOL, code: 'symbol($0.toString())' },
  gensym: { takes: [], optional: [any], gives: T.SYMBOL, code: 'gensym()' },

  '%hash-by-identity': { takes: [any], gives: T.COUNTER, code: 'hashByIdentity($0)' },
  '%hash-by-contents': { takes: [any], gives: T.COUNTER, code: 'hashByContents($0)' },
};
