/** Which board a program has, and the checks of what it hands to one. */
import { elapsedMicroseconds } from '#host';
import { state } from '../../core/state.ts';
import { createArduinoBoard, hasArduinoGlobals } from '../../host/boards/arduino.ts';
import type { Board } from '../../host/boards/board.ts';
import { Simulator } from '../../host/boards/simulated.ts';
import { hostOptions } from '../../host/options.ts';
import { fail, wrongType } from '../control/errors.ts';
import { isReal, toDouble } from '../numbers/tower.ts';
import type { Value } from '../values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    board?: Board;
  }
}

function chooseBoard(): Board {
  // An embedded script gets no pins that its host has not handed over.
  const { board = !state.host && hasArduinoGlobals() ? 'arduino' : 'simulated' } = hostOptions();
  if (board === 'simulated') return new Simulator(elapsedMicroseconds);
  if (board === 'arduino') return createArduinoBoard();
  if (typeof board === 'object' && board) return board;
  return fail(`the host's board must be an object, "simulated" or "arduino", not ${board}`);
}

export function currentBoard(): Board {
  return (state.board ??= chooseBoard());
}

export function boardWith<Method extends keyof Board>(
  method: Method,
): Required<Pick<Board, Method>> {
  const board = currentBoard();
  return board[method] ? (board as never) : fail(`the board has no ${method}`);
}

export function checkBetween(who: string, what: string, value: Value, most: number): number {
  if (typeof value === 'number' && value >= 0 && value <= most) return value;
  return wrongType(who, `${what} from 0 to ${most}`, value);
}

export function checkPin(who: string, pin: Value): number {
  return checkBetween(who, 'a pin number', pin, 0xffff);
}

/** A duration, a frequency or a duty. */
export function checkAmount(who: string, value: Value): number {
  const amount = isReal(value) ? toDouble(value) : NaN;
  if (amount >= 0 && amount < 1e12) return amount;
  return wrongType(who, 'a real number from 0 to 10^12', value);
}

/** Only #f and a zero are low. */
export function isHigh(level: Value): boolean {
  return level !== false && !(isReal(level) && toDouble(level) === 0);
}

/** A board's answer, which must become an exact integer whatever the board gave. */
export function reading(method: string, value: number): number {
  const integer = Math.round(value) + 0;
  return Math.abs(integer) < 1e15 ? integer : fail(`the board's ${method} gave no number`);
}
