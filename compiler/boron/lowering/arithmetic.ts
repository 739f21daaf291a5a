/** Arithmetic and comparison. Where the types are known, they are done on bare numbers. */
import * as build from '../../ir/builders.ts';
import type * as ir from '../../ir/nodes.ts';
import { areReal, isMask, isNumber, isRealOperator } from '../analysis/forms/arithmetic.ts';
import type { Expression, ExpressionOf } from '../analysis/tree.ts';
import { DOUBLE, LOGIC, SMALL } from '../analysis/types.ts';
import { wordAt } from '../syntax/blocks.ts';
import type { Frame } from './frame.ts';
import { nameOfValue } from './names.ts';
import { op, runtime, speculation, type OperationName, type Speculation } from './operations.ts';
import { fromBoxed, fromRaw, type Want } from './values.ts';

type NativeCall = ExpressionOf<'native'>;

/** Undefined leaves the call to the runtime. */
export type Inliner = (frame: Frame, call: NativeCall, want: Want) => ir.Expression | undefined;

const STEPS: Record<string, string | undefined> = { add: 'plus', sub: 'minus' };
const LARGEST_STEP = 1e9;

const areSmall = (values: Expression[]): boolean => values.every(({ type }) => type === SMALL);

/** The runtime has quicker functions to add or take a small constant. */
function generalFunction({ native: { name }, operands: [a, b] }: NativeCall): string {
  const step = b.kind === 'constant' ? b.value : undefined;
  const isStep = typeof step === 'number' && step >= 0 && step <= LARGEST_STEP && a.type & SMALL;
  return (isStep && STEPS[name]) || name;
}

/** Arithmetic of unknown type that is likely to be on doubles. */
function isSpeculative(node: Expression): node is NativeCall {
  return (
    node.kind === 'native' &&
    node.isLikelyDouble === true &&
    node.isQuiet &&
    node.operands.length === 2 &&
    isRealOperator(node.native.name) &&
    (node.type & DOUBLE) !== 0 &&
    node.operands.every(({ type }) => type & DOUBLE || type === SMALL)
  );
}

const joinsFormula = (node: Expression): node is NativeCall => isSpeculative(node) && !node.isHeld;

function speculate(frame: Frame, call: NativeCall): ir.Expression {
  const primitive = speculation({
    operator: call.native.name as Speculation['operator'],
    general: generalFunction(call),
    operands: call.operands.map((operand) => ({
      form: operand.type === DOUBLE ? 'double' : operand.type === SMALL ? 'small' : 'boxed',
      name: nameOfValue(operand),
    })),
  });
  const operands = call.operands.map((operand) =>
    joinsFormula(operand)
      ? speculate(frame, operand)
      : frame.lower(operand, operand.type === DOUBLE ? 'raw' : 'boxed'),
  );
  return build.operation(primitive, operands, frame.originOf(call.site));
}

const operator: Inliner = (frame, call, want) => {
  const { native, operands, site, type } = call;
  const [a, b] = operands;
  if (areReal(a, b) && isRealOperator(native.name)) {
    const name = native.name as OperationName;
    return fromRaw(op(name, [frame.real(a), frame.real(b)], frame.originOf(site)), want);
  }
  // One operation alone gains nothing: the runtime's function makes the same check.
  const isFormula =
    isSpeculative(call) && operands.some(joinsFormula) && frame.output.program.options.optimize;
  const code = isFormula
    ? speculate(frame, call)
    : runtime(generalFunction(call), frame.allBoxed(operands), frame.originOf(site));
  return fromBoxed(code, type, want);
};

function comparison(small: OperationName, real?: OperationName): Inliner {
  return (frame, { operands }, want) => {
    const [a, b] = operands;
    const name = areSmall(operands) ? small : areReal(a, b) ? real : undefined;
    return name && fromBoxed(op(name, [frame.real(a), frame.real(b)]), LOGIC, want);
  };
}

/** A word is equal to those of its name, so that is all that need be compared. */
export function keyOfLiteral({ output }: Frame, node: Expression): ir.Expression | undefined {
  // A host's own type may be equal to anything.
  if (node.kind !== 'word' || node.isHeld || output.program.running) return undefined;
  return build.constant(wordAt(node.site).atom.key);
}

function equality(same: OperationName, real: OperationName): Inliner {
  const ofNumbers = comparison(same, real);
  return (frame, call, want) => {
    const [a, b] = call.operands;
    const [value, key] =
      a.kind === 'word' ? [b, keyOfLiteral(frame, a)] : [a, keyOfLiteral(frame, b)];
    if (!key) return ofNumbers(frame, call, want);
    return op(same, [runtime('keyOfEqualWords', [frame.boxed(value)]), key]);
  };
}

const bitwiseAnd: Inliner = (frame, { operands, site, type }, want) => {
  if (!isMask(operands[1])) return undefined;
  return fromBoxed(runtime('masked', frame.allBoxed(operands), frame.originOf(site)), type, want);
};

const realFunction: Inliner = (frame, { native, operands: [value], site }, want) => {
  const real = isNumber(value)
    ? frame.real(value)
    : runtime('asReal', [frame.boxed(value)], frame.originOf(site));
  return fromRaw(op(native.name as OperationName, [real]), want);
};

/** For a function that gives the type that it is given. */
function sameType(real: OperationName, small = real): Inliner {
  return (frame, { operands }, want) => {
    const bare = (): ir.Expression[] => operands.map((operand) => frame.real(operand));
    if (operands.every(({ type }) => type === DOUBLE)) return fromRaw(op(real, bare()), want);
    return areSmall(operands) ? fromBoxed(op(small, bare()), SMALL, want) : undefined;
  };
}

export const ARITHMETIC_INLINERS: Record<string, Inliner> = {
  add: operator,
  sub: operator,
  mul: operator,
  div: operator,
  mod: operator,
  and: bitwiseAnd,
  'same?': comparison('same'),
  'equal?': equality('same', 'close'),
  'eq?': equality('same', 'close'),
  'ne?': equality('differs', 'notClose'),
  'lt?': comparison('less', 'less'),
  'gt?': comparison('greater', 'greater'),
  'le?': comparison('atMost', 'notGreater'),
  'ge?': comparison('atLeast', 'notLess'),
  'zero?': (frame, { operands: [value] }) =>
    value.type === SMALL || value.type === DOUBLE ? op('isZero', [frame.real(value)]) : undefined,
  not: (frame, { operands: [value] }) => build.not(frame.lower(value, 'test')),
  sqrt: realFunction,
  cos: realFunction,
  sin: realFunction,
  abs: sameType('abs'),
  negate: sameType('negate', 'negateSmall'),
  minimum: sameType('minimum'),
  maximum: sameType('maximum'),
};
