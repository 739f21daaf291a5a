/** `strftime`, as the GNU C library has it in the C locale. */
import type { Struct } from '../values/structs.ts';
import { repeated } from '../../core/repetition.ts';
import type { Raw } from '../values/values.ts';
import {
  checkTime,
  currentSeconds,
  DAY,
  localTime,
  secondsOfLocal,
  secondsOfUniversal,
  timeField,
  universalTime,
  zoneOffset,
} from './time.ts';

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday';
const MONTHS =
  'January February March April May June July August September October November December';

const SHORTHANDS: Record<string, string | undefined> = {
  c: '%a %b %e %T %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  h: '%b',
  n: '\n',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  t: '\t',
  T: '%H:%M:%S',
  x: '%D',
  X: '%T',
};

/** A number with its width and padding, or a text. */
type Part = [value: number, width: number, padding?: string] | string;

function zoneName(seconds: number): string {
  if (typeof Intl !== 'object') return '';
  return new Date(seconds * 1000)
    .toLocaleTimeString('en-US', { timeZoneName: 'short' })
    .replace(/^.*\s/, '');
}

function partOf(letter: string, time: Struct): Part | undefined {
  const field = (name: string): number => timeField(time, name);
  const nameIn = (names: string, index: number): string =>
    (names.split(' ')[index] ?? '?').slice(0, /[ab]/.test(letter) ? 3 : undefined);
  const fromMonday = (field('wday') + 6) % 7;
  // ISO 8601 gives a week to the year of its Thursday.
  const ofThursday = (name: string): number =>
    timeField(universalTime(secondsOfUniversal(time) + (3 - fromMonday) * DAY), name);
  switch (letter) {
    case 'a':
    case 'A':
      return nameIn(DAYS, field('wday'));
    case 'b':
    case 'B':
      return nameIn(MONTHS, field('mon'));
    case 'C':
      return [Math.floor(field('year') / 100) + 19, 2];
    case 'd':
      return [field('mday'), 2];
    case 'e':
      return [field('mday'), 2, ' '];
    case 'g':
      return [(ofThursday('year') + 1900) % 100, 2];
    case 'G':
      return [ofThursday('year') + 1900, 1];
    case 'H':
      return [field('hour'), 2];
    case 'k':
      return [field('hour'), 2, ' '];
    case 'I':
      return [field('hour') % 12 || 12, 2];
    case 'l':
      return [field('hour') % 12 || 12, 2, ' '];
    case 'j':
      return [field('yday') + 1, 3];
    case 'm':
      return [field('mon') + 1, 2];
    case 'M':
      return [field('min'), 2];
    case 'p':
      return field('hour') < 12 ? 'AM' : 'PM';
    case 'P':
      return field('hour') < 12 ? 'am' : 'pm';
    case 's':
      return [secondsOfLocal(time), 1];
    case 'S':
      return [field('sec'), 2];
    case 'u':
      return [fromMonday + 1, 1];
    case 'U':
      return [Math.floor((field('yday') + 7 - field('wday')) / 7), 2];
    case 'V':
      return [Math.floor(ofThursday('yday') / 7) + 1, 2];
    case 'w':
      return [field('wday'), 1];
    case 'W':
      return [Math.floor((field('yday') + 7 - fromMonday) / 7), 2];
    case 'y':
      return [(field('year') + 1900) % 100, 2];
    case 'Y':
      return [field('year') + 1900, 1];
    case 'z': {
      const minutes = zoneOffset(secondsOfLocal(time)) / 60;
      const size = Math.abs(minutes);
      return (
        (minutes < 0 ? '-' : '+') +
        String(10000 + Math.floor(size / 60) * 100 + (size % 60)).slice(1)
      );
    }
    case 'Z':
      return zoneName(secondsOfLocal(time));
    case '%':
      return letter;
    default:
      return SHORTHANDS[letter] && formatTime(SHORTHANDS[letter], time);
  }
}

export function formatTime(text: string, time = localTime(currentSeconds())): string {
  checkTime(time);
  return text.replace(
    /%([-_0^]*)(\d*)[EO]?([^])/g,
    (whole, flags: string, digits: string, letter: string) => {
      const part = partOf(letter, time);
      if (part === undefined) return whole;
      const [value, width, usual = '0'] = typeof part === 'string' ? [part, 0, ' '] : part;
      const padding = /-/.test(flags) ? '' : /_/.test(flags) ? ' ' : /0/.test(flags) ? '0' : usual;
      const shown = repeated(padding, (Number(digits) || width) - String(value).length) + value;
      return /\^/.test(flags) ? shown.toUpperCase() : shown;
    },
  );
}

export const describeTime = (seconds: Raw = currentSeconds()): string =>
  formatTime('%c', localTime(seconds));
