/**
 * Loops are emitted as `exit: loop: for (;;)`, with every jump labelled. This makes them read as they
 * were written: a test at the start becomes `while`, and labels that say nothing are dropped.
 */
import type * as ES from 'estree';
import * as js from './estree.ts';

type Labels = (ES.Identifier | null | undefined)[];

const statementsOf = (node: ES.Statement): ES.Statement[] =>
  node.type === 'BlockStatement' ? node.body : [node];

function isJump(
  node: ES.Statement | undefined,
  type: 'BreakStatement' | 'ContinueStatement',
): boolean {
  return node?.type === type && !node.label;
}

const OPPOSITES: Partial<Record<ES.BinaryOperator, ES.BinaryOperator>> = {
  '===': '!==',
  '!==': '===',
};

function negation(test: ES.Expression): ES.Expression {
  if (test.type === 'UnaryExpression' && test.operator === '!') return test.argument;
  const operator = test.type === 'BinaryExpression' && OPPOSITES[test.operator];
  return operator ? { ...(test as ES.BinaryExpression), operator } : js.unary('!', test);
}

function withTest(body: ES.Statement[]): ES.Statement {
  const [first, second] = body;
  if (first?.type !== 'IfStatement' || first.alternate) return js.forever(body);
  const then = statementsOf(first.consequent);
  if (then.length === 1 && isJump(then[0], 'BreakStatement')) {
    return { type: 'WhileStatement', test: negation(first.test), body: js.block(body.slice(1)) };
  }
  if (
    body.length === 2 &&
    isJump(second, 'BreakStatement') &&
    isJump(then.at(-1), 'ContinueStatement')
  ) {
    return { type: 'WhileStatement', test: first.test, body: js.block(then.slice(0, -1)) };
  }
  return js.forever(body);
}

/** `breaks` and `continues` are the labels that a bare jump would mean here. */
function tidy(
  node: ES.Statement,
  breaks: Labels,
  continues: Labels,
  used: Set<ES.Identifier>,
): ES.Statement {
  const inner = (each: ES.Statement): ES.Statement => tidy(each, breaks, continues, used);
  switch (node.type) {
    case 'BreakStatement':
    case 'ContinueStatement':
      if (
        !node.label ||
        (node.type === 'BreakStatement' ? breaks : continues).includes(node.label)
      ) {
        return { ...node, label: null };
      }
      used.add(node.label);
      return node;
    case 'BlockStatement':
      return { ...node, body: node.body.map(inner) };
    case 'IfStatement':
      return {
        ...node,
        consequent: inner(node.consequent),
        alternate: node.alternate && inner(node.alternate),
      };
    case 'TryStatement': {
      const block = (each: ES.BlockStatement): ES.BlockStatement =>
        inner(each) as ES.BlockStatement;
      const handler = node.handler && { ...node.handler, body: block(node.handler.body) };
      return {
        ...node,
        block: block(node.block),
        handler,
        finalizer: node.finalizer && block(node.finalizer),
      };
    }
    case 'SwitchStatement':
      return {
        ...node,
        cases: node.cases.map((each) => ({
          ...each,
          consequent: each.consequent.map((part) => tidy(part, [], continues, used)),
        })),
      };
    case 'LabeledStatement': {
      const labels: ES.Identifier[] = [];
      let body: ES.Statement = node;
      for (; body.type === 'LabeledStatement'; body = body.body) labels.push(body.label);
      const tidied =
        body.type === 'ForStatement'
          ? withTest(statementsOf(body.body).map((each) => tidy(each, labels, labels, used)))
          : inner(body);
      return labels
        .filter((label) => used.has(label))
        .reduceRight((all, label) => js.labelled(label, all), tidied);
    }
    default:
      return node;
  }
}

export function tidyLoops(body: ES.Statement[]): ES.Statement[] {
  const used = new Set<ES.Identifier>();
  return body.map((node) => tidy(node, [], [], used));
}
