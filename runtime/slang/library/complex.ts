/** `Complex_Type`. An array of them holds objects, but see `complex-arrays.ts`. */
import { asDouble } from '../conversion.ts';
import { NOT_IMPLEMENTED, raise } from '../errors.ts';
import type { Operator } from '../operators.ts';
import { realForm } from '../text/real-digits.ts';
import { CHAR, dataType, DOUBLE, INT, type DataType, type Operation } from '../types.ts';
import type { UnaryOperator } from '../unary-operators.ts';
import { box, boxBoolean, typeOf, type Value } from '../values.ts';
import { combineCheaply, combineComplex } from './complex-arrays.ts';
import {
  COMPLEX_FUNCTIONS,
  COMPLEX_OPERATORS,
  complexTotals,
  REAL_FUNCTIONS,
} from './complex-functions.ts';

export const COMPLEX: DataType = /* @__PURE__ */ dataType<Complex>('Complex_Type', 32, {
  show: ({ real, imaginary }) =>
    `(${showPart(real)} ${imaginary < 0 ? '- ' + showPart(-imaginary) : '+ ' + showPart(imaginary)}i)`,
  blank: () => new Complex(0, 0),
  copy: (number) => number,
  adopt: (value) => (typeOf(value).rank ? asComplex(value) : undefined),
  binary: binaryOperation,
  unary: unaryOperation,
  totals: complexTotals,
});

export class Complex {
  readonly type: DataType = COMPLEX;

  constructor(
    readonly real: number,
    readonly imaginary: number,
  ) {}
}

export function asComplex(value: Value): Complex {
  return value instanceof Complex ? value : new Complex(asDouble(value), 0);
}

function showPart(part: number): string {
  const sign = part > 0 || 1 / part > 0 ? '' : '-';
  return sign + (isFinite(part) ? realForm(Math.abs(part), 'g') : part === part ? 'inf' : 'nan');
}

function binaryOperation(
  { symbol }: Operator,
  left: DataType,
  right: DataType,
): Operation | undefined {
  if ((!left.rank && left !== COMPLEX) || (!right.rank && right !== COMPLEX)) return undefined;
  if (symbol === '==' || symbol === '!=') {
    const areEqual = (a: Complex, b: Complex): boolean =>
      a.real === b.real && a.imaginary === b.imaginary;
    return {
      result: CHAR,
      combine: combineComplex,
      apply: (a, b) => boxBoolean(areEqual(asComplex(a), asComplex(b)) === (symbol === '==')),
    };
  }
  const apply =
    COMPLEX_OPERATORS[symbol] ??
    raise(NOT_IMPLEMENTED, `Binary operation between ${left.name} and ${right.name} failed`);
  const combine: Operation['combine'] =
    symbol === '/' || symbol === '^'
      ? combineComplex
      : (_, dims, a, b) => combineCheaply(symbol, dims, a, b);
  return { result: COMPLEX, apply, combine };
}

function unaryOperation({ name, result: kind }: UnaryOperator): Operation | undefined {
  const [complex, real] = [COMPLEX_FUNCTIONS[name], REAL_FUNCTIONS[name]];
  const combine = combineComplex;
  if (complex) return { result: COMPLEX, combine, apply: (value) => complex(value as Complex) };
  const result = kind === 'char' ? CHAR : kind === 'int' ? INT : DOUBLE;
  if (real) return { result, combine, apply: (value) => box(result, real(value as Complex)) };
  return kind === 'real'
    ? raise(NOT_IMPLEMENTED, 'Unary operation/function for Complex_Type failed')
    : undefined;
}
