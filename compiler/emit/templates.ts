/** The JavaScript that primitives are written in; see `Primitive.code`. */
import { parseExpressionAt } from 'acorn';
import type * as ES from 'estree';
import type { Origin } from '../ir/nodes.ts';
import { identifier, literal, quote } from './estree.ts';
import { JAVASCRIPT_GLOBALS } from './names.ts';

export interface Template {
  tree: ES.Expression;
  /** How often each operand is used. */
  uses: number[];
  /** The operands in the order of their first use, where that is sure to run, and before any call. */
  certain: number[];
  needsTemporary: boolean;
}

/** What to put in a template's holes. */
export interface Filling {
  operand(index: number): ES.Expression | undefined;
  all(): ES.Expression[];
  temporary: ES.Identifier | undefined;
  runtime(name: string): ES.Identifier;
  origin: Origin | undefined;
  pure: boolean;
}

/** ESTree nodes are walked by their fields, whatever their kind. */
type Tree = { type: string } & Record<string, unknown>;

const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && 'type' in value;

const isName = (node: Tree, field: string): boolean =>
  (field === 'property' || field === 'key') && !node.computed;

const operandIndex = (name: string): number => (/^\$\d+$/.test(name) ? Number(name.slice(1)) : -1);

const CONDITIONAL_FIELDS: Readonly<Record<string, string[]>> = {
  ConditionalExpression: ['consequent', 'alternate'],
  LogicalExpression: ['right'],
};

export function parseTemplate(code: string): Template {
  const tree = parseExpressionAt(code, 0, { ecmaVersion: 2022 }) as ES.Expression;
  const template: Template = { tree, uses: [], certain: [], needsTemporary: false };
  // A call may fail, or read something that a later operand changes.
  let hasCalled = false;
  const scan = (node: Tree, isCertain: boolean): void => {
    if (node.type === 'Identifier') {
      const index = operandIndex(node.name as string);
      template.needsTemporary ||= node.name === '$t';
      if (index < 0) return;
      if (isCertain && !hasCalled && !template.uses[index]) template.certain.push(index);
      template.uses[index] = (template.uses[index] ?? 0) + 1;
    }
    for (const [field, value] of Object.entries(node)) {
      if (isName(node, field)) continue;
      const certain = isCertain && !CONDITIONAL_FIELDS[node.type]?.includes(field);
      for (const child of [value].flat()) if (isTree(child)) scan(child, certain);
    }
    hasCalled ||= node.type === 'CallExpression';
  };
  scan(tree as unknown as Tree, true);
  return template;
}

/** Parses a user's JavaScript, and adds every name in it to `names`. */
export function parseVerbatim(code: string, names: Set<string>): ES.Expression {
  const tree = parseExpressionAt(code, 0, { ecmaVersion: 'latest', sourceType: 'module' });
  const scan = (node: Tree): void => {
    if (node.type === 'Identifier') names.add(node.name as string);
    if (node.type === 'Literal' && typeof node.value === 'string') node.raw = quote(node.value);
    for (const child of Object.values(node).flat()) if (isTree(child)) scan(child);
  };
  scan(tree as unknown as Tree);
  return tree as ES.Expression;
}

/** Fields are filled in the order that they are evaluated, which is the order acorn gives them. */
export function fillTemplate({ tree }: Template, filling: Filling): ES.Expression {
  const locals = new Set<string>();

  function fillList(nodes: Tree[]): unknown[] {
    const filled = nodes.flatMap((node): unknown[] => {
      const isAll = node.type === 'SpreadElement' && (node.argument as Tree).name === '$all';
      return isAll ? filling.all() : [fill(node)];
    });
    // Optional operands that were not given.
    while (filled.length > 0 && filled.at(-1) === undefined) filled.pop();
    return filled.map((node) => node ?? literal(undefined));
  }

  function fill(node: Tree): unknown {
    if (node.type === 'Literal') return typeof node.value === 'string' ? literal(node.value) : node;
    if (node.type === 'Identifier') {
      const name = node.name as string;
      if (name[0] !== '$') {
        return JAVASCRIPT_GLOBALS.has(name) || locals.has(name)
          ? identifier(name)
          : filling.runtime(name);
      }
      return name === '$t' ? filling.temporary : filling.operand(operandIndex(name));
    }
    if (node.type === 'FunctionExpression') {
      for (const own of [node.id, ...(node.params as Tree[])]) {
        if (isTree(own)) locals.add(own.name as string);
      }
    }
    const copy: Tree = { type: node.type };
    for (const field in node) {
      const value = node[field];
      if (Array.isArray(value)) copy[field] = fillList(value);
      else copy[field] = isTree(value) && !isName(node, field) ? fill(value) : value;
    }
    if (node.type === 'CallExpression' || node.type === 'NewExpression') {
      copy.origin = filling.origin;
      copy.pure = filling.pure;
    }
    return copy;
  }

  return fill(tree as unknown as Tree) as ES.Expression;
}
