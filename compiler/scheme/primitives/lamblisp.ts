/** The primitives of `(lamblisp)` that work on data. `lamblisp-devices.ts` has the others. */
import * as T from '../types.ts';
import {
  any,
  bytevector,
  end,
  list,
  procedure,
  start,
  string,
  vector,
  type Declaration,
  type Declarations,
  type Parameter,
} from './declaration.ts';

export const named = (name: string): Parameter => ({ ...any, name });

export const action = (takes: Parameter[], code: string, optional?: Parameter[]): Declaration => ({
  takes,
  optional,
  gives: T.UNSPECIFIED,
  code,
});

/** `car` and `cdr` work on a dictionary, so its type must allow whatever they imply. */
const DICTIONARY = T.ANY;

const [dict, parent, key, value] = ['dict', 'parent', 'key', 'value'].map(named);
const alist: Parameter = { ...list, name: 'alist' };
/** LambLisp's own tests pass one, and it means nothing. */
const surplus = [named('ignored')];

const test = (code: string): Declaration => ({ takes: [any], gives: T.BOOLEAN, code, pure: true });
const listing = (name: string): Declaration => ({
  takes: [dict],
  gives: T.LIST,
  code: `${name}($who, $0)`,
});
const description = (name: string): Declaration => ({
  takes: [any],
  gives: T.STRING,
  code: `derivedString(${name}($0))`,
});

export const lambLispPrimitives: Declarations = {
  'dict?': test('isDictionary($0)'),
  'dict-ref': { takes: [dict, key], gives: T.ANY, code: 'requireEntry($who, $0, $1).cdr' },
  'dict-ref?': { takes: [dict, key], gives: T.PAIR | T.FALSE, code: 'findEntry($who, $0, $1)' },
  'dict-bind!': action([dict, key, value], 'bindKey($who, $0, $1, $2)', surplus),
  'dict-set!': action([dict, key, value], 'bindKey($who, $0, $1, $2)'),
  'dict-rebind!': action([dict, key, value], 'requireEntry($who, $0, $1).cdr = $2', surplus),
  '%define-key!': action([dict, key, value], '$0.car.define($1, $2)'),
  'dict-bind-alist!': action([dict, alist], 'bindAlist($who, $0, $1)', surplus),
  'dict-rebind-alist!': action([dict, alist], 'rebindAlist($who, $0, $1)', surplus),
  'dict-add-empty-frame': {
    takes: [parent],
    optional: surplus,
    gives: DICTIONARY,
    code: 'addAlistFrame($who, $0)',
  },
  'dict-add-alist-frame': {
    takes: [parent, alist],
    optional: surplus,
    gives: DICTIONARY,
    code: 'addAlistFrame($who, $0, $1)',
  },
  'dict-add-keyval-frame': {
    takes: [parent, { ...list, name: 'keys' }, { ...list, name: 'values' }],
    optional: surplus,
    gives: DICTIONARY,
    code: 'addKeyValueFrame($who, $0, $1, $2)',
  },
  'alist->dict': {
    takes: [alist],
    optional: [parent],
    gives: DICTIONARY,
    code: 'addAlistFrame($who, $1, $0)',
  },
  '2list->dict': {
    takes: [{ ...list, name: 'rows' }],
    optional: [parent],
    gives: DICTIONARY,
    code: 'addRowsFrame($who, $1, $0)',
  },
  'dict-append!': {
    takes: [dict, parent],
    gives: DICTIONARY,
    code: 'appendDictionary($who, $0, $1)',
  },
  'dict-keys': listing('dictionaryKeys'),
  'dict-values': listing('dictionaryValues'),
  'dict->alist': listing('dictionaryToAlist'),
  'dict->2list': listing('dictionaryToRows'),
  'dict-swap': { takes: [dict], gives: DICTIONARY, code: 'swapDictionary($who, $0)' },
  'dict-analyze': action([dict], 'writeText($who, analyzeDictionary($who, $0))'),
  'alist-swap': { takes: [alist], gives: T.LIST, code: 'swapAlist($0)' },
  'alist-subset': {
    takes: [named('keys'), named('alist')],
    gives: T.LIST,
    code: 'alistSubset($0, $1)',
  },

  '%new-frame': { takes: [], gives: T.OTHER, code: 'new DictionaryFrame()', pure: true },
  '%variable-entry': {
    takes: [any, any, any],
    gives: T.PAIR,
    code: 'variableEntry($0, $1, $2)',
    pure: true,
  },
  '%variable-frame': {
    takes: [any, any, any],
    gives: DICTIONARY,
    code: 'variableFrame($0, $1, $2)',
    pure: true,
  },
  '%top-level-frames': {
    takes: [any],
    gives: DICTIONARY,
    code: 'evaluator().lambLisp().topLevel($0)',
    reaches: ['compiler'],
  },
  '%is-defined': {
    takes: [any, any],
    gives: T.BOOLEAN,
    code: `findEntry('defined?', $1, $0 instanceof SchemeSymbol ? $0 : wrongType('defined?', 'a symbol', $0)) !== false`,
  },
  '%expand': {
    takes: [any, any, any],
    gives: T.ANY,
    code: 'evaluator().lambLisp().expand($0, $1, $2)',
    reaches: ['compiler'],
  },
  '%log-raised': action([any, any], 'logRaised($0.toString(), $1)'),

  '%nlambda': { takes: [procedure], gives: T.PROCEDURE, code: 'markNlambda($0)', pure: true },
  '%macro': { takes: [any, any], gives: T.OTHER, code: 'new MacroValue($0, $1)', timeless: true },
  '%is-syntax': test('$0 instanceof MacroValue'),
  'macro?': test('$0 instanceof MacroValue && !$0.isSpecial'),
  'llop-nproc?': test('$0 instanceof MacroValue && $0.isSpecial'),
  'nproc?': test('isNlambda($0)'),
  /** Unlike `pair?` it tells inference nothing, for a program in which `car` may meet a dictionary. */
  '%is-pair': { ...test('isPair($0)'), timeless: true, repeatable: true },
  'atom?': test('!isPair($0)'),

  'hash-sexpr': { takes: [any], gives: T.COUNTER, code: 'hashOfCell($0)' },
  'hash-contents': { takes: [any], gives: T.COUNTER, code: 'hashOfContents($0)' },
  'type-name': description('cellTypeName'),
  'cell-name': description('cellName'),
  'cell-dump': description('dumpCell'),
  sha256: { takes: [bytevector], gives: T.BYTEVECTOR, code: 'sha256OfBytes($0)' },
  crc32: {
    takes: [bytevector],
    optional: [start, end],
    gives: T.COUNTER,
    code: 'crc32OfBytes($0, $1, $2)',
  },

  '%is-linux': { takes: [], gives: T.BOOLEAN, code: 'isLinux()', timeless: true },
  'reverse!': { takes: [list], gives: T.LIST, code: 'reverseInPlace($0)' },
  'vector->alist': { takes: [vector], gives: T.LIST, code: 'vectorToAlist($0)' },
  'alist->vector': { takes: [alist], gives: T.VECTOR, code: 'alistToVector($0)' },
  'string-contains': {
    takes: [string, string],
    gives: T.COUNTER | T.FALSE,
    code: 'indexOfPart($0, $1)',
  },
  'json-read': { takes: [string], gives: T.ANY, code: 'readJson($0)' },
  'json-write': description('writeJson'),
  format: {
    takes: [string],
    rest: any,
    gives: T.STRING,
    code: 'derivedString(formatText($who, $0, $1))',
  },
};
