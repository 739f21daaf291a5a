/** The `chips` state object, which holds the style of whatever is drawn next. */
import {
  show,
  structOf,
  typeOf,
  unbox,
  boxDouble,
  type Struct,
  type Value,
} from '../../../runtime/slang/index.ts';
import { refuse, type CurveStyle, type Pen } from './figure.ts';
import { COLORS, DASHES, isOneOf, JOINS, STYLES, SYMBOLS, type Color } from './vocabulary.ts';

const LARGEST_SIZE = 100;

export function defaultSettings(): Struct {
  const color = COLORS.indexOf('default');
  return structOf({
    curvecolor: color,
    curvestyle: STYLES.indexOf('noline'),
    symbolcolor: color,
    symbolstyle: STYLES.indexOf('cross'),
    symbolsize: boxDouble(3),
    linecolor: color,
    linestyle: STYLES.indexOf('solid'),
    linewidth: boxDouble(1),
    mingridsize: 50,
  });
}

export const isNumber = (value: Value): boolean => !!typeOf(value).rank && !!typeOf(value).storage;

export function numberOf(value: Value, what: string): number {
  const number = isNumber(value) ? Number(unbox(value)) : NaN;
  return Number.isFinite(number)
    ? number
    : refuse(`${what} must be a finite number, not ${show(value)}`);
}

export function checkedSize(size: number, what: string): number {
  return size >= 0 && size <= LARGEST_SIZE
    ? size
    : refuse(`${what} must be from 0 to ${LARGEST_SIZE}, not ${size}`);
}

export const sizeOf = (value: Value, what: string): number =>
  checkedSize(numberOf(value, what), what);

/** A constant of `_chips`, or its name. */
function wordOf<Word extends string>(
  value: Value,
  what: string,
  allowed: readonly Word[],
  numbering: readonly string[],
): Word {
  const word = typeof value === 'string' ? value.toLowerCase() : numbering[numberOf(value, what)];
  return isOneOf(allowed, word)
    ? word
    : refuse(`${what} must be one of _chips->${allowed.join(', ')}; not ${show(value)}`);
}

export const colorOf = (value: Value, what: string): Color => wordOf(value, what, COLORS, COLORS);

const lineStyleOf = (value: Value, what: string) =>
  wordOf(value, what, [...DASHES, ...JOINS], STYLES);

/** For a line. What is not given comes from the settings. */
export function penOf(settings: Struct, [color, width, style]: Value[] = []): Pen {
  const named = (given: Value | undefined, field: string): [Value, string] =>
    given === undefined
      ? [settings[`$line${field}`]!, `chips.line${field}`]
      : [given, `the ${field}`];
  const dash = lineStyleOf(...named(style, 'style'));
  return {
    color: colorOf(...named(color, 'color')),
    width: sizeOf(...named(width, 'width')),
    dash: isOneOf(DASHES, dash) ? dash : 'solid',
  };
}

export function curveStyleOf(settings: Struct): CurveStyle {
  const field = (name: string): [Value, string] => [settings[`$${name}`]!, `chips.${name}`];
  const [own, ofLines] = ['curvestyle', 'linestyle'].map((name) => lineStyleOf(...field(name)));
  const join = own === 'noline' && isOneOf(JOINS, ofLines) ? ofLines : own;
  const symbolColor = colorOf(...field('symbolcolor'));
  const pen = penOf(settings);
  return {
    pen: {
      ...pen,
      color: colorOf(...field('curvecolor')),
      dash: isOneOf(DASHES, own) ? own : pen.dash,
    },
    join: isOneOf(JOINS, join) ? join : 'simpleline',
    symbol: {
      style: wordOf(...field('symbolstyle'), SYMBOLS, STYLES),
      color: symbolColor === 'default' ? undefined : symbolColor,
      size: sizeOf(...field('symbolsize')),
    },
    errors: { x: true, y: true, size: 1 },
  };
}
