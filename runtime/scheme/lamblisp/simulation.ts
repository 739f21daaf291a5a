/** `(lamblisp simulator)`: a program's own hold on the simulated board. */
import { isBytes } from '#builtins';
import type { BoardEvent, SimulatedBoard } from '../../host/boards/simulated.ts';
import { javaScriptFunction } from '../javascript/boundary.ts';
import { checkByte } from '../data/bytevectors.ts';
import { toScheme } from '../javascript/conversion.ts';
import { fail, wrongType } from '../control/errors.ts';
import { listToArray } from '../data/lists.ts';
import { isReal, toDouble } from '../numbers/tower.ts';
import { symbol } from '../data/symbols.ts';
import { listOf, type Procedure, type Value } from '../values.ts';
import { checkAmount, checkPin, currentBoard, reading } from './board.ts';
import { checkAddress } from './wire.ts';

function simulator(who: string): SimulatedBoard {
  const board = currentBoard();
  return 'scriptPin' in board
    ? (board as SimulatedBoard)
    : fail(`${who}: the board is not simulated`);
}

function checkLevel(who: string, value: Value): number | boolean {
  if (typeof value === 'boolean') return value;
  if (isReal(value) && isFinite(toDouble(value))) return toDouble(value);
  return wrongType(who, 'a boolean or a finite real number', value);
}

export function setSimulatedPin(who: string, pin: Value, value: Value): void {
  simulator(who).setPin(checkPin(who, pin), checkLevel(who, value));
}

export function scriptSimulatedPin(who: string, pin: Value, script: Value): void {
  const next = typeof script === 'function' && javaScriptFunction(script as Procedure);
  simulator(who).scriptPin(
    checkPin(who, pin),
    next
      ? () => checkLevel(who, toScheme(next()))
      : listToArray(who, script).map((value) => checkLevel(who, value)),
  );
}

export function simulatedPinValue(who: string, pin: Value): number {
  return reading(who, simulator(who).pinValue(checkPin(who, pin)));
}

function checkBytes(who: string, bytes: Value): number[] {
  if (isBytes(bytes)) return Array.prototype.slice.call(bytes);
  return listToArray(who, bytes).map((byte) => checkByte(who, byte));
}

export function scriptSimulatedDevice(who: string, address: Value, replies: Value): void {
  const reply = typeof replies === 'function' && javaScriptFunction(replies as Procedure);
  simulator(who).scriptI2c(
    checkAddress(who, address),
    reply
      ? (written, count) => checkBytes(who, toScheme(reply(written, count)))
      : checkBytes(who, replies),
  );
}

export function useVirtualClock(who: string, microsecondsPerCycle: Value = 0): void {
  simulator(who).useVirtualClock(Math.round(checkAmount(who, microsecondsPerCycle)));
}

function eventAsList({ microseconds, call, values }: BoardEvent): Value {
  const parts = values.map((value) =>
    typeof value === 'string' ? symbol(value) : typeof value === 'number' ? value : listOf(value),
  );
  return listOf([Math.round(microseconds), symbol(call)], listOf(parts));
}

export function takeSimulatedTraffic(who: string): Value {
  return listOf(simulator(who).takeTraffic().map(eventAsList));
}
