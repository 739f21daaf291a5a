/** What JavaScript sees of a file's top-level functions. */
import type { Parameter } from '../../../runtime/boron/specifications.ts';
import type { ExportDescription } from '../../emit/declarations.ts';
import { camelCase } from '../../emit/names.ts';
import * as build from '../../ir/builders.ts';
import type * as ir from '../../ir/nodes.ts';
import { commentAbove } from '../../source/comments.ts';
import { callbacksOf, type Export } from '../analysis/exports.ts';
import * as types from '../analysis/types.ts';
import { blockCode } from './blocks.ts';
import { definitionConstant, entryOf } from './definitions.ts';
import type { Frame } from './frame.ts';
import { numbers, op, runtime } from './operations.ts';
import { LAST } from './output.ts';

const TYPESCRIPT_TYPES: readonly [types.Type, string][] = [
  [types.SMALL | types.DOUBLE, 'number'],
  [types.WIDE, 'bigint'],
  [types.LOGIC, 'boolean'],
  [types.TEXT | types.CHAR | types.WORD, 'string'],
  [types.BLOCK | types.CELLS, 'unknown[]'],
  [types.CONTEXT | types.FOREIGN_CONTEXT, 'Record<string, unknown>'],
  [types.CALLABLE, '((...values: never[]) => unknown)'],
  [types.NONE, 'null'],
  [types.UNSET, 'undefined'],
];

function describeType(type: types.Type): string {
  if (type & (types.OTHER | types.BITSET | types.DATATYPE)) return 'unknown';
  const names = TYPESCRIPT_TYPES.filter(([kinds]) => type & kinds).map(([, name]) => name);
  return type === types.UNSET ? 'void' : names.join(' | ') || 'never';
}

function parameterType({ kinds }: Parameter): string {
  if (!kinds) return 'unknown';
  return describeType(kinds.reduce((type, kind) => type | types.typeOfKind(kind), 0));
}

export function describeExport({ name, source, span }: Export): ExportDescription {
  const { signature, specification, plain } = source;
  const all = specification.parameters;
  const parameters = all
    .slice(0, signature.required)
    .map((each) => ({ name: camelCase(each.atom.name), type: parameterType(each) }));
  const options = signature.options.map(({ index, count }) => {
    const taken = all.slice(index + 1, index + 1 + count).map(parameterType);
    const type = count > 1 ? `[${taken.join(', ')}]` : (taken[0] ?? 'boolean');
    return `${camelCase(all[index].atom.name)}?: ${type}`;
  });
  const bare = { parameters, rest: undefined, result: describeType(plain.result.assumed.type) };
  const full = {
    ...bare,
    parameters: [...parameters, { name: 'options', type: `{ ${options.join('; ')} }` }],
  };
  const signatures = options.length > 0 ? [bare, full] : [bare];
  return { name, comment: commentAbove(span, ';'), signatures };
}

/** `frame` is that of the top level. */
export function exportedFunction(frame: Frame, { name, source }: Export): ir.Variable {
  const { output } = frame;
  const code = source.hasBody.isRaised
    ? runtime('invokerOf', [definitionConstant(output, source), blockCode(frame, source.body)])
    : entryOf(output, source);
  const wrapper = runtime('exportedFunction', [
    output.scriptCode(),
    build.constant(name),
    build.constant(source.parameters),
    op('array', numbers(callbacksOf(source))),
    code,
  ]);
  return output.constant(`export ${name}`, `${name}-export`, () => wrapper, LAST).variable;
}
