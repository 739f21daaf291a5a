export type PinMode = 'INPUT' | 'INPUT_PULLUP' | 'OUTPUT';
export type Edge = 'CHANGE' | 'FALLING' | 'RISING';

/** The settings that need no answer, by their Arduino names. */
export type BoardSetting =
  | 'analogReference'
  | 'analogReadResolution'
  | 'analogWriteResolution'
  | 'Wire.setPins'
  | 'Wire.begin'
  | 'Wire.end'
  | 'Wire.setClock'
  | 'Wire.setTimeout';

/**
 * The hardware that a LambLisp program controls. A program that uses a method which the board lacks
 * gets an error that it can catch, and so does one whose board throws.
 */
export interface Board {
  /** What `llarduino-backend` gives. */
  name?: string;
  pinMode?(pin: number, mode: PinMode): void;
  digitalWrite?(pin: number, isHigh: boolean): void;
  digitalRead?(pin: number): boolean;
  analogRead?(pin: number): number;
  analogWrite?(pin: number, duty: number): void;
  tone?(pin: number, hertz: number, milliseconds?: number): void;
  noTone?(pin: number): void;
  /** The length of the next pulse in microseconds, or 0 if none comes in time. */
  pulseIn?(pin: number, isHigh: boolean, timeoutMicroseconds: number): number;
  attachInterrupt?(pin: number, handler: () => void, edge: Edge): void;
  detachInterrupt?(pin: number): void;
  /** Gives the reason if the transfer fails. */
  i2cWrite?(address: number, bytes: number[], stops: boolean): string | undefined;
  /** Gives at most `count` bytes. */
  i2cRead?(address: number, count: number, stops: boolean): ArrayLike<number>;
  /** Without it, settings are ignored. */
  configure?(setting: BoardSetting, values: number[]): void;
  /** Time since boot, which never goes back. Without it, the engine's clock serves. */
  micros?(): number;
  /** Blocks. Without it, the engine waits until `micros` has moved on that far. */
  delayMicroseconds?(microseconds: number): void;
  /** Called after each cycle of the control loop. */
  endCycle?(): void;
}

/** In the order of the numbers that programs know them by. */
export const PIN_MODES: PinMode[] = ['INPUT', 'OUTPUT', 'INPUT_PULLUP'];
/** Their numbers start at 1. */
export const EDGES: Edge[] = ['CHANGE', 'FALLING', 'RISING'];

export const NO_ACKNOWLEDGE = 'no device acknowledged the address';
