import { elapsedMicroseconds } from '#host';
import { checkSleep } from '#limits';
import { state } from '../../core/state.ts';
import { doze } from '../../host/engine.ts';
import type { Value } from '../values.ts';
import { checkAmount, currentBoard, reading } from './board.ts';

export function boardMicroseconds(): number {
  const board = currentBoard();
  return board.micros ? reading('micros', board.micros()) : elapsedMicroseconds();
}

/** A sleep may overshoot by about this much, so the end of a delay is spent looking at the clock. */
const SPUN_MICROSECONDS = 200;
/** A long delay is taken in pieces, between which the board's own clock is read. */
const LONGEST_DOZE_MILLISECONDS = 10;

export function waitMicroseconds(microseconds: number): void {
  const board = currentBoard();
  if (board.delayMicroseconds) return board.delayMicroseconds(microseconds);
  state.stdout?.flush();
  const end = boardMicroseconds() + microseconds;
  for (let left = microseconds; left > 0; left = end - boardMicroseconds()) {
    const milliseconds = Math.min((left - SPUN_MICROSECONDS) / 1000, LONGEST_DOZE_MILLISECONDS);
    const allowed = checkSleep(milliseconds / 1000) * 1000;
    if (allowed > 0) doze(allowed);
  }
}

/** `unit` is in microseconds. */
export function delayProgram(who: string, duration: Value, unit: number): true {
  waitMicroseconds(Math.round(checkAmount(who, duration) * unit));
  return true;
}
