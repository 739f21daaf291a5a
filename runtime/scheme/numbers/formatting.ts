import { checkAllocation } from '#limits';
import { narrowString, type SchemeString } from '../data/strings.ts';
import type { Value } from '../values.ts';
import { printComplex, type Complex } from './complex.ts';
import { Flonum } from './flonum.ts';
import { checkRadix } from './parsing.ts';
import type { Ratio } from './ratios.ts';
import { checkNumber } from './tower.ts';

export function formatNumber(value: Value, radix = 10): string {
  const number = checkNumber('number->string', value);
  checkRadix('number->string', radix);
  if (typeof number !== 'object') return number.toString(radix);
  if (radix === 10) return number.print();
  if (number instanceof Flonum) {
    if (!isFinite(number.flonum) || number.flonum === 0) return number.print();
    return number.flonum.toString(radix) + (number.flonum % 1 === 0 ? '.0' : '');
  }
  if (number.isReal) {
    const { numerator, denominator } = number as Ratio;
    return numerator.toString(radix) + '/' + denominator.toString(radix);
  }
  const { real, imaginary } = number as Complex;
  return printComplex(formatNumber(real, radix), formatNumber(imaginary, radix));
}

export function numberToString(value: Value, radix?: number): SchemeString {
  const isPlain = typeof value === 'number' && radix === undefined;
  const text = isPlain ? '' + value : formatNumber(value, radix);
  checkAllocation(text.length);
  return narrowString(text);
}
