import { elapsedMicroseconds } from '#host';
import { spendStep } from '../../core/budget.ts';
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
/** A long delay is taken in pieces, between which a limit on time can stop it. */
const LONGEST_DOZE_MILLISECONDS = 10;

export function waitMicroseconds(microseconds: number): void {
  const board = currentBoard();
  if (board.delayMicroseconds) return board.delayMicroseconds(microseconds);
  state.stdout?.flush();
  const end = boardMicroseconds() + microseconds;
  for (let left = microseconds; left > 0; left = end - boardMicroseconds()) {
    spendStep();
    if (left > SPUN_MICROSECONDS) {
      doze(Math.min((left - SPUN_MICROSECONDS) / 1000, LONGEST_DOZE_MILLISECONDS));
    }
  }
}

/** `unit` is in microseconds. */
export function delayProgram(who: string, duration: Value, unit: number): true {
  waitMicroseconds(Math.round(checkAmount(who, duration) * unit));
  return true;
}
