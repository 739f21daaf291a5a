/** Clocks and calendars. */
import { elapsedMicroseconds } from '#host';
import { usageOf } from '#system';
import { state } from '../../core/state.ts';
import { asInt } from '../values/conversion.ts';
import { INVALID_PARAMETER, raise, RUN_TIME_ERROR } from '../control/errors.ts';
import { getField, structOf, type Struct } from '../values/structs.ts';
import { boxDouble, type Raw } from '../values/values.ts';
import { trying } from './errno.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    wallStart?: number;
    processorStart?: number;
    /** When `elapsedMicroseconds` was zero, in seconds since 1970. */
    clockOrigin?: number;
  }
}

export const DAY = 86400;

const elapsed = (): number => elapsedMicroseconds() / 1e6;
const processorTime = (): number => usageOf(false).user + usageOf(false).system;

export const currentSeconds = (): number => Math.floor(Date.now() / 1000);
export const preciseSeconds = (epoch = 0): number =>
  (state.clockOrigin ??= Date.now() / 1000 - elapsed()) - epoch + elapsed();
export const startTimer = (): unknown => (state.wallStart = elapsed());
export const readTimer = (): number => elapsed() - (state.wallStart ?? 0);
export const startProcessorTimer = (): unknown => (state.processorStart = processorTime());
export const readProcessorTimer = (): number => processorTime() - (state.processorStart ?? 0);

export function processTimes(): Struct {
  const [own, children] = [usageOf(false), trying({ user: 0, system: 0 }, () => usageOf(true))];
  const [tms_utime, tms_stime, tms_cutime, tms_cstime] = [
    own.user,
    own.system,
    children.user,
    children.system,
  ].map(boxDouble);
  return structOf({ tms_utime, tms_stime, tms_cutime, tms_cstime });
}

/** In seconds east of Greenwich. */
export const zoneOffset = (seconds: number): number =>
  -60 * new Date(seconds * 1000).getTimezoneOffset();

/** Fields that are out of range carry over. */
function secondsOf(year: number, month: number, day: number): number {
  const date = new Date(0);
  return date.setUTCFullYear(year, month, day) / 1000;
}

/** The offsets of the year that a time is in: without daylight saving, and with. */
function offsetsAround(seconds: number): number[] {
  const year = new Date(seconds * 1000).getUTCFullYear();
  return [0, 6].map((month) => zoneOffset(secondsOf(year, month, 1))).sort((a, b) => a - b);
}

function brokenDown(seconds: number, isSummer: boolean): Struct {
  const date = new Date(seconds * 1000);
  const year = date.getUTCFullYear();
  if (year !== year) raise(RUN_TIME_ERROR, 'The time is out of range');
  return structOf({
    tm_sec: date.getUTCSeconds(),
    tm_min: date.getUTCMinutes(),
    tm_hour: date.getUTCHours(),
    tm_mday: date.getUTCDate(),
    tm_mon: date.getUTCMonth(),
    tm_year: year - 1900,
    tm_wday: date.getUTCDay(),
    tm_yday: Math.floor((seconds - secondsOf(year, 0, 1)) / DAY),
    tm_isdst: +isSummer,
  });
}

export const universalTime = (seconds: Raw): Struct => brokenDown(Number(seconds), false);

export function localTime(given: Raw): Struct {
  const seconds = Number(given);
  return brokenDown(seconds + zoneOffset(seconds), zoneOffset(seconds) > offsetsAround(seconds)[0]);
}

export const timeField = (time: Struct, name: string): number =>
  asInt(getField(time, 'tm_' + name));

/** Each field, with its least and greatest values if it has them. */
const FIELDS: [name: string, least?: number, greatest?: number][] = [
  ['sec', 0, 61],
  ['min', 0, 59],
  ['hour', 0, 23],
  ['mday', 1, 31],
  ['mon', 0, 11],
  ['year'],
  ['wday', 0, 6],
  ['yday', 0, 365],
  ['isdst'],
];

export function checkTime(time: Struct): Struct {
  for (const [name, least = -Infinity, greatest = Infinity] of FIELDS) {
    const value = timeField(time, name);
    if (value < least || value > greatest) {
      raise(INVALID_PARAMETER, 'Time structure contains invalid values');
    }
  }
  return time;
}

/** `timegm`. A day or a second that does not exist, such as 30 February, gives the next one that does. */
export function checkedUniversalSeconds(time: Struct): number {
  const seconds = secondsOfUniversal(checkTime(time));
  const [year, month] = [1900 + timeField(time, 'year'), timeField(time, 'mon')];
  const end = Math.min(
    secondsOf(year, month, timeField(time, 'mday') + 1),
    secondsOf(year, month + 1, 1),
  );
  return seconds > end ? end : seconds;
}

/** `mktime`, which needs every field, but lets them carry over. */
export function checkedLocalSeconds(time: Struct): number {
  for (const [name] of FIELDS) timeField(time, name);
  return secondsOfLocal(time);
}

export function secondsOfUniversal(time: Struct): number {
  const [year, month, day, hour, minute, second] = [
    'year',
    'mon',
    'mday',
    'hour',
    'min',
    'sec',
  ].map((name) => timeField(time, name));
  const seconds = secondsOf(1900 + year, month, day) + hour * 3600 + minute * 60 + second;
  return seconds === seconds ? seconds : -1;
}

/** `tm_isdst` says which offset is meant, unless it is negative. */
export function secondsOfLocal(time: Struct): number {
  const wall = secondsOfUniversal(time);
  const offset = zoneOffset(wall - zoneOffset(wall - DAY));
  const [summer, offsets] = [timeField(time, 'isdst'), offsetsAround(wall)];
  // The C library takes daylight saving to be an hour in a zone that has none.
  if (summer > 0 && offsets[0] === offsets[1]) return wall - offset - 3600;
  return (
    wall - (summer < 0 || offset > offsets[0] === summer > 0 ? offset : offsets[+(summer > 0)])
  );
}
