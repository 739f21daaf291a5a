/** The parts of a syntax tree, in the order that they are written. */
import type { Expression, Field, Loop, Statement } from './tree.ts';

type Parts = (Expression | undefined)[];

const present = <Part>(parts: (Part | undefined)[]): Part[] =>
  parts.filter((part) => part !== undefined);

const valuesOf = (fields: Field[]): Parts =>
  fields.map((field) => ('spread' in field ? field.spread : field.value));

export function subexpressions(node: Expression): Expression[] {
  switch (node.kind) {
    case 'integer':
    case 'real':
    case 'string':
    case 'name':
    case 'omitted':
    case 'stack':
      return [];
    case 'group':
    case 'array':
    case 'list':
      return node.items;
    case 'range':
      return present([node.first, node.last, node.step, node.count]);
    case 'struct':
      return present(valuesOf(node.fields));
    case 'index':
      return [node.target, ...node.indices];
    case 'field':
    case 'reference':
    case 'dereference':
    case 'take':
      return [node.target];
    case 'call': {
      const { callee, operands, qualifiers } = node;
      const given = Array.isArray(qualifiers) ? valuesOf(qualifiers) : [qualifiers];
      return present([callee, ...operands, ...given]);
    }
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'comparison':
      return node.operands;
    case 'conditional':
      return [...node.clauses.flatMap(({ test, value }) => [test, value]), node.otherwise];
    case 'andelse':
    case 'orelse':
      return node.operands.flat();
    case 'assignment':
      return present([node.target, node.value]);
  }
}

export function headingOf(loop: Loop): Expression[] {
  switch (loop.kind) {
    case 'while':
    case 'do':
      return loop.test;
    case 'for':
      return [...loop.start, ...loop.test, ...loop.step];
    case 'forever':
      return [];
    case 'loop':
      return loop.count;
    case '_for':
      return loop.bounds;
    case 'foreach':
      return [...loop.source, ...(loop.using ?? [])];
  }
}

function substatements(node: Statement): Statement[] {
  switch (node.kind) {
    case 'block':
      return node.statements;
    case 'if':
      return present([...node.clauses.map(({ body }) => body), node.otherwise]);
    case 'loop':
      return present([node.body, node.then]);
    case 'switch':
      return node.blocks;
    case 'try':
      return present([node.body, ...node.catches.map(({ body }) => body), node.cleanup]);
    case 'handler':
      return [node.body];
    default:
      return [];
  }
}

/** The statements in `nodes`, at any depth, of which `holds` is true. */
export function findStatements(
  nodes: Statement[],
  holds: (node: Statement) => boolean,
): Statement[] {
  const found: Statement[] = [];
  const visit = (node: Statement): void => {
    if (holds(node)) found.push(node);
    substatements(node).forEach(visit);
  };
  nodes.forEach(visit);
  return found;
}

/** Without parentheses that hold just it. */
export function bare(node: Expression): Expression {
  return node.kind === 'group' && node.items.length === 1 ? bare(node.items[0]) : node;
}
