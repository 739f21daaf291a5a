/** `sscanf`. */
import { INVALID_PARAMETER, NOT_IMPLEMENTED, raise } from '../control/errors.ts';
import type { Reference } from '../values/references.ts';
import {
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  SHORT,
  UCHAR,
  UINT,
  ULONG,
  USHORT,
  type DataType,
} from '../values/types.ts';
import { box, type Value } from '../values/values.ts';
import { integerOf, leadingReal, realOf, withoutLeadingSpace } from './numbers.ts';
import { remembering } from './remembering.ts';

/** Reads from the start of `text`, which is `offset` into the whole. Gives a value and the bytes that it took. */
type Reader = (text: string, offset: number) => [Value, number] | undefined;

interface Directive {
  skipsSpace: boolean;
  width: number;
  isKept: boolean;
  read: Reader;
}

export type ScanFormat = Directive[];

function integerReader(letter: string, type: DataType): Reader {
  const decimal = '()()(\\d+)';
  const forms: Record<string, string> = {
    i: '(?:0x([\\da-f]+)|(0[0-7]*)|(\\d+))',
    x: '(?:0x(?=[\\da-f]))?([\\da-f]+)',
    o: '()([0-7]+)',
  };
  const pattern = new RegExp('^([-+]?)' + (forms[letter] ?? decimal), 'i');
  return (text) => {
    const found = pattern.exec(text);
    if (!found) return undefined;
    const [whole, sign, hexadecimal, octal, other] = found;
    const integer = integerOf(
      sign,
      hexadecimal || octal || other,
      hexadecimal ? 16 : octal ? 8 : 10,
    );
    return [box(type, type.wrap(integer)), whole.length];
  };
}

const realReader =
  (type: DataType): Reader =>
  (text) => {
    const numeral = leadingReal(text);
    return numeral ? [box(type, type.wrap(realOf(numeral))), numeral.length] : undefined;
  };

const textReader =
  (pattern: RegExp): Reader =>
  (text) => {
    const found = pattern.exec(text);
    return found ? [found[0], found[0].length] : undefined;
  };

function readerFor(letter: string, size: string, hasWidth: boolean): Reader {
  if (/^[DIOUXEFG]$/.test(letter)) return readerFor(letter.toLowerCase(), 'l', hasWidth);
  const bySize = (short: DataType, plain: DataType, long: DataType): DataType =>
    size === 'h' ? short : size ? long : plain;
  if (/^[di]$/.test(letter)) return integerReader(letter, bySize(SHORT, INT, LONG));
  if (/^[oux]$/.test(letter)) return integerReader(letter, bySize(USHORT, UINT, ULONG));
  if (/^[efg]$/.test(letter)) return realReader(bySize(FLOAT, FLOAT, DOUBLE));
  if (letter === 's') return textReader(/^[^ \t-\r]+/);
  if (letter === 'n') return (_, offset) => [box(UINT, offset), 0];
  if (letter === 'c') {
    return (text) =>
      hasWidth ? [text, text.length] : [box(UCHAR, text.charCodeAt(0) | 0), +(text !== '')];
  }
  if (letter === '[') raise(INVALID_PARAMETER, 'Unexpected end of range in format');
  if (letter === '') raise(INVALID_PARAMETER, 'Unexpected end of format');
  if (letter.length === 1) raise(NOT_IMPLEMENTED, `format specifier '${letter}' is not supported`);
  const inside = letter
    .slice(1, -1)
    .replace(/(.)-(.)|[\\\][]/g, (whole, first?: string, last?: string) => {
      const escaped = (text: string): string => text.replace(/[\\\][]/, '\\$&');
      return first === undefined || last === undefined
        ? escaped(whole)
        : escaped(first) + (first < last ? '-' : '') + escaped(last);
    });
  return textReader(new RegExp('^[' + inside + ']*'));
}

export const compileScanFormat = /* @__PURE__ */ remembering((text): ScanFormat => {
  const pattern = /([ \t-\r]*)(?:%(?!%)(\*?)(\d*)([hlL]?)(\[\^?[^][^\]]*\]|[^]?)|%?([^]))/g;
  const directives: ScanFormat = [];
  const trimmed = text.replace(/[ \t-\r]+$/, '');
  for (let found; (found = pattern.exec(trimmed));) {
    const [, space, star, width, size, letter, literal] = found;
    if (literal) {
      const read: Reader = (rest) => (rest === literal ? [null, 1] : undefined);
      directives.push({ skipsSpace: space !== '', width: 1, isKept: false, read });
    } else {
      const skipsSpace = space !== '' || !/^[cn[]/.test(letter);
      directives.push({
        skipsSpace,
        width: Number(width),
        isKept: !star,
        read: readerFor(letter, size, width !== ''),
      });
    }
  }
  return directives;
});

/** At most `most` values, up to the first that does not match. */
export function scanValues(text: string, directives: ScanFormat, most: number): Value[] {
  const values: Value[] = [];
  let rest = text;
  for (let at = 0; at < directives.length && values.length < most; at++) {
    const { skipsSpace, width, isKept, read } = directives[at];
    if (skipsSpace) rest = withoutLeadingSpace(rest);
    const found = read(width ? rest.slice(0, width) : rest, text.length - rest.length);
    if (!found) break;
    if (isKept) values.push(found[0]);
    rest = rest.slice(found[1]);
  }
  return values;
}

export function scan(text: string, directives: ScanFormat, targets: Reference[]): number {
  const values = scanValues(text, directives, targets.length);
  values.forEach((value, at) => targets[at].set(value));
  return values.length;
}
