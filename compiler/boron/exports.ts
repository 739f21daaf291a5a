/** What JavaScript sees of a file's top-level functions. */
import { CFUNC, FUNC } from '../../runtime/boron/kinds.ts';
import type { Parameter } from '../../runtime/boron/specifications.ts';
import type { ExportDescription } from '../emit/declarations.ts';
import { camelCase } from '../emit/names.ts';
import * as build from '../ir/builders.ts';
import * as ir from '../ir/nodes.ts';
import { commentAbove } from '../source/comments.ts';
import { refuse } from '../source/diagnostics.ts';
import type { Span } from '../source/file.ts';
import { useAsValue } from './lowering/functions.ts';
import { LAST, type Pass } from './lowering/pass.ts';
import { runtime } from './lowering/values.ts';
import type { Template } from './templates.ts';
import * as types from './types.ts';

/** What JavaScript's values may become. */
const FROM_JAVASCRIPT =
  types.DATA & ~(types.UNSET | types.CHAR | types.WORD | types.CELLS | types.CONTEXT);

function describeType(type: ir.Type): string {
  const choices: [ir.Type, string][] = [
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
  if (type & (types.OTHER | types.BITSET | types.DATATYPE)) return 'unknown';
  const names = choices.filter(([kinds]) => type & kinds).map(([, name]) => name);
  return type === types.UNSET ? 'void' : names.join(' | ') || 'never';
}

function parameterType({ kinds }: Parameter): string {
  return kinds
    ? describeType(kinds.reduce((type, kind) => type | types.typeOfKind(kind), 0))
    : 'unknown';
}

function describe(
  { program }: Pass,
  name: string,
  template: Template,
  span: Span,
): ExportDescription {
  const { signature, specification, plain } = template;
  const all = specification.parameters;
  const parameters = all
    .slice(0, signature.required)
    .map((each) => ({ name: camelCase(each.atom.name), type: parameterType(each) }));
  const options = signature.options.map(({ index, count }) => {
    const taken = all.slice(index + 1, index + 1 + count).map(parameterType);
    return `${camelCase(all[index].atom.name)}?: ${count > 1 ? `[${taken.join(', ')}]` : (taken[0] ?? 'boolean')}`;
  });
  const bare = {
    parameters,
    rest: undefined,
    result: describeType(program.recall(plain.result).type),
  };
  const full = {
    ...bare,
    parameters: [...parameters, { name: 'options', type: `{ ${options.join('; ')} }` }],
  };
  return {
    name,
    comment: commentAbove(span, ';'),
    signatures: options.length > 0 ? [bare, full] : [bare],
  };
}

/** The parameters that are seen to hold functions. JavaScript may give one of its own for each. */
function callbacksOf({ program }: Pass, template: Template): number[] {
  return template.specification.parameters.flatMap(({ atom, kinds }, position) => {
    const fact = template.plain.arguments[position];
    const isDeclared = kinds?.includes(FUNC) || kinds?.includes(CFUNC);
    if (!isDeclared && !template.callbacks.has(atom.key) && !(fact.known.type & types.CALLEE)) {
      return [];
    }
    program.learn(fact, { type: types.FUNCTION });
    return [position];
  });
}

/** As a set-word spells it. */
const wordAt = ({ file, start, end }: Span): string => file.text.slice(start, end - 1);

/** Adds the exports to the module. What describes them is to be called once every function has been lowered. */
export function addExports(pass: Pass): () => ExportDescription[] {
  const exported = new Map<string, { template: Template; span: Span }>();
  for (const definition of pass.definitions.values()) {
    const { template, span } = definition;
    const name = camelCase(wordAt(span));
    const other = exported.get(name);
    if (other) {
      refuse(
        'bad-export',
        `${wordAt(other.span)} and ${wordAt(span)} would both be exported as ${name}`,
        span,
        'rename one of them',
      );
    }
    exported.set(name, definition);
    pass.program.note(template, 'isExported');
    const code = useAsValue(pass, template, FROM_JAVASCRIPT);
    const callbacks = build.arrayOf(
      callbacksOf(pass, template).map((position) => build.constant(position)),
    );
    const operands = [
      pass.scriptCode(),
      build.constant(name),
      build.constant(template.parameters),
      callbacks,
      build.reference(code),
    ];
    const wrapper = pass.constant(
      `export ${name}`,
      `${name}-export`,
      () => runtime('exportedFunction', operands),
      LAST,
    );
    pass.module.exports.set(name, (wrapper as ir.Reference).variable);
  }
  return () =>
    [...exported].map(([name, { template, span }]) => describe(pass, name, template, span));
}
