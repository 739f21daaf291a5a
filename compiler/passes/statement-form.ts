/**
 * Gives the IR the shape of JavaScript. Afterwards operands, tests and assigned values are simple:
 * they contain no binding, label, jump, `try` or call that may unwind. And each `labels` is either
 * one handler that does not jump to itself, or a loop.
 */
import * as build from '../ir/builders.ts';
import { splitHandlers } from '../ir/groups.ts';
import { Variable, type Expression, type Module, type Statement } from '../ir/nodes.ts';
import { calleeOf, freeLabels, isSettled, replaceChildren } from '../ir/traversal.ts';
import { lambdasOf } from './effects.ts';

/** Where the statements go that must run before an expression. */
interface Prelude {
  statements: Statement[];
  /** It is in a branch of a conditional expression, which should stay an expression if it can. */
  nested: boolean;
}

function named(value: Expression, name: string, { statements }: Prelude): Expression {
  const variable = new Variable(name);
  statements.push(build.bind(variable, value));
  return build.reference(variable);
}

/** Adds to the prelude whatever must run first, and returns what is left to evaluate. */
function simple(node: Expression, before: Prelude): Expression {
  const rest = complex(node, before, true);
  if (isSimple(rest)) return rest;
  return named(
    rest,
    rest.kind === 'call' ? `${calleeOf(rest)?.name ?? 'call'}-result` : 'value',
    before,
  );
}

/** For a node whose operands and tests are already simple. */
export function isSimple(node: Statement): boolean {
  switch (node.kind) {
    case 'constant':
    case 'reference':
    case 'operation':
    case 'assign':
      return true;
    case 'call':
      return !node.unwinds;
    case 'if':
      return isSimple(node.consequent) && isSimple(node.alternative);
    case 'block':
      return node.statements.every(isSimple) && isSimple(node.result);
    default:
      return false;
  }
}

function usesTwice(template: string, operand: number): boolean {
  const hole = `$${operand}`;
  let uses = 0;
  for (let at = 0; uses < 2 && (at = template.indexOf(hole, at)) >= 0;) {
    at += hole.length;
    if (!/\w/.test(template.charAt(at))) uses++;
  }
  return uses === 2;
}

/**
 * An operand is kept in a variable if a later one needs statements, which would overtake it. So is
 * one that `code` uses twice: the emitter could manage with a temporary, but less readably.
 */
function simpleOperands(nodes: Expression[], before: Prelude, code = ''): Expression[] {
  const operands: Expression[] = [];
  let settled = 0;
  for (let index = 0; index < nodes.length; index++) {
    const { kind } = nodes[index];
    if (kind === 'reference' || kind === 'constant') {
      operands.push(nodes[index]);
      continue;
    }
    const needed: Prelude = { statements: [], nested: before.nested };
    let operand = simple(nodes[index], needed);
    const isPlain = operand.kind === 'constant' || operand.kind === 'reference';
    if (!isPlain && !before.nested && usesTwice(code, index)) {
      operand = named(operand, 'x', needed);
    }
    if (needed.statements.length > 0) {
      for (; settled < operands.length; settled++) {
        if (!isSettled(operands[settled])) {
          operands[settled] = named(operands[settled], 'x', before);
        }
      }
      for (const statement of needed.statements) before.statements.push(statement);
    }
    operands.push(operand);
  }
  return operands;
}

/** Like `simple`, but what is left may be anything that can stand as a statement. */
function complex(node: Expression, before: Prelude, isOperand = false): Expression {
  switch (node.kind) {
    case 'constant':
    case 'reference':
      return node;
    case 'assign':
      node.value = simple(node.value, before);
      return node;
    case 'operation':
      node.operands = simpleOperands(node.operands, before, node.primitive.code);
      return node;
    case 'jump':
      node.operands = simpleOperands(node.operands, before);
      return node;
    case 'call':
      node.operands = simpleOperands([node.callee].concat(node.operands), before);
      node.callee = node.operands.shift()!;
      return node;
    case 'if': {
      const test = simple(node.test, before);
      const nested = before.nested || isOperand;
      return build.conditional(
        test,
        statement(node.consequent, nested),
        statement(node.alternative, nested),
      );
    }
    case 'block':
      for (const item of node.statements) {
        if (item.kind === 'functions') before.statements.push(item);
        else if (item.kind !== 'let') before.statements.push(complex(item, before));
        else before.statements.push(build.bind(item.variable, complex(item.value, before)));
      }
      return complex(node.result, before, isOperand);
    case 'labels': {
      const groups = splitHandlers(node);
      if (groups.length === 0) return complex(node.body, before, isOperand);
      // What comes before a loop is entered goes in front of it, unless it can jump into it.
      const { body } = node;
      const staysOutside =
        body.kind === 'jump' && body.operands.every((each) => freeLabels(each).size === 0);
      const start = staysOutside ? complex(body, before) : statement(body);
      for (const handler of groups.flat()) handler.body = statement(handler.body);
      return groups.reduceRight((inner, handlers) => build.labels(handlers, inner), start);
    }
    case 'try':
      replaceChildren(node, statement);
      return node;
  }
}

function statement(node: Expression, nested = false): Expression {
  const before: Prelude = { statements: [], nested };
  const result = complex(node, before);
  return build.block(before.statements, result);
}

export function toStatementForm(module: Module): void {
  for (const lambda of lambdasOf(module)) lambda.body = statement(lambda.body);
}
