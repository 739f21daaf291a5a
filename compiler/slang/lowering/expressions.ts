/** Lowering an expression pushes its values, which are usually one. */
import { PREFIX_OPERATORS } from '../intrinsics/elementwise.ts';
import * as ir from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import type { Expression as Syntax } from '../syntax/tree.ts';
import { lowerAssignment } from './assignment.ts';
import { callBinding, lowerCall, readBinding } from './calls.ts';
import { choose, Join, leaveIf } from './control.ts';
import { binary, matches, unary } from './folding.ts';
import {
  integerLiteral,
  lowerArray,
  lowerRange,
  lowerStruct,
  realLiteral,
  stringLiteral,
  variableLiteral,
} from './literals.ts';
import { lowerAll, valueOf, type Lowering } from './lowering.ts';
import { referenceTo } from './references.ts';
import { lowerSubscript, readElement } from './subscripts.ts';

type Of<Kind> = Extract<Syntax, { kind: Kind }>;

/** A longer chain of `?:` is laid out flat. */
const MOST_NESTED = 100;

/** A longer chain of operators is cut into statements, so that nothing has to recurse along it. */
const LONGEST_CHAIN = 64;

const endsLink = (at: number): boolean => at % LONGEST_CHAIN === LONGEST_CHAIN - 1;

/** `a && b && …`, or the same with `||`. Each operand after the first is lowered by a function. */
function shortCircuit(
  lowering: Lowering,
  isAnd: boolean,
  first: Expression,
  others: (() => Expression)[],
): Expression {
  const { code } = lowering;
  const truth = (value: Expression): Expression => ir.truth(value, code.span);
  return others.reduce((left, other, at) => {
    const test = truth(endsLink(at) ? code.hold(left) : left);
    const rest = (): Expression => truth(other());
    const known = (): Expression => ir.boolean(!isAnd);
    return truth(choose(lowering, test, isAnd ? rest : known, isAnd ? known : rest));
  }, truth(first));
}

function lowerBinary(lowering: Lowering, node: Of<'binary'>): void {
  const { code } = lowering;
  const chain: Of<'binary'>[] = [];
  let left: Syntax = node;
  for (; left.kind === 'binary'; left = left.left) chain.push(left);
  lowering.expression(left);
  chain.reverse().forEach(({ operator, right, span }, at) => {
    if (endsLink(at)) code.spill();
    if (operator === '&&' || operator === '||') {
      code.span = span;
      const others = [() => valueOf(lowering, right)];
      return code.push(shortCircuit(lowering, operator === '&&', code.take(), others));
    }
    lowering.expression(right);
    const [a, b] = code.takeMany(2);
    code.span = span;
    code.push(binary(code, operator, a, b));
  });
}

/** `a < b < c` is `(a < b) and (b < c)`, with `b` evaluated once. */
function comparison(
  lowering: Lowering,
  { operators, operands, span }: Of<'comparison'>,
): Expression {
  const { code } = lowering;
  lowerAll(lowering, operands);
  const values = operands.length === 2 ? code.takeMany(2) : code.holdMany(operands.length);
  code.span = span;
  return operators
    .map((operator, at) => binary(code, operator, values[at], values[at + 1]))
    .reduce((all, next) => binary(code, 'and', all, next));
}

const testOf = (lowering: Lowering, node: Syntax): Expression =>
  ir.truth(valueOf(lowering, node), lowering.code.span);

/** `a ? x : b ? y : …` as a run of tests that each leave, so that a long one does not nest. */
function flatConditional(
  lowering: Lowering,
  { clauses, otherwise }: Of<'conditional'>,
): Expression {
  const { code, variables } = lowering;
  const chosen = variables.newSlot('chosen');
  const give = (node: Syntax): void => code.emit(ir.write(chosen, valueOf(lowering, node)));
  code.expose();
  const done = new Join(code, 'chain');
  done.around(() => {
    for (const { test, value } of clauses) {
      leaveIf(code, testOf(lowering, test), () => {
        give(value);
        done.jump();
      });
    }
    give(otherwise);
  });
  return ir.read(chosen, code.span);
}

function conditional(lowering: Lowering, node: Of<'conditional'>, at = 0): Expression {
  if (at === node.clauses.length) return valueOf(lowering, node.otherwise);
  const { test, value } = node.clauses[at];
  return choose(
    lowering,
    testOf(lowering, test),
    () => valueOf(lowering, value),
    () => conditional(lowering, node, at + 1),
  );
}

/** For an expression that is sure to have one value. */
function singleValue(lowering: Lowering, node: Syntax): Expression | undefined {
  const { code, variables, enclosures } = lowering;
  const operand = (inner: Syntax): Expression => {
    const value = valueOf(lowering, inner);
    code.span = node.span;
    return value;
  };
  switch (node.kind) {
    case 'integer':
      return variableLiteral(lowering, node) ?? integerLiteral(node);
    case 'real':
      return variableLiteral(lowering, node) ?? realLiteral(code, node);
    case 'string':
      return (
        variableLiteral(lowering, node) ??
        stringLiteral(lowering, node, (binding) => readBinding(lowering, binding))
      );
    case 'omitted':
      return ir.NULL;
    case 'array':
      return lowerArray(lowering, node);
    case 'range':
      return lowerRange(lowering, node);
    case 'list': {
      const count = code.counting(() => lowerAll(lowering, node.items));
      if (typeof count !== 'number') return code.service('list', code.takeList(count));
      return code.applyAll({ op: 'list' }, code.takeMany(count));
    }
    case 'struct':
      return lowerStruct(lowering, node.fields);
    case 'index':
      return readElement(code, lowerSubscript(lowering, node));
    case 'field':
      return code.apply({ op: 'field', name: node.name }, operand(node.target));
    case 'reference':
      return code.apply({ op: 'address' }, referenceTo(lowering, node.target));
    case 'dereference':
      return code.apply({ op: 'dereference' }, operand(node.target));
    case 'take': {
      const binding = node.target.binding!;
      const value = code.hold(readBinding(lowering, binding));
      if (binding.kind === 'local' || binding.kind === 'global') variables.write(binding);
      return value;
    }
    case 'unary':
      if (node.operator === '+') return operand(node.operand);
      if (node.operator !== 'case') {
        return unary(code, PREFIX_OPERATORS[node.operator], operand(node.operand));
      }
      return matches(code, enclosures.innermost('case')!.subject, operand(node.operand));
    case 'comparison':
      return comparison(lowering, node);
    case 'conditional':
      return (node.clauses.length > MOST_NESTED ? flatConditional : conditional)(lowering, node);
    case 'andelse':
    case 'orelse': {
      const [first, ...others] = node.operands.map((nodes) => (): Expression => {
        lowerAll(lowering, nodes);
        return code.take();
      });
      return shortCircuit(lowering, node.kind === 'andelse', first(), others);
    }
  }
}

export function lowerExpression(lowering: Lowering, node: Syntax): void {
  const { code } = lowering;
  if (!code.isReached) return;
  code.span = node.span;
  switch (node.kind) {
    case 'name':
      return callBinding(lowering, node.binding!, 0);
    case 'group':
      // Only among a call's arguments does a gap stand for NULL.
      return lowerAll(
        lowering,
        node.items.filter(({ kind }) => kind !== 'omitted'),
      );
    case 'call':
      return lowerCall(lowering, node);
    case 'binary':
      return lowerBinary(lowering, node);
    case 'assignment':
      return lowerAssignment(lowering, node);
    case 'stack':
      if (node.operation === 'pop') return code.emit(ir.effect(code.take()));
      for (const value of code.holdMany(2).reverse()) code.push(value);
      return;
    default:
      return code.push(singleValue(lowering, node)!);
  }
}
