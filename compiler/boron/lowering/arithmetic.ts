/** Arithmetic and comparison. Where the types are known, they are JavaScript's own. */
import * as build from '../../ir/builders.ts';
import type { Expression, Origin, Type } from '../../ir/nodes.ts';
import {
  BITSET,
  CHAR,
  DATA,
  DOUBLE,
  INT,
  isWithin,
  LOGIC,
  NUMBER,
  OTHER,
  SMALL,
  union,
} from '../types.ts';
import type { Form } from './natives.ts';
import { speculated } from './speculation.ts';
import { boxedValue, rawValue, reading, realOf, runtime, type Lowered } from './values.ts';

const REAL_OPERATORS: Record<string, string> = {
  add: '$0 + $1',
  sub: '$0 - $1',
  mul: '$0 * $1',
  div: '$0 / $1',
  mod: '$0 % $1',
};

const STEPS: Record<string, string | undefined> = { add: 'plus', sub: 'minus' };
const LARGEST_STEP = 1e9;

const isNumber = ({ type }: Lowered): boolean => type !== 0 && isWithin(type, NUMBER);
const hasDouble = (values: Lowered[]): boolean =>
  values.every(isNumber) && values.some(({ type }) => type === DOUBLE);
const areSmall = (values: Lowered[]): boolean => values.every(({ type }) => type === SMALL);

function arithmeticType(name: string, values: Lowered[]): Type {
  if (values.some(({ type }) => type === 0)) return 0;
  const { type } = union(...values);
  const [, divisor] = values;
  if (isWithin(type, INT)) {
    return (name === 'mod' && divisor.type === SMALL) || (name === 'div' && areSmall(values))
      ? SMALL
      : INT;
  }
  if (type === LOGIC) return LOGIC;
  return isWithin(type, NUMBER) ? NUMBER : NUMBER | CHAR | LOGIC | BITSET | OTHER;
}

function realOperation(name: string, operands: Expression[], origin: Origin): Expression {
  const divisor = operands[1];
  const mayFail =
    (name === 'div' || name === 'mod') && (divisor.kind !== 'constant' || divisor.value === 0);
  if (!mayFail) return reading(REAL_OPERATORS[name], operands);
  return runtime(name === 'div' ? 'divideReals' : 'remainderOfReals', operands, origin);
}

const operator: Form = ({ unit, args, origin, isQuiet }, { name }) => {
  const values = args.map((argument) => argument.value(false));
  const real = (operands: Expression[]): Expression => realOperation(name, operands, origin);
  if (hasDouble(values) && REAL_OPERATORS[name]) return rawValue(() => real(values.map(realOf)));

  const step = args[1].item;
  const isStep =
    typeof step === 'number' && step >= 0 && step <= LARGEST_STEP && values[0].type & SMALL;
  const general = (operands: Expression[]): Expression =>
    runtime((isStep && STEPS[name]) || name, operands, origin);
  const mayBeHosts = unit.program.running?.hasOperators && union(...values).type & OTHER;
  const type = mayBeHosts ? DATA : arithmeticType(name, values);
  const isLikelyDouble = values.some((value) => value.isLikelyDouble || value.type === DOUBLE);
  const maySpeculate =
    isQuiet &&
    REAL_OPERATORS[name] &&
    values.every((value) => value.type & DOUBLE || value.type === SMALL);
  if (!isLikelyDouble || !maySpeculate || !(type & DOUBLE) || !unit.program.options.optimize) {
    return {
      ...boxedValue(type, () => general(values.map((value) => value.emit('boxed')))),
      isLikelyDouble,
    };
  }
  const formula = { operands: values, real, general };
  return { ...boxedValue(type, () => speculated(formula)), isLikelyDouble, formula: () => formula };
};

/** `real` is for doubles, which are equal when close, and have no order when one is NaN. */
function comparison(small: string, real: string): Form {
  return ({ args, origin }, { code }) => {
    const values = args.map((argument) => argument.value(code === 'isSame'));
    return boxedValue(LOGIC, () => {
      if (areSmall(values) || (hasDouble(values) && code !== 'isSame')) {
        return reading(areSmall(values) ? small : real, values.map(realOf));
      }
      return runtime(
        code,
        values.map((value) => value.emit('boxed')),
        origin,
      );
    });
  };
}

function realFunction(code: string): Form {
  return ({ args: [argument], origin }) => {
    const value = argument.value(false);
    const real = (): Expression =>
      isNumber(value) ? realOf(value) : runtime('asReal', [value.emit('boxed')], origin);
    return rawValue(() => reading(code, [real()]));
  };
}

/** For a function that gives the type that it is given. */
function sameType(code: string): Form {
  return ({ args }) => {
    const values = args.map((argument) => argument.value());
    if (values.every(({ type }) => type === DOUBLE)) {
      return rawValue(() => reading(code, values.map(realOf)));
    }
    return areSmall(values)
      ? boxedValue(SMALL, () => reading(code === '-$0' ? '0 - $0' : code, values.map(realOf)))
      : undefined;
  };
}

function extreme(code: string): Form {
  return (call, native) => {
    const values = call.args.map((argument) => argument.value());
    const either = (): Expression =>
      runtime(
        native.code,
        values.map((value) => value.emit('boxed')),
      );
    return sameType(code)(call, native) ?? boxedValue(union(...values), either);
  };
}

const isZero: Form = ({ args: [argument] }) => {
  const value = argument.value(false);
  const isExact = value.type === SMALL || value.type === DOUBLE;
  return boxedValue(LOGIC, () =>
    isExact ? reading('$0 === 0', [realOf(value)]) : runtime('isZero', [value.emit('boxed')]),
  );
};

const not: Form = ({ args: [argument] }) => {
  const value = argument.value(false);
  return boxedValue(LOGIC, () => build.not(value.emit('test')));
};

export const ARITHMETIC_FORMS: Record<string, Form> = {
  ...Object.fromEntries(
    ['add', 'sub', 'mul', 'div', 'mod', 'and', 'or', 'xor'].map((name) => [name, operator]),
  ),
  'same?': comparison('$0 === $1', ''),
  'equal?': comparison('$0 === $1', 'areClose($0, $1)'),
  'eq?': comparison('$0 === $1', 'areClose($0, $1)'),
  'ne?': comparison('$0 !== $1', '!areClose($0, $1)'),
  'lt?': comparison('$0 < $1', '$0 < $1'),
  'gt?': comparison('$0 > $1', '$0 > $1'),
  'le?': comparison('$0 <= $1', '!($0 > $1)'),
  'ge?': comparison('$0 >= $1', '!($0 < $1)'),
  'zero?': isZero,
  not,
  sqrt: realFunction('Math.sqrt($0)'),
  cos: realFunction('Math.cos($0)'),
  sin: realFunction('Math.sin($0)'),
  abs: sameType('Math.abs($0)'),
  negate: sameType('-$0'),
  minimum: extreme('$0 < $1 ? $0 : $1'),
  maximum: extreme('$0 > $1 ? $0 : $1'),
};
