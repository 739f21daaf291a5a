/** The operation that `js-inline` stands for. */
import { parse, parseExpressionAt } from 'acorn';
import type * as ES from 'estree';
import { quote } from '../../emit/estree.ts';
import { isTree, type Tree } from '../../emit/templates.ts';
import * as build from '../../ir/builders.ts';
import type { Expression, Origin } from '../../ir/nodes.ts';
import * as T from '../types.ts';
import { ARRAY } from './calls.ts';
import { SchemePrimitive } from './index.ts';

const INLINE = new SchemePrimitive('js-inline', {
  takes: [],
  gives: T.ANY,
  code: 'callInline($0, $1)',
  reaches: ['javascript'],
});

/** `fail` is told what is wrong, and where in the text. */
type Fail = (message: string, offset: number) => never;

/** The function that gives the expression's value. */
function inlineFunction(text: string, parameters: string[], fail: Fail): string {
  const before = `(function (${parameters.join(', ')}) { return (`;
  const options = { ecmaVersion: 'latest', sourceType: 'module' } as const;
  let shift = 0;
  try {
    // Alone first, so that the text cannot close the parenthesis around it.
    const { end } = parseExpressionAt(text, 0, { ...options, preserveParens: true });
    shift = -end;
    if (parse(text.slice(end), options).body.length > 0) {
      throw Object.assign(new Error('Expected one expression'), { pos: 0 });
    }
    shift = before.length;
    const code = `${before}${text.slice(0, end)}); })`;
    parse(code, options);
    return code;
  } catch (error) {
    const { message, pos } = error as Error & { pos: number };
    return fail(message.replace(/ \(\d+:\d+\)$/, ''), pos - shift);
  }
}

function parseVerbatim(code: string, names: Set<string>): ES.Expression {
  const tree = parseExpressionAt(code, 0, { ecmaVersion: 'latest', sourceType: 'module' });
  const scan = (node: Tree): void => {
    if (node.type === 'Identifier') names.add(node.name as string);
    if (node.type === 'Literal' && typeof node.value === 'string') node.raw = quote(node.value);
    for (const child of Object.values(node).flat()) if (isTree(child)) scan(child);
  };
  scan(tree as unknown as Tree);
  return tree as ES.Expression;
}

/** Checks the text, and gives what applies it to the values of its parameters. */
export function inlineCall(
  text: string,
  parameters: string[],
  fail: Fail,
): (values: Expression[], origin?: Origin) => Expression {
  const code = build.verbatim(inlineFunction(text, parameters, fail), parseVerbatim);
  return (values, origin) =>
    build.operation(INLINE, [code, build.operation(ARRAY, values)], origin);
}
