/** The JavaScript that primitives are written in; see `Primitive.code`. */
import type * as ES from 'estree';
import type { Origin } from '../ir/nodes.ts';
import { identifier, literal } from './estree.ts';
import { JAVASCRIPT_GLOBALS } from './names.ts';
import { parseExpression } from './template-parser.ts';

export interface Template {
  fill: Filler;
  /** How often each operand is used. */
  uses: number[];
  /** The operands in the order of their first use, where that is sure to run, and before any call. */
  certain: number[];
  needsTemporary: boolean;
  /** It has `...$all`. */
  usesAll: boolean;
}

/** What to put in a template's holes. */
export interface Filling {
  operand(index: number): ES.Expression | undefined;
  all(): ES.Expression[];
  runtime(name: string): ES.Identifier;
  readonly temporary: ES.Identifier | undefined;
  /** The primitive's name. */
  readonly who: string;
  readonly origin: Origin | undefined;
  readonly pure: boolean;
}

/** Makes a copy of a part of a template. A template is used many times, so its tree is looked through only once. */
type Filler<Part = ES.Expression> = (filling: Filling) => Part;

/** ESTree nodes are walked by their fields, whatever their kind. */
export type Tree = { type: string } & Record<string, unknown>;

export const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && 'type' in value;

const isName = (node: Tree, field: string): boolean =>
  (field === 'property' || field === 'key') && !node.computed;

const operandIndex = (name: string): number => (/^\$\d+$/.test(name) ? Number(name.slice(1)) : -1);

const CONDITIONAL_FIELDS: Readonly<Record<string, string[]>> = {
  ConditionalExpression: ['consequent', 'alternate'],
  LogicalExpression: ['right'],
};

export function parseTemplate(code: string): Template {
  const tree = parseExpression(code);
  const template: Template = {
    fill: filler(tree, []),
    uses: [],
    certain: [],
    needsTemporary: false,
    usesAll: code.includes('...$all'),
  };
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

function listFiller(nodes: unknown[], locals: string[]): Filler<ES.Expression[]> {
  const parts = (nodes as Tree[]).map((node) =>
    node.type === 'SpreadElement' && (node.argument as Tree).name === '$all'
      ? undefined
      : filler(node, locals),
  );
  return (filling) => {
    let filled: ES.Expression[] = [];
    let missing = 0;
    for (let at = 0; at < parts.length; at++) {
      const part = parts[at];
      const node = part ? part(filling) : undefined;
      // An optional operand that was not given is left out, unless another follows it.
      if (part && !node) missing++;
      else for (; missing > 0; missing--) filled.push(literal(undefined));
      if (node) filled.push(node);
      else if (!part) filled = filled.concat(filling.all());
    }
    return filled;
  };
}

function nameFiller(name: string, locals: string[]): Filler {
  if (name === '$t') return (filling) => filling.temporary!;
  if (name === '$who') return (filling) => literal(filling.who);
  const index = operandIndex(name);
  if (index >= 0) return (filling) => filling.operand(index)!;
  if (!JAVASCRIPT_GLOBALS.has(name) && !locals.includes(name)) {
    return (filling) => filling.runtime(name);
  }
  const own = identifier(name);
  return () => own;
}

/** Fields are filled in the order that they are evaluated, which is the order that the parser gives them. */
function fieldsFiller(node: Tree, locals: string[]): Filler {
  if (node.type === 'FunctionExpression') {
    for (const own of [node.id, ...(node.params as Tree[])]) {
      if (isTree(own)) locals.push(own.name as string);
    }
  }
  const fields: { name: string; fill: Filler<unknown> }[] = [];
  for (const name in node) {
    const value = node[name];
    if (Array.isArray(value)) fields.push({ name, fill: listFiller(value, locals) });
    else if (isTree(value) && !isName(node, name)) {
      fields.push({ name, fill: filler(value, locals) });
    } else fields.push({ name, fill: () => value });
  }
  return (filling) => {
    const copy: Record<string, unknown> = {};
    for (const { name, fill } of fields) copy[name] = fill(filling);
    return copy as unknown as ES.Expression;
  };
}

/** The common kinds of node are written out, which makes their copies smaller and quicker to make. */
function filler(tree: unknown, locals: string[]): Filler {
  const node = tree as ES.Expression;
  switch (node.type) {
    case 'Literal': {
      const copy = typeof node.value === 'string' ? literal(node.value) : node;
      return () => copy;
    }
    case 'Identifier':
      return nameFiller(node.name, locals);
    case 'BinaryExpression':
    case 'LogicalExpression': {
      const { type, operator } = node;
      const left = filler(node.left, locals);
      const right = filler(node.right, locals);
      return (filling) =>
        ({ type, operator, left: left(filling), right: right(filling) }) as ES.Expression;
    }
    case 'ConditionalExpression': {
      const test = filler(node.test, locals);
      const consequent = filler(node.consequent, locals);
      const alternate = filler(node.alternate, locals);
      return (filling) => ({
        type: 'ConditionalExpression',
        test: test(filling),
        consequent: consequent(filling),
        alternate: alternate(filling),
      });
    }
    case 'MemberExpression': {
      const { computed, optional, property } = node;
      const object = filler(node.object, locals);
      const key = computed ? filler(property, locals) : undefined;
      return (filling) => ({
        type: 'MemberExpression',
        object: object(filling),
        property: key ? key(filling) : property,
        computed,
        optional,
      });
    }
    case 'CallExpression':
    case 'NewExpression': {
      const { type } = node;
      const optional = 'optional' in node && node.optional;
      const callee = filler(node.callee, locals);
      const operands = listFiller(node.arguments, locals);
      return (filling) =>
        ({
          type,
          callee: callee(filling),
          arguments: operands(filling),
          optional,
          origin: filling.origin,
          pure: filling.pure,
        }) as ES.Expression;
    }
    default:
      return fieldsFiller(tree as Tree, locals);
  }
}
