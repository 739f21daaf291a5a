/** Pins and interrupts, over whichever board the program has. */
import { state } from '../../core/state.ts';
import { EDGES, PIN_MODES, type BoardSetting } from '../../host/boards/board.ts';
import { wrongType } from '../control/errors.ts';
import type { Procedure, Value } from '../values.ts';
import { boardWith, checkAmount, checkPin, currentBoard, isHigh, reading } from './board.ts';
import { callbackFor } from './callbacks.ts';

interface Interrupts {
  /** They are held while a handler runs too. */
  areHeld: boolean;
  /** As in hardware, each waits at most once. */
  waiting: (() => void)[];
  handlers: Record<number, (() => void) | undefined>;
}

declare module '../../core/state.ts' {
  interface ProgramState {
    interrupts?: Interrupts;
  }
}

const LEAST_SIGNIFICANT_FIRST = 0;
const PULSE_TIMEOUT_MICROSECONDS = 1_000_000;

const choice = <Item>(items: Item[], index: Value, first: number): Item | undefined =>
  typeof index === 'number' ? items[index - first] : undefined;

export function boardName(): string {
  return String(currentBoard().name ?? 'host');
}

export function setPinMode(pin: Value, mode: Value): void {
  boardWith('pinMode').pinMode(
    checkPin('pinMode', pin),
    choice(PIN_MODES, mode, 0) ?? wrongType('pinMode', 'INPUT, INPUT_PULLUP or OUTPUT', mode),
  );
}

export function writeLevel(who: string, pin: Value, level: Value): void {
  boardWith('digitalWrite').digitalWrite(checkPin(who, pin), isHigh(level));
}

export function readLevel(who: string, pin: Value): boolean {
  return !!boardWith('digitalRead').digitalRead(checkPin(who, pin));
}

export function readAnalog(pin: Value): number {
  return reading('analogRead', boardWith('analogRead').analogRead(checkPin('analogRead', pin)));
}

const wholeAmount = (who: string, value: Value): number => Math.round(checkAmount(who, value));

export function writeAnalog(pin: Value, duty: Value): void {
  const who = 'analogWrite';
  boardWith(who).analogWrite(checkPin(who, pin), wholeAmount(who, duty));
}

export function startTone(pin: Value, hertz: Value, length?: Value): void {
  const milliseconds = length === undefined ? undefined : wholeAmount('tone', length);
  boardWith('tone').tone(checkPin('tone', pin), wholeAmount('tone', hertz), milliseconds);
}

export function stopTone(pin: Value): void {
  boardWith('noTone').noTone(checkPin('noTone', pin));
}

export function measurePulse(
  who: string,
  pin: Value,
  level: Value,
  timeout: Value = PULSE_TIMEOUT_MICROSECONDS,
): number {
  const board = boardWith('pulseIn');
  return reading(who, board.pulseIn(checkPin(who, pin), isHigh(level), wholeAmount(who, timeout)));
}

function forEachBit(who: string, clock: Value, order: Value, visit: (bit: number) => void): void {
  checkPin(who, clock);
  if (order !== 0 && order !== 1) wrongType(who, 'LSBFIRST or MSBFIRST', order);
  for (let step = 0; step < 8; step++) visit(order === LEAST_SIGNIFICANT_FIRST ? step : 7 - step);
}

export function shiftByteOut(data: Value, clock: Value, order: Value, byte: number): void {
  forEachBit('shiftOut', clock, order, (bit) => {
    writeLevel('shiftOut', data, (byte >> bit) & 1);
    writeLevel('shiftOut', clock, true);
    writeLevel('shiftOut', clock, false);
  });
}

export function shiftByteIn(data: Value, clock: Value, order: Value): number {
  let byte = 0;
  checkPin('shiftIn', data);
  forEachBit('shiftIn', clock, order, (bit) => {
    writeLevel('shiftIn', clock, true);
    if (readLevel('shiftIn', data)) byte |= 1 << bit;
    writeLevel('shiftIn', clock, false);
  });
  return byte;
}

/** Absent values are left out, and a boolean is 1 or 0. */
export function configureBoard(setting: BoardSetting, first?: Value, second?: Value): true {
  const given = [first, second].filter((value) => value !== undefined);
  const numbers = given.map((value) =>
    typeof value === 'boolean' ? Number(value) : wholeAmount(setting, value),
  );
  currentBoard().configure?.(setting, numbers);
  return true;
}

function interrupts(): Interrupts {
  return (state.interrupts ??= { areHeld: false, waiting: [], handlers: {} });
}

function serve(own: Interrupts): void {
  while (!own.areHeld && own.waiting.length > 0) {
    own.areHeld = true;
    try {
      own.waiting.shift()!();
    } finally {
      own.areHeld = false;
    }
  }
}

function replaceHandler(pin: number, handler: (() => void) | undefined): void {
  const own = interrupts();
  own.waiting = own.waiting.filter((waiting) => waiting !== own.handlers[pin]);
  own.handlers[pin] = handler;
}

export function attachHandler(pin: Value, procedure: Procedure, mode: Value): void {
  const who = 'attachInterrupt';
  const number = checkPin(who, pin);
  const edge = choice(EDGES, mode, 1) ?? wrongType(who, 'CHANGE, FALLING or RISING', mode);
  const own = interrupts();
  const handler = callbackFor('an interrupt handler', procedure);
  const raise = (): void => {
    if (own.waiting.indexOf(handler) < 0) own.waiting.push(handler);
    serve(own);
  };
  replaceHandler(number, handler);
  boardWith(who).attachInterrupt(number, raise, edge);
}

export function detachHandler(pin: Value): void {
  const number = checkPin('detachInterrupt', pin);
  replaceHandler(number, undefined);
  boardWith('detachInterrupt').detachInterrupt(number);
}

export function holdInterrupts(holds: boolean): void {
  interrupts().areHeld = holds;
  serve(interrupts());
}
