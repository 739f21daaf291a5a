/** `time!` and `date!`. Both are seconds; a date's are counted from 1970. */
import type { Comparison, Operator } from '../../core/datatype.ts';
import { typeError } from '../errors.ts';
import { padded } from '../formatting.ts';
import { CHAR, DATE, DOUBLE, INT, STRING, TIME } from '../kinds.ts';
import { toText } from '../printing.ts';
import { Double, intOf, kindOf, secondsOrRealOf } from '../scalars.ts';
import { typeOf, type Type, type Value } from '../values.ts';
import { calculateReals, compareReals } from './doubles.ts';
import { printedFloat } from './real-digits.ts';

export class Seconds {
  constructor(
    readonly type: Type<Seconds>,
    readonly seconds: number,
  ) {}
}

const DAY = 86400;

export const TIME_PATTERN = /^([+-]?)(\d*)(?::(\d*)(?::(\d*(?:\.\d*)?))?)?/;
export const DATE_PATTERN =
  /^(\d{4})-(\d\d)-(\d\d)(?:T(\d\d)(?::(\d\d)(?::(\d\d(?:\.\d+)?))?)?)?(Z|([+-])(\d\d):(\d\d))?/;

export function timeOfText(text: string): Seconds {
  const [, sign, hours, minutes, seconds] = TIME_PATTERN.exec(text)!;
  const total = +hours * 3600 + (+minutes || 0) * 60 + (+seconds || 0);
  return new Seconds(timeType, sign === '-' ? -total : total);
}

/** Without a zone it is local time. */
export function dateOfText(text: string): Seconds {
  const match = DATE_PATTERN.exec(text);
  if (!match) return new Seconds(dateType, 0);
  const [, year, month, day, hour, minute, second, , , zoneHours, zoneMinutes] = match.map(
    (field) => +field || 0,
  );
  const offset = (zoneHours * 60 + zoneMinutes) * (match[8] === '-' ? -1 : 1);
  const milliseconds = match[7]
    ? Date.UTC(year, month - 1, day, hour, minute - offset)
    : new Date(year, month - 1, day, hour, minute).getTime();
  return new Seconds(dateType, milliseconds / 1000 + second);
}

function compareSeconds(a: Value, b: Value, test: Comparison): number {
  if (typeOf(a) !== typeOf(b)) return NaN;
  return compareReals((a as Seconds).seconds, (b as Seconds).seconds, test);
}

/** Beside a date, an int is a number of days. The result has the first type that is not whole. */
function operateOnSeconds(operator: Operator, a: Value, b: Value): Value {
  const inSeconds = (value: Value, other: Value): Value =>
    kindOf(value) === INT && kindOf(other) === DATE ? Number(intOf(value)) * DAY : value;
  const result = calculateReals(operator, inSeconds(a, b), inSeconds(b, a));
  const kind = kindOf(a);
  if (kind === DOUBLE) return new Double(result);
  return new Seconds(((kind === INT || kind === CHAR ? b : a) as Seconds).type, result);
}

export const timeType: Type<Seconds> = {
  name: 'time!',
  id: TIME,
  make(from) {
    if (kindOf(from) === STRING) return timeOfText(toText(from));
    const seconds = kindOf(from) === CHAR ? undefined : secondsOrRealOf(from);
    return new Seconds(
      timeType,
      seconds ?? typeError('make time! expected int!/double!/time!/date!/string!'),
    );
  },
  compare: compareSeconds,
  operate: operateOnSeconds,
  toData({ seconds: total }) {
    const size = Math.abs(total);
    const hours = Math.floor(size / 3600);
    const minutes = Math.floor((size - hours * 3600) / 60);
    const seconds = size - hours * 3600 - minutes * 60;
    const start = `${total < 0 ? '-' : ''}${hours}:${padded(minutes, 2)}`;
    return `${start}:${seconds < 10 ? '0' : ''}${printedFloat(seconds)}`;
  },
};

export const dateType: Type<Seconds> = {
  name: 'date!',
  id: DATE,
  make(from) {
    if (kindOf(from) === STRING) return dateOfText(toText(from));
    if (!(from instanceof Seconds)) typeError('make date! expected time!/date!/string!');
    return new Seconds(dateType, from.seconds);
  },
  compare: compareSeconds,
  operate: operateOnSeconds,
  toData({ seconds }) {
    const date = new Date((seconds - (seconds % 1)) * 1000);
    const two = (field: number): string => padded(field, 2);
    const day = `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;
    const clock = `T${two(date.getHours())}:${two(date.getMinutes())}:${two(date.getSeconds())}`;
    const west = date.getTimezoneOffset();
    const offset = Math.abs(west);
    const zone = `${west > 0 ? '-' : '+'}${two(Math.floor(offset / 60))}:${two(Math.floor(offset % 60))}`;
    return day + clock.replace(/(T00:00)?:00$/, '') + (west ? zone : 'Z');
  },
};
