import * as T from '../types.ts';
import {
  any,
  index,
  list,
  pair,
  predicate,
  unchecked,
  type Declaration,
  type Declarations,
  type Use,
} from './declaration.ts';

/** `path` is the letters between c and r. Reading the field is the check that there is a pair. */
function selector(path: string): [string, Declaration] {
  const access =
    '$0.' +
    [...path]
      .reverse()
      .map((letter) => `c${letter}r`)
      .join('?.');
  const code: Declaration['code'] = ({ types }) => {
    if (path.length > 1) return `${access} ?? notNested($who, $0)`;
    return T.isWithin(types[0], T.PAIR) ? access : `${access} ?? notPair($who, $0)`;
  };
  return [`c${path}r`, { takes: [unchecked(pair)], gives: T.ANY, code, repeatable: true }];
}

function paths(length: number): string[] {
  return length === 0 ? [''] : paths(length - 1).flatMap((path) => [path + 'a', path + 'd']);
}

/** Inline, V8 knows the shapes that come to this test alone. */
function pairTest({ types, hot }: Use): string {
  if (T.isWithin(types[0], T.LIST)) return '$0 !== NIL';
  return hot ? '$0.car !== undefined && $0.constructor === Object' : 'isPair($0)';
}

const search = (code: string): Declaration => ({
  takes: [any, list],
  gives: T.PAIR | T.FALSE,
  code,
});

export const listPrimitives: Declarations = {
  'pair?': { ...predicate('', T.PAIR), code: pairTest },
  'null?': predicate('$0 === NIL', T.NULL),
  'list?': {
    ...predicate('', T.LIST, T.NULL),
    code: (use) => `$0 === NIL || ${pairTest(use)} && listLength($0) >= 0`,
    timeless: false,
    pure: true,
  },
  cons: { takes: [any, any], gives: T.PAIR, code: '{ car: $0, cdr: $1 }', timeless: true },
  ...Object.fromEntries([1, 2, 3, 4].flatMap(paths).map(selector)),
  'set-car!': { takes: [pair, any], gives: T.UNSPECIFIED, code: '$0.car = $1' },
  'set-cdr!': { takes: [pair, any], gives: T.UNSPECIFIED, code: '$0.cdr = $1' },
  list: { takes: [], rest: any, gives: T.LIST, code: 'listOf($0)', timeless: true },
  'make-list': { takes: [index], optional: [any], gives: T.LIST, code: 'makeList($0, $1)' },
  /** For a procedure, named by a symbol, that is about to make a list of that many items. */
  '%check-length': {
    takes: [any, any],
    gives: T.UNSPECIFIED,
    code: 'checkListLength($0.name, $1)',
  },
  length: { takes: [list], gives: T.COUNTER, code: 'properLength($who, $0)' },
  append: { takes: [], rest: list, gives: T.ANY, code: 'appendAll($0)' },
  '%append': { takes: [list, any], gives: ([, tail]) => T.PAIR | tail, code: 'append($0, $1)' },
  reverse: { takes: [list], gives: T.LIST, code: 'reverse($0)' },
  'list-tail': { takes: [any, index], gives: T.ANY, code: 'listTail($who, $0, $1)' },
  'list-ref': { takes: [list, index], gives: T.ANY, code: 'pairAt($who, $0, $1).car' },
  'list-set!': {
    takes: [list, index, any],
    gives: T.UNSPECIFIED,
    code: 'pairAt($who, $0, $1).car = $2',
  },
  'list-copy': { takes: [any], gives: T.ANY, code: 'listCopy($0)' },
  memq: search('memq($0, $1)'),
  memv: search('memv($0, $1)'),
  '%member': search('member($0, $1)'),
  assq: search('assq($0, $1)'),
  assv: search('assv($0, $1)'),
  '%assoc': search('assoc($0, $1)'),
  /** Negative for a list that is dotted (-1) or circular (-2). */
  '%list-length': { takes: [any], gives: T.COUNTER, code: 'listLength($0)', pure: true },
};
