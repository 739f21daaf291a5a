import * as T from '../types.ts';
import {
  any,
  bytevector,
  end,
  guarded,
  index,
  list,
  predicate,
  remainingTests,
  start,
  string,
  unchecked,
  vector,
  type Declaration,
  type Declarations,
  type Parameter,
} from './declaration.ts';

const byte: Parameter = { ...index, name: 'byte' };
const at: Parameter = { ...index, name: 'at' };

/** No element is undefined, so reading one is the check of its index. */
function reading(container: Parameter, gives: number, failure: string): Declaration {
  return {
    takes: [container, index].map(unchecked),
    gives,
    code: ({ types }) => {
      const tests = remainingTests([container, index], types);
      if (tests.length === 0) return `$0[$1] ?? ${failure}($who, $0, $1)`;
      return guarded([...tests, '($t = $0[$1]) !== undefined'], '$t', `${failure}($who, $0, $1)`);
    },
  };
}

function writing(takes: Parameter[], valueTests: string[], failure: string): Declaration {
  return {
    takes: takes.map(unchecked),
    gives: T.UNSPECIFIED,
    code: ({ types }) => {
      const tests = [...remainingTests(takes, types), '$1 >= 0', '$1 < $0.length', ...valueTests];
      return guarded(tests, '$0[$1] = $2', failure);
    },
  };
}

/** A double that was compared with undefined would be boxed first. */
const readingBare: Declaration['code'] = ({ types }) =>
  guarded(
    [...remainingTests([vector, index], types), '$1 >= 0', '$1 < $0.length'],
    '$0[$1]',
    'badVectorAccess($who, $0, $1)',
  );

export const vectorPrimitives: Declarations = {
  'vector?': predicate('Array.isArray($0)', T.VECTOR),
  vector: {
    takes: [],
    rest: any,
    gives: T.VECTOR,
    code: '$0',
    timeless: true,
    vectors: { roles: ['vector'], gives: 'vector' },
  },
  'make-vector': {
    takes: [index],
    optional: [any],
    gives: T.VECTOR,
    code: 'makeVector($0, $1)',
    vectors: { roles: [undefined, 'item'], gives: 'vector', bareCode: 'makeBareVector($0, $1)' },
  },
  'vector-length': {
    takes: [vector],
    gives: T.COUNTER,
    code: '$0.length',
    vectors: { roles: ['vector'] },
  },
  'vector-ref': {
    ...reading(vector, T.ANY, 'badVectorAccess'),
    vectors: { roles: ['vector'], gives: 'item', bareCode: readingBare },
  },
  'vector-set!': {
    ...writing([vector, index, any], [], 'badVectorAccess($who, $0, $1)'),
    vectors: { roles: ['vector', undefined, 'item'] },
  },
  'vector->list': {
    takes: [vector],
    optional: [start, end],
    gives: T.LIST,
    code: 'vectorToList($0, $1, $2)',
    vectors: { roles: ['vector'], gives: 'list', bareCode: 'bareVectorToList($0, $1, $2)' },
  },
  'list->vector': { takes: [list], gives: T.VECTOR, code: 'listToVector($0)' },
  '%reversed-vector': { takes: [list, index], gives: T.VECTOR, code: 'reversedVector($0, $1)' },
  'vector-copy': {
    takes: [vector],
    optional: [start, end],
    gives: T.VECTOR,
    code: 'vectorCopy($0, $1, $2)',
    vectors: { roles: ['vector'], gives: 'vector' },
  },
  'vector-copy!': {
    takes: [vector, at, vector],
    optional: [start, end],
    gives: T.UNSPECIFIED,
    code: 'vectorCopyInto($0, $1, $2, $3, $4)',
    vectors: {
      roles: ['vector', undefined, 'vector'],
      bareCode: 'copyIntoBareVector($0, $1, $2, $3, $4)',
    },
  },
  'vector-fill!': {
    takes: [vector, any],
    optional: [start, end],
    gives: T.UNSPECIFIED,
    code: 'vectorFill($0, $1, $2, $3)',
    vectors: { roles: ['vector', 'item'], bareCode: 'fillBareVector($0, $1, $2, $3)' },
  },
  'vector-append': { takes: [], rest: vector, gives: T.VECTOR, code: 'vectorAppend($0)' },

  'bytevector?': predicate('$0 instanceof Uint8Array', T.BYTEVECTOR),
  bytevector: { takes: [], rest: byte, gives: T.BYTEVECTOR, code: 'bytevectorOf($0)' },
  'make-bytevector': {
    takes: [index],
    optional: [unchecked(byte)],
    gives: T.BYTEVECTOR,
    code: 'makeBytevector($0, $1)',
  },
  'bytevector-length': { takes: [bytevector], gives: T.COUNTER, code: '$0.length' },
  'bytevector-u8-ref': reading(bytevector, T.COUNTER, 'badByteAccess'),
  'bytevector-u8-set!': writing(
    [bytevector, index, byte],
    ['$2 >= 0', '$2 < 256'],
    'badByteAccess($who, $0, $1, $2)',
  ),
  'bytevector-copy': {
    takes: [bytevector],
    optional: [start, end],
    gives: T.BYTEVECTOR,
    code: 'bytevectorCopy($0, $1, $2)',
  },
  'bytevector-copy!': {
    takes: [bytevector, at, bytevector],
    optional: [start, end],
    gives: T.UNSPECIFIED,
    code: 'bytevectorCopyInto($0, $1, $2, $3, $4)',
  },
  'bytevector-append': {
    takes: [],
    rest: bytevector,
    gives: T.BYTEVECTOR,
    code: 'bytevectorAppend($0)',
  },
  'utf8->string': {
    takes: [bytevector],
    optional: [start, end],
    gives: T.STRING,
    code: 'utf8ToString($0, $1, $2)',
  },
  'string->utf8': {
    takes: [string],
    optional: [start, end],
    gives: T.BYTEVECTOR,
    code: 'stringToUtf8($0, $1, $2)',
  },
};
