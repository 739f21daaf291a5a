/** LambLisp's simulated board, which tells the page of the pins that the program uses. */
import { createSimulatedBoard } from 'cellc/runtime';
import type { Pin } from '../messages.ts';
import { Pacer } from './pacing.ts';
import { reply } from './replies.ts';

/** A program may count through every number that a pin can have. */
const MOST_PINS = 64;

type Watched =
  'pinMode' | 'digitalWrite' | 'digitalRead' | 'analogWrite' | 'analogRead' | 'tone' | 'noTone';

export class WatchedBoard {
  readonly board = createSimulatedBoard();
  private readonly pins = new Map<number, Pin>();
  private readonly pacer = new Pacer(200);
  private hasChanged = false;

  constructor() {
    this.watch('pinMode', (pin, mode) => this.note(pin, mode === 'OUTPUT' ? 'output' : 'input'));
    this.watch('digitalWrite', (pin) => this.note(pin, 'output'));
    this.watch('digitalRead', (pin) => this.note(pin, this.pins.get(pin)?.role ?? 'input'));
    this.watch('analogWrite', (pin) => this.note(pin, 'duty'));
    this.watch('analogRead', (pin) => this.note(pin, 'analog'));
    this.watch('tone', (pin, hertz) => this.note(pin, 'tone', hertz as number));
    this.watch('noTone', (pin) => this.note(pin, 'tone', 0));
  }

  private watch(method: Watched, after: (pin: number, operand: unknown) => void): void {
    const original = this.board[method] as (...operands: unknown[]) => unknown;
    const watched = (pin: number, ...rest: unknown[]): unknown => {
      const result = original.call(this.board, pin, ...rest);
      after(pin, rest[0]);
      return result;
    };
    Object.assign(this.board, { [method]: watched });
  }

  private note(number: number, role: Pin['role'], value = this.board.pinValue(number)): void {
    const known = this.pins.get(number);
    if (known ? known.role === role && known.value === value : this.pins.size >= MOST_PINS) return;
    this.pins.set(number, { number, role, value });
    this.hasChanged = true;
    if (this.pacer.allows()) this.flush();
  }

  drive(number: number, value: number): void {
    this.board.setPin(number, value);
    this.note(number, this.pins.get(number)?.role ?? 'input');
  }

  flush(): void {
    if (this.hasChanged) reply({ kind: 'pins', pins: [...this.pins.values()] });
    this.hasChanged = false;
  }
}
