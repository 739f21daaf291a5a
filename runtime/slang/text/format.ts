/** `sprintf` and its kin. */
import { checkAllocation, checkTransient } from '#limits';
import { state } from '../../core/state.ts';
import { untilZero } from '../values/binary-strings.ts';
import { asDouble, asInt, asLong, asString } from '../values/conversion.ts';
import { show } from '../values/display.ts';
import { INVALID_PARAMETER, raise, RUN_TIME_ERROR, STACK_UNDERFLOW } from '../control/errors.ts';
import { wrapUnsignedLong } from '../values/longs.ts';
import { writeMessage, writeOutput } from '../output.ts';
import { pop, popMany, push } from '../control/stack.ts';
import { CHAR } from '../values/types.ts';
import { boxDouble, typeOf, type Raw, type Value } from '../values/values.ts';
import { stringOfCharacter } from './characters.ts';
import { repeated } from '../../core/repetition.ts';
import { realForm } from './real-digits.ts';
import { remembering } from './remembering.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    floatFormat?: string;
  }
}

/** A conversion, and the text before it. `*` makes a width or a precision NaN. */
interface Conversion {
  before: string;
  /** Empty for the text at the end. */
  letter: string;
  isLeft: boolean;
  padsWithZeros: boolean;
  isAlternate: boolean;
  isLong: boolean;
  /** What goes before a number that is not negative. */
  plus: string;
  width: number;
  precision: number | undefined;
}

export type Format = Conversion[];

export const compileFormat = /* @__PURE__ */ remembering((text): Format => {
  const pattern = /([^%]*)(%([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?(h?l?l?)([diuoxXBcbsSeEfgGp%]?))?/g;
  const conversions: Format = [];
  for (;;) {
    const [, before, written, flags = '', width = '', precision, size = '', letter = ''] =
      pattern.exec(text)!;
    if (written && !letter) raise(INVALID_PARAMETER, 'Invalid printf format');
    const has = (flag: string): boolean => flags.indexOf(flag) >= 0;
    conversions.push({
      before,
      letter,
      isLeft: has('-'),
      padsWithZeros: has('0'),
      isAlternate: has('#'),
      isLong: /l/.test(size),
      plus: has('+') ? '+' : has(' ') ? ' ' : '',
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
    });
    if (!written) return conversions;
  }
});

function padded(
  { width, isLeft }: Conversion,
  text: string,
  prefix = '',
  usesZeros = false,
): string {
  const room = width - text.length - prefix.length;
  if (room <= 0) return prefix + text;
  if (isLeft) return prefix + text + repeated(' ', room);
  return usesZeros ? prefix + repeated('0', room) + text : repeated(' ', room) + prefix + text;
}

function formatInteger(conversion: Conversion, value: Value): string {
  const { letter, isLong, isAlternate, precision } = conversion;
  let integer: Raw = isLong ? asLong(value) : asInt(value);
  let digits = '';
  let prefix = '';
  if (letter === 'd' || letter === 'i') {
    digits = '' + (integer < 0 ? -integer : integer);
    prefix = integer < 0 ? '-' : conversion.plus;
  } else {
    integer = isLong ? wrapUnsignedLong(integer) : (integer as number) >>> 0;
    digits += integer.toString(letter === 'u' ? 10 : letter === 'o' ? 8 : letter === 'B' ? 2 : 16);
    if (letter === 'X') digits = digits.toUpperCase();
    if (isAlternate && (integer !== 0 || letter === 'B') && letter !== 'u') {
      prefix = letter === 'B' ? '0b' : letter === 'o' ? '0' : '0' + letter;
    }
  }
  if (precision !== undefined) {
    const zeros = precision - digits.length - +(prefix === '0');
    digits = precision === 0 && integer === 0 ? '' : repeated('0', zeros) + digits;
  }
  return padded(conversion, digits, prefix, conversion.padsWithZeros && precision === undefined);
}

function formatReal(conversion: Conversion, real: number): string {
  const { letter, precision, isAlternate, padsWithZeros } = conversion;
  const lower = letter === 'E' ? 'e' : letter === 'G' ? 'g' : letter;
  const text = isFinite(real)
    ? realForm(Math.abs(real), lower, precision, isAlternate)
    : real === real
      ? 'INF'
      : 'nan';
  const sign = real > 0 || 1 / real > 0 ? conversion.plus : '-';
  return padded(
    conversion,
    lower === letter ? text : text.toUpperCase(),
    sign,
    padsWithZeros && isFinite(real),
  );
}

function formatText(conversion: Conversion, text: string): string {
  return padded(
    conversion,
    conversion.precision === undefined ? text : text.slice(0, conversion.precision),
  );
}

function formatValue(conversion: Conversion, value: Value): string {
  switch (conversion.letter) {
    case 's':
      return formatText(conversion, asString(value));
    case 'S':
    case 'p':
      return formatText(conversion, show(value));
    case 'c':
      return padded(
        conversion,
        stringOfCharacter(typeOf(value) === CHAR ? asInt(value) & 0xff : asInt(value)),
      );
    case 'b':
      return padded(conversion, stringOfCharacter(-(asInt(value) & 0xff)));
    case 'e':
    case 'E':
    case 'f':
    case 'g':
    case 'G':
      return formatReal(conversion, asDouble(value));
    default:
      return formatInteger(conversion, value);
  }
}

const valueAt = (values: Value[], at: number): Value =>
  at < values.length ? values[at] : raise(STACK_UNDERFLOW);

export function format(conversions: Format, values: Value[]): string {
  let text = '';
  let used = 0;
  for (let at = 0; at < conversions.length; at++) {
    let conversion = conversions[at];
    const { before, letter, width, precision } = conversion;
    if (width !== width || precision !== precision) {
      const wide = width === width ? width : asInt(valueAt(values, used++));
      const precise = precision === precision ? precision : asInt(valueAt(values, used++));
      const isLeft = conversion.isLeft || wide < 0;
      conversion = {
        ...conversion,
        isLeft,
        width: Math.abs(wide),
        precision: precise! < 0 ? undefined : precise,
      };
    }
    text +=
      before +
      (letter === '' || letter === '%' ? letter : formatValue(conversion, valueAt(values, used++)));
    checkTransient(text.length);
  }
  return text;
}

/** `Sprintf`, whose other arguments are beneath the count. */
export function pushFormatted(count: number): void {
  const values = popMany(count);
  const text = format(compileFormat(asString(pop())), values);
  checkAllocation(text.length);
  push(text);
}

export function formatMessage(conversions: Format, values: Value[]): void {
  writeMessage(format(conversions, values));
}

export function formatError(conversions: Format, values: Value[]): never {
  return raise(RUN_TIME_ERROR, format(conversions, values));
}

export function formatOutput(conversions: Format, values: Value[]): number {
  const text = format(conversions, values);
  writeOutput(text);
  return text.length;
}

export const getFloatFormat = (): string => state.floatFormat ?? '%S';

/** Anything but one conversion of a real number brings back the default. */
export function setFloatFormat(text: string): void {
  const isValid = /^%[-+ #0]*\d*(\.\d*)?[eEfgG]$/.test(untilZero(text));
  state.floatFormat = isValid ? text : undefined;
  state.showReal = isValid ? (real) => format(compileFormat(text), [boxDouble(real)]) : undefined;
}
