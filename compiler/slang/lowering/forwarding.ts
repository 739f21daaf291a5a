/**
 * A local that is read only once, by the very next statement, is replaced by its value, so that
 *
 *     variable model = slope * x + offset;
 *     return sum (sqr (y - model));
 *
 * becomes one loop. Both statements must be plain arithmetic, whose order nothing can see.
 */
import { subexpressions } from '../syntax/subexpressions.ts';
import type { Expression, Name, Statement } from '../syntax/tree.ts';

/** In characters of source. The walks below recurse. */
const LONGEST_FORWARDED = 1000;
const REDUCTIONS = /^(sum|min|max|any|all|where)$/;

function isArithmetic(node: Expression): boolean {
  switch (node.kind) {
    case 'integer':
    case 'real':
      return true;
    case 'name':
      return node.binding?.kind === 'local' || node.binding?.kind === 'global';
    case 'call': {
      const { callee, operands, qualifiers } = node;
      if (callee.kind !== 'name' || callee.binding?.kind !== 'intrinsic') return false;
      const { name, declaration } = callee.binding;
      const isKnown =
        REDUCTIONS.test(name) || (typeof declaration === 'object' && 'unary' in declaration);
      return (
        isKnown &&
        operands.length === 1 &&
        isArithmetic(operands[0]) &&
        Array.isArray(qualifiers) &&
        qualifiers.length === 0
      );
    }
    case 'group':
      return node.items.length === 1 && isArithmetic(node.items[0]);
    case 'unary':
      return node.operator !== 'case' && isArithmetic(node.operand);
    case 'binary':
      return (
        node.operator !== '&&' && node.operator !== '||' && subexpressions(node).every(isArithmetic)
      );
    case 'comparison':
      return node.operands.every(isArithmetic);
    default:
      return false;
  }
}

/** A statement that computes one value, and gives it to a variable or returns it. */
interface Computation {
  value: Expression;
  target: Name | undefined;
  /** How often the statement itself mentions its target. */
  mentions: number;
  with(value: Expression): Statement;
}

function computationOf(node: Statement): Computation | undefined {
  if (node.kind === 'return' && node.values.length === 1) {
    return {
      value: node.values[0],
      target: undefined,
      mentions: 0,
      with: (value) => ({ ...node, values: [value] }),
    };
  }
  if (node.kind === 'variables' && node.variables.length === 1 && node.variables[0].value) {
    const { name, value } = node.variables[0];
    return {
      value,
      target: name,
      mentions: 0,
      with: (fresh) => ({ ...node, variables: [{ name, value: fresh }] }),
    };
  }
  const only = node.kind === 'expressions' && node.items.length === 1 ? node.items[0] : undefined;
  if (only?.kind !== 'assignment' || only.operator !== '=' || only.target.kind !== 'name') {
    return undefined;
  }
  return {
    value: only.value!,
    target: only.target,
    mentions: 1,
    with: (value) => ({ kind: 'expressions', items: [{ ...only, value }], span: node.span }),
  };
}

/** Undefined if the name is not in it. */
function substituted(
  node: Expression,
  { binding }: Name,
  value: Expression,
): Expression | undefined {
  let isFound = false;
  const visit = (each: Expression): Expression => {
    switch (each.kind) {
      case 'name':
        isFound ||= each.binding === binding;
        return each.binding === binding
          ? { kind: 'group', items: [value], span: value.span }
          : each;
      case 'group':
        return { ...each, items: each.items.map(visit) };
      case 'call':
      case 'comparison':
        return { ...each, operands: each.operands.map(visit) };
      case 'unary':
        return { ...each, operand: visit(each.operand) };
      case 'binary':
        return { ...each, left: visit(each.left), right: visit(each.right) };
      default:
        return each;
    }
  };
  const result = visit(node);
  return isFound ? result : undefined;
}

function joined(first: Statement, second: Statement): Statement | undefined {
  const [source, user] = [computationOf(first), computationOf(second)];
  const local = source?.target?.binding;
  if (
    !source ||
    !user ||
    local?.kind !== 'local' ||
    local.isBoxed ||
    local.mentions !== source.mentions + 1
  ) {
    return undefined;
  }
  if (
    second.span.end - first.span.start > LONGEST_FORWARDED ||
    !isArithmetic(source.value) ||
    !isArithmetic(user.value)
  ) {
    return undefined;
  }
  const value = substituted(user.value, source.target!, source.value);
  return value && { ...user.with(value), span: { ...second.span, start: first.span.start } };
}

export function forwardValues(nodes: Statement[]): Statement[] {
  const result: Statement[] = [];
  for (let node of nodes) {
    for (let both; result.length > 0 && (both = joined(result.at(-1)!, node)); result.pop()) {
      node = both;
    }
    result.push(node);
  }
  return result;
}
