/** What JavaScript sees of a file's public functions. */
import type { ExportDescription } from '../emit/declarations.ts';
import { commentAbove } from '../source/comments.ts';
import type { Span } from '../source/file.ts';
import type { UserFunction } from './analysis/bindings.ts';
import * as types from './types/type.ts';
import type { Type } from './types/type.ts';

export interface PublicFunction {
  name: string;
  span: Span;
  parameters: string[];
  usesCount: boolean;
  usesQualifiers: boolean;
  /** Undefined if their number is not fixed. */
  results: Type[] | undefined;
}

export function publicFunction(
  { name, definition }: UserFunction,
  results: Type[] | undefined,
): PublicFunction {
  const { span, parameters, usesCount, usesQualifiers } = definition!;
  const names = parameters.map((each) => each.name);
  return { name, span, parameters: names, usesCount, usesQualifiers, results };
}

const TYPED_ARRAYS: [Type, string][] = [
  [types.CHAR, 'Int8Array'],
  [types.UCHAR, 'Uint8Array'],
  [types.SHORT, 'Int16Array'],
  [types.USHORT, 'Uint16Array'],
  [types.INT, 'Int32Array'],
  [types.UINT, 'Uint32Array'],
  [types.FLOAT, 'Float32Array'],
  [types.DOUBLE, 'Float64Array'],
];

function describeType(type: Type): string {
  const { element = types.NEVER } = type;
  const isOpaque = (each: Type): boolean =>
    types.mayBe(each, types.OTHER) || types.mayBe(each, types.COMPLEX);
  if (isOpaque(type) || isOpaque(element)) return 'unknown';
  const choices: [boolean, string][] = [
    [types.mayBe(type, types.NUMBERS), 'number'],
    [types.mayBe(type, types.LONGS), 'bigint'],
    [types.mayBe(type, types.STRING), 'string'],
    ...TYPED_ARRAYS.map(([kind, name]): [boolean, string] => [types.mayBe(element, kind), name]),
    [types.mayBe(element, types.STRING), '(string | null)[]'],
    [types.mayBe(type, types.LIST) || types.mayBe(element, types.LONGS), 'unknown[]'],
    [types.mayBe(type, types.STRUCT) || types.mayBe(type, types.ASSOC), 'Record<string, unknown>'],
    [types.mayBe(type, types.NULL), 'null'],
  ];
  return choices.flatMap(([holds, name]) => (holds ? name : [])).join(' | ');
}

export function describeExport(exported: PublicFunction): ExportDescription {
  const { name, span, usesCount, usesQualifiers, results } = exported;
  const described = results?.map(describeType);
  const result = !described
    ? 'unknown'
    : described.length > 1
      ? `[${described.join(', ')}]`
      : (described[0] ?? 'void');
  const parameters = exported.parameters.map((each) => ({ name: each, type: 'unknown' }));
  const plain = { parameters, rest: usesCount ? 'values' : undefined, result };
  const qualified = {
    ...plain,
    parameters: [...parameters, { name: 'qualifiers', type: 'Record<string, unknown>' }],
  };
  return {
    name,
    comment: commentAbove(span, '%'),
    signatures: usesQualifiers && !usesCount ? [plain, qualified] : [plain],
  };
}

/** The template that makes an export from its `Callable`. */
export function wrapperOf({ parameters, usesQualifiers }: PublicFunction, callable = '$0'): string {
  return `exportedFunction(${callable}, ${parameters.length}, ${usesQualifiers})`;
}

/** S-Lang allows any letter in a name, and JavaScript's older engines do not. */
export const isExportable = (name: string): boolean =>
  /^[\w$]+$/.test(name) && name !== 'slsh_main';
