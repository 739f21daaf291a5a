/**
 * An intrinsic is declared once, and its checks, its first-class form and its line in the manual all
 * come from that. A number is an `Integer_Type` constant, and a string is a signature:
 *
 *     substr: 'substring(string, int, int): string'
 *     strlen: 'characterCount(string*): int'
 *     sprintf: 'format(string>compileFormat, ...any): string'
 *     errno: 'variable getErrno(): int'
 *     _traceback: 'variable getTraceback(): int = setTraceback'
 *
 * The first name is the runtime's export. A parameter is a key of `PARAMETERS`, and may be marked:
 *
 * - `int?` is optional, and undefined if it is not given.
 * - `...any` takes the other arguments, as one JavaScript array.
 * - `string*` may be an array of strings. The function is then called for each, and the results make
 *   an array.
 * - `string>prepare` is passed through that runtime function first: only once, if it is a constant.
 * - `qualifiers`, which comes first, is no argument but the call's qualifiers, or null.
 *
 * The result is a key of `RESULTS`; or `[int, string]` for several, which are returned in a JavaScript
 * array; or `void`; or `stack`, if the function pushes or pops for itself.
 *
 * `pure` in front says that the function changes nothing and calls no S-Lang code.
 */
import * as types from '../types/type.ts';
import type { Type } from '../types/type.ts';

/** A function of one number. The templates are for a raw double, and for an integer of up to 32 bits. */
export interface UnaryForm {
  runtime: string;
  result: 'real' | 'same' | 'int' | 'char';
  real?: string;
  integer?: string;
}

export type Declaration =
  | string
  | number
  | { number: number; kind: ResultKind }
  | { string: string }
  /** The runtime's export for it, or `null`. */
  | { dataType: string }
  /** A call throws `NotImplementedError`, with this reason. */
  | { unsupported: string }
  | { unary: UnaryForm }
  | { operator: string }
  /** See `lowering/special-forms.ts`. */
  | { special: 'variable' | 'function' };

export type Declarations = Record<string, Declaration>;

/** For each kind of parameter: the runtime function that converts an argument, and the type that needs none. */
export const PARAMETERS = {
  any: [undefined, types.ANY],
  int: ['asInt', types.INT],
  uint: ['asUInt', types.UINT],
  long: ['asLong', types.LONG],
  double: ['asDouble', types.DOUBLE],
  string: ['asString', types.STRING],
  /** With `*`, the function sees the NULLs of an array. For any other, they give NULL, NaN or 0. */
  nullable: ['asStringOrNull', types.STRING],
  /** A code, or a string that starts with the character. */
  character: ['asCharacter', types.INT],
  /** A string of either kind, as a JavaScript string. */
  bytes: ['asBytes', types.STRING],
  /** Anything else becomes an array of one element. */
  array: ['asArray', types.ARRAYS],
  list: ['asList', types.LIST],
  assoc: ['asAssoc', types.ASSOC],
  struct: ['asStruct', types.STRUCT],
  type: ['asType', types.NEVER],
  file: ['asStream', types.NEVER],
  ref: ['asReference', types.NEVER],
  function: ['asCallable', types.NEVER],
} as const satisfies Record<string, [string | undefined, Type]>;

/** A number is returned raw. `bool` and `flag` are JavaScript booleans, for a `Char_Type` and an `Integer_Type`. */
export const RESULTS = {
  any: types.ANY,
  bool: types.CHAR,
  flag: types.INT,
  char: types.CHAR,
  uchar: types.UCHAR,
  short: types.SHORT,
  ushort: types.USHORT,
  int: types.INT,
  uint: types.UINT,
  long: types.LONG,
  ulong: types.ULONG,
  float: types.FLOAT,
  double: types.DOUBLE,
  string: types.STRING,
  'string?': types.STRING_OR_NULL,
  'int?': types.INT_OR_NULL,
  list: types.LIST,
  struct: types.STRUCT,
  array: types.ARRAYS,
  'char[]': types.arrayOf(types.CHAR),
  'uchar[]': types.arrayOf(types.UCHAR),
  'int[]': types.arrayOf(types.INT),
  'double[]': types.arrayOf(types.DOUBLE),
  'string[]': types.arrayOf(types.STRING),
  'string[]?': types.STRINGS_OR_NULL,
} as const satisfies Record<string, Type>;

export type ResultKind = keyof typeof RESULTS;

export interface Parameter {
  kind: keyof typeof PARAMETERS;
  isOptional: boolean;
  maps: boolean;
  prepare: string | undefined;
}

export interface Signature {
  runtime: string;
  isVariable: boolean;
  setter: string | undefined;
  isPure: boolean;
  takesQualifiers: boolean;
  parameters: Parameter[];
  required: number;
  rest: Parameter | undefined;
  results: ResultKind[];
  usesStack: boolean;
}

const SIGNATURE = /^(?:(pure|variable) )?(\w+)\((.*)\): (.+?)(?: = (\w+))?$/;
const PARAMETER = /^(?:\.\.\.)?(\w+)(\*)?(?:>(\w+))?(\?)?$/;

export function parseSignature(text: string): Signature {
  const malformed = (): never => {
    throw new Error(`a malformed signature: ${text}`);
  };
  const [, mark, runtime, list, result, setter] = SIGNATURE.exec(text) ?? malformed();
  const written = list.split(', ').filter(Boolean);
  const takesQualifiers = written[0] === 'qualifiers';
  const parameters = written.slice(takesQualifiers ? 1 : 0).map((each): Parameter => {
    const [, kind, star, prepare, optional] = PARAMETER.exec(each) ?? malformed();
    if (!(kind in PARAMETERS)) malformed();
    return { kind: kind as Parameter['kind'], isOptional: !!optional, maps: !!star, prepare };
  });
  const rest = written.at(-1)?.startsWith('...') ? parameters.pop() : undefined;
  const isTuple = result.startsWith('[');
  const results = /^(void|stack)$/.test(result)
    ? []
    : (isTuple ? result.slice(1, -1) : result).split(', ');
  if (!results.every((kind) => kind in RESULTS)) malformed();
  return {
    runtime,
    isVariable: mark === 'variable',
    setter,
    isPure: mark !== undefined,
    takesQualifiers,
    parameters,
    required: parameters.filter(({ isOptional }) => !isOptional).length,
    rest,
    results: results as ResultKind[],
    usesStack: result === 'stack',
  };
}
