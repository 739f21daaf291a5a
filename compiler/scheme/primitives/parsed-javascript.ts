/** Reads the text of a `js-inline` with a parser, which places an error exactly. */
import { parse, parseExpressionAt } from 'acorn';
import type * as ES from 'estree';
import { quote } from '../../emit/estree.ts';
import { isTree, type Tree } from '../../emit/templates.ts';
import * as build from '../../ir/builders.ts';
import { openingOf, type Fail, type InlineReader } from './inline-javascript.ts';

function checkedCode(text: string, parameters: string[], fail: Fail): string {
  const before = openingOf(parameters);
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

export const readWithParser: InlineReader = (text, parameters, fail) =>
  build.verbatim(checkedCode(text, parameters, fail), parseVerbatim);
