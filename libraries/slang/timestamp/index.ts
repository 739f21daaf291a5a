/** The dates and times of mail, of the web and of ISO 8601. */
import {
  LONG,
  Scalar,
  secondsOfLocal,
  secondsOfUniversal,
  structOf,
  type Value,
} from '../../../runtime/slang/index.ts';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec';

/** Hours east. As in slsh, any other name is taken for UTC. */
const ZONES: Record<string, number | undefined> = {
  hst: -10,
  akst: -9,
  akdt: -8,
  pst: -8,
  pdt: -7,
  mst: -7,
  mdt: -6,
  cst: -6,
  cdt: -5,
  est: -5,
  edt: -4,
  bst: 1,
  cet: 1,
  met: 1,
  mez: 1,
  cest: 2,
  mesz: 2,
  eet: 2,
  eest: 3,
  msk: 3,
  hkt: 8,
  jst: 9,
  kst: 9,
  cast: 9.5,
  east: 10,
  aest: 10,
  aedt: 11,
  nzst: 12,
  nzdt: 13,
};

/** Years of two digits from this one are of the 1900s. */
const FIRST_OLD_YEAR = 50;

const WEEKDAY = '(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?';
const CLOCK = '(\\d\\d?)[:.](\\d\\d)(?:[:.](\\d\\d)(?:[.,]\\d+)?)? *(am|pm)?';
const YEAR = '(\\d{4}|\\d\\d)';

/**
 * A pattern, and a letter for each of its groups: year, month, day, hour, minute, second, and the half
 * of the day. The zone follows.
 */
const LAYOUTS: [pattern: string, parts: string][] = [
  ['(\\d{4})-?(\\d\\d)-?(\\d\\d)t(\\d\\d):?(\\d\\d):?(\\d\\d)(?:[.,]\\d+)?', 'YMDhms'],
  [`${WEEKDAY}(\\d\\d?)[ -]+([a-z]+)[ -]+${YEAR},? +${CLOCK}`, 'DMYhmsp'],
  [`${WEEKDAY}([a-z]+) +(\\d\\d?),? +${CLOCK},? +${YEAR}`, 'MDhmspY'],
  [`${WEEKDAY}([a-z]+) +(\\d\\d?),? +${YEAR},? +${CLOCK}`, 'MDYhmsp'],
  [`${WEEKDAY}(\\d\\d?)/(\\d\\d?)/${YEAR},? +${CLOCK}`, 'MDYhmsp'],
];

/** In seconds east, or undefined if the text is not a zone. */
function offsetOf(zone: string): number | undefined {
  const numeric = /^(?:gmt|utc)? *([+-])(\d\d?):?(\d\d)?(?: .*)?$/.exec(zone);
  if (numeric) {
    const [, sign, hours, minutes = 0] = numeric;
    return Number(sign + 60) * (60 * Number(hours) + Number(minutes));
  }
  const name = /^[a-z]+/.exec(zone)?.[0];
  return name === undefined ? undefined : 3600 * (Number(ZONES[name]) || 0);
}

function monthOf(text: string): number {
  return /\d/.test(text) ? Number(text) - 1 : MONTHS.split(' ').indexOf(text.slice(0, 3));
}

function secondsOf(part: (letter: string) => string | undefined, zone: string): Value {
  const number = (letter: string): number => Number(part(letter) ?? 0);
  const [month, year, half] = [monthOf(part('M')!), number('Y'), part('p')];
  const century = part('Y')!.length > 2 ? 0 : year < FIRST_OLD_YEAR ? 2000 : 1900;
  const offset = offsetOf(zone);
  if (month < 0 || month > 11 || (zone !== '' && offset === undefined)) return null;
  const time = structOf({
    tm_year: century + year - 1900,
    tm_mon: month,
    tm_mday: number('D'),
    tm_hour: half ? (number('h') % 12) + (half === 'pm' ? 12 : 0) : number('h'),
    tm_min: number('m'),
    tm_sec: number('s'),
    tm_isdst: -1,
  });
  return new Scalar(
    LONG,
    offset === undefined ? secondsOfLocal(time) : secondsOfUniversal(time) - offset,
  );
}

export function parseTimestamp(written: string): Value {
  const text = written.trim().toLowerCase();
  for (const [pattern, parts] of LAYOUTS) {
    const match = new RegExp(`^${pattern},? *(.*)$`).exec(text);
    if (!match) continue;
    const part = (letter: string): string | undefined =>
      parts.indexOf(letter) < 0 ? undefined : match[parts.indexOf(letter) + 1];
    return secondsOf(part, match[parts.length + 1]);
  }
  return null;
}
