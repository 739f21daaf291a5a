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
    for (const field in node) {
      const value = node[field];
      if (typeof value !== 'object' || isName(node, field)) continue;
      const certain = isCertain && !CONDITIONAL_FIELDS[node.type]?.includes(field);
      for (const child of Array.isArray(value) ? value : [value]) {
        if (isTree(child)) scan(child, certain);
      }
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

function fillList(nodes: unknown[], filling: Filling, locals: string[]): ES.Expression[] {
  const filled: (ES.Expression | undefined)[] = [];
  for (const node of nodes as Tree[]) {
    if (node.type === 'SpreadElement' && (node.argument as Tree).name === '$all') {
      for (const operand of filling.all()) filled.push(operand);
    } else filled.push(fill(node, filling, locals));
  }
  // Optional operands that were not given.
  while (filled.length > 0 && filled.at(-1) === undefined) filled.pop();
  return filled.map((node) => node ?? literal(undefined));
}

function fillName(name: string, filling: Filling, locals: string[]): ES.Expression | undefined {
  if (name === '$t') return filling.temporary;
  if (name[0] === '$') return filling.operand(Number(name.slice(1)));
  const isOwn = JAVASCRIPT_GLOBALS.has(name) || locals.includes(name);
  return isOwn ? identifier(name) : filling.runtime(name);
}

/** Fields are filled in the order that they are evaluated, which is the order acorn gives them. */
function fillFields(node: Tree, filling: Filling, locals: string[]): ES.Expression {
  if (node.type === 'FunctionExpression') {
    for (const own of [node.id, ...(node.params as Tree[])]) {
      if (isTree(own)) locals.push(own.name as string);
    }
  }
  const copy: Tree = { type: node.type };
  for (const field in node) {
    const value = node[field];
    if (Array.isArray(value)) copy[field] = fillList(value, filling, locals);
    else if (isTree(value) && !isName(node, field)) copy[field] = fill(value, filling, locals);
    else if (field !== 'start' && field !== 'end') copy[field] = value;
  }
  return copy as unknown as ES.Expression;
}

/** The common kinds of node are written out, which makes their copies smaller and quicker to make. */
function fill(tree: unknown, filling: Filling, locals: string[]): ES.Expression {
  const node = tree as ES.Expression;
  switch (node.type) {
    case 'Literal':
      return typeof node.value === 'string' ? literal(node.value) : node;
    case 'Identifier':
      return fillName(node.name, filling, locals)!;
    case 'BinaryExpression':
    case 'LogicalExpression':
      return {
        type: node.type,
        operator: node.operator,
        left: fill(node.left, filling, locals),
        right: fill(node.right, filling, locals),
      } as ES.Expression;
    case 'ConditionalExpression':
      return {
        type: node.type,
        test: fill(node.test, filling, locals),
        consequent: fill(node.consequent, filling, locals),
        alternate: fill(node.alternate, filling, locals),
      };
    case 'MemberExpression':
      return {
        type: node.type,
        object: fill(node.object, filling, locals),
        property: node.computed ? fill(node.property, filling, locals) : node.property,
        computed: node.computed,
        optional: node.optional,
      };
    case 'CallExpression':
    case 'NewExpression':
      return {
        type: node.type,
        callee: fill(node.callee, filling, locals),
        arguments: fillList(node.arguments, filling, locals),
        optional: 'optional' in node && node.optional,
        origin: filling.origin,
        pure: filling.pure,
      } as ES.Expression;
    default:
      return fillFields(tree as Tree, filling, locals);
  }
}

export function fillTemplate({ tree }: Template, filling: Filling): ES.Expression {
  return fill(tree, filling, []);
}
