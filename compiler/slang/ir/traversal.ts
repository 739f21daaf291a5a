import type { Expression, Statement } from './nodes.ts';

export const operandsOf = (node: Expression): Expression[] =>
  node.kind === 'operation' || node.kind === 'choice' ? node.operands : [];

/** The expressions that a statement has itself. */
export function expressionsOf(node: Statement): Expression[] {
  switch (node.kind) {
    case 'effect':
    case 'let':
    case 'receive':
    case 'write':
      return node.value ? [node.value] : [];
    case 'if':
      return [node.test];
    case 'protect':
      return [node.cleanup];
    case 'return':
      return node.values;
    case 'open':
      return node.operands;
    default:
      return [];
  }
}

/** The lists of statements that are directly inside a statement. */
export function bodiesOf(node: Statement): Statement[][] {
  switch (node.kind) {
    case 'if':
      return [node.then, node.otherwise];
    case 'try':
      return [node.body, node.rescue];
    case 'fetch':
      return [node.exhausted];
    case 'group':
    case 'labelled':
    case 'protect':
    case 'repeat':
      return [node.body];
    default:
      return [];
  }
}

export function forEachStatement(nodes: Statement[], visit: (node: Statement) => void): void {
  for (const node of nodes) {
    visit(node);
    for (const body of bodiesOf(node)) forEachStatement(body, visit);
  }
}
