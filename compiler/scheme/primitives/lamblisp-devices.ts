/** The primitives of `(lamblisp)` that reach the log, the clock or the board. */
import * as T from '../types.ts';
import {
  any,
  index,
  procedure,
  reaching,
  string,
  type Declaration,
  type Declarations,
  type Parameter,
} from './declaration.ts';
import { action, named } from './lamblisp.ts';

const [pin, level, ms, address, stop] = ['pin', 'level', 'ms', 'address', 'stop?'].map(named);
const shifting = ['data-pin', 'clock-pin', 'order'].map(named);
const thunk: Parameter = { ...procedure, name: 'thunk' };

const query = (
  gives: number,
  takes: Parameter[],
  code: string,
  optional?: Parameter[],
): Declaration => ({
  takes,
  optional,
  gives,
  code,
});

/** `color` is the terminal's code for it. */
const log = (color: number): Declaration => ({
  ...action([string], `logFormatted($who, ${color}, $0, $1)`),
  rest: any,
});

const setting = (takes: string[], optional: string[] = []): Declaration =>
  query(T.BOOLEAN, takes.map(named), 'configureBoard($who, $0, $1)', optional.map(named));

export const devicePrimitives: Declarations = reaching(['board'], {
  syslog: log(0),
  errmsg: log(31),
  news: log(32),
  warn: log(33),
  blue: log(34),
  magenta: log(35),
  term: log(36),
  info: log(37),
  'ansi?': query(T.BOOLEAN, [], 'usesColor()'),
  quiet: query(T.BOOLEAN, [], 'muteLog($0)', [named('flag')]),

  millis: query(T.FIXNUM, [], 'Math.floor(boardMicroseconds() / 1000)'),
  micros: query(T.FIXNUM, [], 'boardMicroseconds()'),
  delay_ms: query(T.TRUE, [ms], 'delayProgram($who, $0, 1000)'),
  delay_us: query(T.TRUE, [named('us')], 'delayProgram($who, $0, 1)'),
  'task-after': action([ms, thunk], 'deferCall($0, $1)'),

  'Platform.loop-elapsed-ms': query(T.FIXNUM, [], 'cycleMilliseconds()'),
  'register-safe-state!': action([thunk], 'registerSafeState($0)'),
  'run-safe-state!': action([], 'runSafeState()'),
  '%set-step!': action([any], 'state.controller.step = $0'),
  '%set-deadline!': action([any], 'state.controller.deadline = $0'),

  'llarduino-backend': query(T.STRING, [], 'string(boardName())'),
  pinMode: action([pin, named('mode')], 'setPinMode($0, $1)'),
  digitalWrite: action([pin, level], 'writeLevel($who, $0, $1)'),
  digitalRead: query(T.BOOLEAN, [pin], 'readLevel($who, $0)'),
  analogRead: query(T.FIXNUM, [pin], 'readAnalog($0)'),
  analogWrite: action([pin, named('duty')], 'writeAnalog($0, $1)'),
  tone: action([pin, named('hz')], 'startTone($0, $1, $2)', [ms]),
  noTone: action([pin], 'stopTone($0)'),
  pulseIn: query(T.FIXNUM, [pin, level], 'measurePulse($who, $0, $1, $2)', [named('timeout-us')]),
  shiftIn: query(T.COUNTER, shifting, 'shiftByteIn($0, $1, $2)'),
  shiftOut: action([...shifting, { ...index, name: 'byte' }], 'shiftByteOut($0, $1, $2, $3)'),
  attachInterrupt: action([pin, thunk, named('edge')], 'attachHandler($0, $1, $2)'),
  detachInterrupt: action([pin], 'detachHandler($0)'),
  interrupts: action([], 'holdInterrupts(false)'),
  noInterrupts: action([], 'holdInterrupts(true)'),
  analogReference: setting(['kind']),
  analogReadResolution: setting(['bits']),
  analogWriteResolution: setting(['bits']),

  'Wire.setPins': setting(['sda', 'scl']),
  'Wire.begin': setting([], ['address']),
  'Wire.end': setting([]),
  'Wire.setClock': setting(['hz']),
  'Wire.setTimeout': setting([], ['ms', 'reset?']),
  'Wire.beginTransmission': action([address], 'beginTransmission($0)'),
  'Wire.write': query(T.COUNTER, [named('data')], 'writeToWire($0)'),
  'Wire.endTransmission': query(T.STRING | T.FALSE, [], 'endTransmission($0)', [stop]),
  'Wire.requestFrom': query(T.COUNTER, [address, named('count')], 'requestFromWire($0, $1, $2)', [
    stop,
  ]),
  'Wire.available': query(T.COUNTER, [], 'availableOnWire()'),
  'Wire.read': query(T.COUNTER, [], 'readFromWire()'),

  'set-pin!': action([pin, named('value')], 'setSimulatedPin($who, $0, $1)'),
  'script-pin!': action([pin, named('script')], 'scriptSimulatedPin($who, $0, $1)'),
  'pin-value': query(T.FIXNUM, [pin], 'simulatedPinValue($who, $0)'),
  'script-i2c!': action([address, named('replies')], 'scriptSimulatedDevice($who, $0, $1)'),
  'use-virtual-clock!': action([], 'useVirtualClock($who, $0)', [named('us-per-cycle')]),
  'take-traffic!': query(T.LIST, [], 'takeSimulatedTraffic($who)'),
});
