/** The types of the results of arithmetic. Each rule only grows as its operands' types grow. */
import { NEVER, type Type } from '../../ir/nodes.ts';
import * as T from '../types.ts';

type Rule = (operands: Type[]) => Type;

const given = (condition: number | boolean, type: Type): Type => (condition ? type : NEVER);

/** `ofIntegers` gives the type for the integers among the operands. Anything inexact is catching. */
function arithmetic(ofIntegers: (a: Type, b: Type) => Type): Rule {
  return ([a, b]) => {
    if (!(a & T.NUMBER && b & T.NUMBER)) return NEVER;
    const either = a | b;
    const bothExact = a & T.EXACT && b & T.EXACT;
    return (
      given(a & T.INTEGER && b & T.INTEGER, ofIntegers(a & T.INTEGER, b & T.INTEGER)) |
      given(bothExact && either & (T.RATIO | T.EXACT_COMPLEX), T.RATIONAL) |
      given(bothExact && either & T.EXACT_COMPLEX, T.EXACT_COMPLEX) |
      given(either & T.FLONUM, T.FLONUM) |
      given(either & T.INEXACT && either & T.COMPLEX, T.INEXACT_COMPLEX)
    );
  };
}

export const sum = arithmetic((a, b) => {
  if (!T.isWithin(a | b, T.COUNTER)) return T.INTEGER;
  return a === T.UNIT || b === T.UNIT ? T.COUNTER : T.FIXNUM;
});

export const product = arithmetic(() => T.INTEGER);

export const fraction = arithmetic(() => T.RATIONAL);

function integerDivision(ofIntegers: (a: Type, b: Type) => Type): Rule {
  return ([a, b]) =>
    given(a & T.INTEGER && b & T.INTEGER, ofIntegers(a & T.INTEGER, b & T.INTEGER)) |
    given((a | b) & T.FLONUM, T.FLONUM);
}

/** An integer no larger than one of this type. */
const noLarger = (type: Type): Type => (type & T.BIGNUM ? T.INTEGER : type | T.COUNTER);

export const quotient = integerDivision((a) => noLarger(a));
export const remainder = integerDivision((a, b) => noLarger(a) & noLarger(b));
export const modulo = integerDivision((_, b) => noLarger(b));
export const anyInteger = integerDivision(() => T.INTEGER);

export const sameKind: Rule = ([a]) => a & T.NUMBER;
export const sameReal: Rule = ([a]) => a & T.REAL;

export const extreme: Rule = ([a, b]) =>
  given(a & T.RATIONAL && b & T.RATIONAL, (a | b) & T.RATIONAL) | ((a | b) & T.FLONUM);

export const rounded: Rule = ([a]) => (a & (T.INTEGER | T.FLONUM)) | given(a & T.RATIO, T.INTEGER);

/** For a function that takes reals to inexact reals. */
export const inexact: Rule = ([a]) =>
  given(a & T.REAL, T.FLONUM) | given(a & T.COMPLEX, T.INEXACT_COMPLEX);

export const root: Rule = ([a]) => given(a & T.EXACT, T.NUMBER) | given(a & T.INEXACT, T.INEXACT);

/** A part of a complex number is as exact as the whole. */
export const part: Rule = ([a]) => given(a & T.EXACT, T.RATIONAL) | given(a & T.INEXACT, T.FLONUM);

export const imaginaryPart: Rule = ([a]) => given(a & T.REAL, T.UNIT) | part([a & T.COMPLEX]);

export const size: Rule = ([a]) => given(a & T.EXACT, T.REAL) | given(a & T.INEXACT, T.FLONUM);

export const power: Rule = ([a, b]) =>
  given(a & T.EXACT, T.NUMBER) |
  given(a & T.INEXACT, T.FLONUM) |
  given(a & T.INEXACT && (a & T.COMPLEX || b & T.NUMBER & ~T.INTEGER), T.INEXACT_COMPLEX);
