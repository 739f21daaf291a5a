/** What JavaScript sees of a file's public functions. */
import type { ExportDescription } from '../emit/declarations.ts';
import type { Type } from '../ir/nodes.ts';
import { commentAbove } from '../source/comments.ts';
import type { Span } from '../source/file.ts';
import * as types from './types.ts';

export interface PublicFunction {
  name: string;
  span: Span;
  parameters: string[];
  usesCount: boolean;
  usesQualifiers: boolean;
  /** Undefined if their number is not fixed. */
  results: Type[] | undefined;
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
  const choices: [Type, string][] = [
    [types.NUMBERS, 'number'],
    [types.LONGS, 'bigint'],
    [types.STRING, 'string'],
    ...TYPED_ARRAYS.map(([element, name]): [Type, string] => [types.arrayOf(element), name]),
    [types.arrayOf(types.STRING), '(string | null)[]'],
    [types.LIST | types.arrayOf(types.LONGS), 'unknown[]'],
    [types.STRUCT | types.ASSOC, 'Record<string, unknown>'],
    [types.NULL, 'null'],
  ];
  if (type & (types.OTHER | types.OTHER_ARRAY)) return 'unknown';
  return choices
    .filter(([kinds]) => type & kinds)
    .map(([, name]) => name)
    .join(' | ');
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
