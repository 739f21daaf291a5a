/** What `string` and `%S` give. */
import { fround } from '#builtins';
import { state } from '../../core/state.ts';
import { scientificForm } from '../text/real-digits.ts';
import { FLOAT, isFloating } from './types.ts';
import { isInt, typeOf, unbox, type Value } from './values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    /** What `set_float_format` has chosen, if that is not the default. */
    showReal?: ((real: number) => string) | undefined;
  }
}

/** A number that is halfway between two of 17 digits, and at least 1e-4, is whole when multiplied by this. */
const TIE_SCALE = 0x400000;

/** With the usual digits, one more if need be, or without the run that ends 8.199999999999999; with an exponent from a million. */
export function showDefaultReal(real: number, isFloat: boolean): string {
  // JavaScript hides the sign of a NaN. One that arithmetic makes on x86-64 is negative.
  if (real !== real) return '-nan';
  const sign = real < 0 || 1 / real < 0 ? '-' : '';
  const size = Math.abs(real);
  if (size === Infinity) return sign + 'inf';
  if (!isFloat && size >= 1e-4 && size < 1e6) {
    // With up to 10 digits, or with 16 or 17 and no tie to break, the rules below give the shortest form that reads back.
    const shortest = String(size);
    if (shortest.length <= 10) return sign + shortest + (size % 1 === 0 ? '.0' : '');
    const digits = shortest.length - (size < 1 ? shortest.search(/[1-9]/) : 1);
    if (digits >= 16 && (size * TIE_SCALE) % 1 !== 0) return sign + shortest;
  }
  const decimals = isFloat ? 7 : 15;
  const readsBack = (text: string): boolean =>
    (isFloat ? fround(Number(text)) : Number(text)) === size;
  const rounded = (count: number): string => scientificForm(size, count).join('e');
  let text = rounded(decimals);
  const noise = size >= 1e-4 && size < (isFloat ? 1e8 : 1e16) && /(0{5,}|9{5,})\de/.exec(text);
  const tidy = noise && rounded(decimals - noise[1].length - 1);
  if (!readsBack(text)) text = rounded(decimals + 1);
  else if (tidy && readsBack(tidy)) text = tidy;
  const [mantissa, power] = text.split('e');
  const digits = mantissa.replace('.', '').replace(/0+$/, '');
  const exponent = Number(power);
  if (exponent < -4 || exponent > 5) {
    const fraction = digits.length > 1 ? '.' + digits.slice(1) : '';
    return (
      sign +
      digits.charAt(0) +
      fraction +
      (exponent < 0 ? 'e' : 'e+') +
      power.replace(/^(-?)(\d)$/, '$10$2')
    );
  }
  if (exponent < 0) return sign + '0.000'.slice(0, 1 - exponent) + digits;
  const whole = (digits + '000000').slice(0, exponent + 1);
  return sign + whole + '.' + (digits.slice(exponent + 1) || '0');
}

export function show(value: Value): string {
  if (typeof value === 'string') return value;
  if (isInt(value)) return '' + value;
  const type = typeOf(value);
  if (!type.rank) return type.traits.show ? type.traits.show(value) : type.name;
  const raw = unbox(value);
  if (!isFloating(type)) return String(raw);
  return state.showReal?.(raw as number) ?? showDefaultReal(raw as number, type === FLOAT);
}
