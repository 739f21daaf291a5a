import { globalObject } from '../../core/javascript.ts';
import { EDGES, NO_ACKNOWLEDGE, PIN_MODES, type Board } from './board.ts';

type Members = Record<string, unknown>;

const CLOCK_WRAPS_AT = 0x100000000;

/** By what `Wire.endTransmission` returns. */
const WIRE_FAILURES = [
  undefined,
  'the data is too long for the buffer',
  NO_ACKNOWLEDGE,
  'the device did not acknowledge the data',
  'the bus failed',
  'the bus timed out',
];

export function hasArduinoGlobals(): boolean {
  return typeof globalObject().digitalWrite === 'function';
}

/** A board that calls `pinMode`, `digitalWrite`, `Wire.write` and their kin, in `scope` or as globals. */
export function createArduinoBoard(scope: object = globalObject()): Board {
  const globals = scope as Members;
  const has = (name: string): boolean => typeof globals[name] === 'function';
  const constant = (name: string, usual: number): unknown => globals[name] ?? usual;
  const level = (isHigh: boolean): unknown => (isHigh ? constant('HIGH', 1) : constant('LOW', 0));

  const callOn = (owner: unknown, prefix: string, name: string, values: unknown[]): number => {
    const method = (owner as Members | undefined)?.[name];
    if (typeof method !== 'function') throw new Error(`the engine has no ${prefix}${name}`);
    return method.apply(owner, values);
  };
  const call = (name: string, ...values: unknown[]): number => callOn(globals, '', name, values);
  const wire = (name: string, ...values: unknown[]): number =>
    callOn(globals.Wire, 'Wire.', name, values);
  const interruptOf = (pin: number): number =>
    has('digitalPinToInterrupt') ? call('digitalPinToInterrupt', pin) : pin;

  const board: Board = {
    name: 'arduino',
    pinMode: (pin, mode) => call('pinMode', pin, constant(mode, PIN_MODES.indexOf(mode))),
    digitalWrite: (pin, isHigh) => call('digitalWrite', pin, level(isHigh)),
    digitalRead: (pin) => !!call('digitalRead', pin),
    analogRead: (pin) => call('analogRead', pin),
    analogWrite: (pin, duty) => call('analogWrite', pin, duty),
    tone: (pin, hertz, length) =>
      length === undefined ? call('tone', pin, hertz) : call('tone', pin, hertz, length),
    noTone: (pin) => call('noTone', pin),
    pulseIn: (pin, isHigh, timeout) => call('pulseIn', pin, level(isHigh), timeout),
    attachInterrupt: (pin, handler, edge) =>
      call('attachInterrupt', interruptOf(pin), handler, constant(edge, EDGES.indexOf(edge) + 1)),
    detachInterrupt: (pin) => call('detachInterrupt', interruptOf(pin)),
    i2cWrite(address, bytes, stops) {
      wire('beginTransmission', address);
      for (const byte of bytes) wire('write', byte);
      const status = wire('endTransmission', stops);
      return status ? (WIRE_FAILURES[status] ?? `the bus failed with status ${status}`) : undefined;
    },
    i2cRead(address, count, stops) {
      const bytes: number[] = [];
      wire('requestFrom', address, count, stops);
      while (bytes.length < count && wire('available')) bytes.push(wire('read'));
      return bytes;
    },
    configure(setting, values) {
      const [first, method] = setting.split('.');
      if (method) wire(method, ...values);
      else call(first, ...values);
    },
  };

  if (has('micros') || has('millis')) {
    const [clock, unit] = has('micros') ? (['micros', 1] as const) : (['millis', 1000] as const);
    let [last, wrapped] = [0, 0];
    board.micros = () => {
      const now = call(clock);
      if (now < last) wrapped += CLOCK_WRAPS_AT;
      return (wrapped + (last = now)) * unit;
    };
  }
  if (has('delay')) {
    board.delayMicroseconds = (microseconds) => {
      if (!has('delayMicroseconds')) return void call('delay', Math.ceil(microseconds / 1000));
      // Arduino's `delayMicroseconds` is exact only for short waits.
      const rest = microseconds % 1000;
      if (microseconds > rest) call('delay', (microseconds - rest) / 1000);
      if (rest > 0) call('delayMicroseconds', rest);
    };
  }
  return board;
}
