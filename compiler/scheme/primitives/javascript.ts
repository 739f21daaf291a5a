import * as T from '../types.ts';
import {
  any,
  predicate,
  procedure,
  reaching,
  type Declarations,
  type Parameter,
} from './declaration.ts';

const object: Parameter = { ...any, name: 'object' };
const key: Parameter = { ...any, name: 'key' };

export const javaScriptPrimitives: Declarations = {
  ...reaching(['javascript'], {
    'js-global': { takes: [key], gives: T.ANY, code: 'getGlobal($0)' },
    'js-ref': { takes: [object], rest: key, gives: T.ANY, code: 'getProperty($0, $1)' },
    'js-handle': { takes: [object], rest: key, gives: T.OTHER, code: 'getHandle($0, $1)' },
    'js-set!': { takes: [object, key, any], gives: T.UNSPECIFIED, code: 'setProperty($0, $1, $2)' },
    'js-call': { takes: [object, key], rest: any, gives: T.ANY, code: 'callMethod($0, $1, $2)' },
    'js-new': { takes: [procedure], rest: any, gives: T.ANY, code: 'construct($0, $1)' },
    'js-object': { takes: [], rest: any, gives: T.OTHER, code: 'makeObject($0)' },
  }),
  'js-object?': predicate('$0 instanceof Foreign', T.OTHER, 0),
  'js-async': {
    takes: [procedure],
    gives: T.PROCEDURE,
    code: 'asynchronous($0)',
    reaches: ['javascript', 'promises'],
  },
  '%js-null': { takes: [], gives: T.OTHER, code: 'handleOf(null)', timeless: true },
  '%js-undefined': { takes: [], gives: T.OTHER, code: 'handleOf(undefined)', timeless: true },
};
