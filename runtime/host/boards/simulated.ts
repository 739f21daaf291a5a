import { NO_ACKNOWLEDGE, type Board, type BoardSetting, type Edge, type PinMode } from './board.ts';

/** One thing that a program did to the board. A read has its result as the last of `values`. */
export interface BoardEvent {
  microseconds: number;
  call: string;
  values: (number | string | number[])[];
}

/** What successive reads give: each value in turn and then the last for ever, or what a function says. */
export type PinScript = (number | boolean)[] | (() => number | boolean);

export interface SimulatedBoard extends Board {
  /** What has happened since the last call, oldest first. */
  takeTraffic(): BoardEvent[];
  /** Drives a pin from outside, which may raise an interrupt. */
  setPin(pin: number, value: number | boolean): void;
  scriptPin(pin: number, script: PinScript): void;
  /** The level or duty that the pin was last given or read at. Asking is not traffic. */
  pinValue(pin: number): number;
  /** Puts a device on the bus. It gives these bytes in turn, or what a function makes of the last write and the count. */
  scriptI2c(
    address: number,
    replies: number[] | ((written: number[], count: number) => number[]),
  ): void;
  /** From now on time starts at 0, and passes only in delays and by this much after each cycle. */
  useVirtualClock(microsecondsPerCycle?: number): void;
}

/** A control loop never ends, so only the latest traffic is kept. */
const EVENTS_KEPT = 10_000;

interface Pin {
  /** Undefined while nothing has driven it. */
  value?: number;
  isPulledUp?: boolean;
  next?: (() => number | boolean | undefined) | undefined;
  interrupt?: { handler: () => void; edge: Edge } | undefined;
}

interface Device {
  written: number[];
  reply(written: number[], count: number): number[];
}

export class Simulator implements SimulatedBoard {
  /** LambLisp's name for a machine without pins. */
  readonly name = 'null';
  delayMicroseconds?: (microseconds: number) => void;
  private events: BoardEvent[] = [];
  /** Where the oldest event is, once `events` is full and has become a ring. */
  private oldest = 0;
  private readonly pins: Record<number, Pin | undefined> = {};
  private readonly devices: Record<number, Device | undefined> = {};
  private virtualTime = 0;
  private cycleTime = 0;

  constructor(public micros: () => number) {}

  private record(call: string, values: BoardEvent['values']): void {
    const event = { microseconds: this.micros(), call, values };
    if (this.events.length < EVENTS_KEPT) return void this.events.push(event);
    this.events[this.oldest] = event;
    this.oldest = (this.oldest + 1) % EVENTS_KEPT;
  }

  takeTraffic(): BoardEvent[] {
    const { events, oldest } = this;
    this.events = [];
    this.oldest = 0;
    return events.slice(oldest).concat(events.slice(0, oldest));
  }

  private pin(number: number): Pin {
    return (this.pins[number] ??= {});
  }

  pinValue(pin: number): number {
    const { value, isPulledUp } = this.pin(pin);
    return value ?? (isPulledUp ? 1 : 0);
  }

  private drive(pin: number, value: number | boolean): void {
    const wasHigh = this.pinValue(pin) !== 0;
    const isHigh = (this.pin(pin).value = Number(value)) !== 0;
    const { interrupt } = this.pin(pin);
    if (interrupt && isHigh !== wasHigh && interrupt.edge !== (isHigh ? 'FALLING' : 'RISING')) {
      interrupt.handler();
    }
  }

  setPin(pin: number, value: number | boolean): void {
    this.pin(pin).next = undefined;
    this.drive(pin, value);
  }

  scriptPin(pin: number, script: PinScript): void {
    const values = typeof script === 'function' ? [] : script.slice().reverse();
    this.pin(pin).next = typeof script === 'function' ? script : () => values.pop();
  }

  private sample(pin: number): number {
    const scripted = this.pin(pin).next?.();
    if (scripted !== undefined) this.drive(pin, scripted);
    return this.pinValue(pin);
  }

  private answer(call: string, pin: number, value: number): number {
    this.record(call, [pin, value]);
    return value;
  }

  pinMode(pin: number, mode: PinMode): void {
    this.record('pinMode', [pin, mode]);
    this.pin(pin).isPulledUp = mode === 'INPUT_PULLUP';
  }

  digitalWrite(pin: number, isHigh: boolean): void {
    this.drive(pin, this.answer('digitalWrite', pin, isHigh ? 1 : 0));
  }

  digitalRead(pin: number): boolean {
    return this.answer('digitalRead', pin, this.sample(pin) === 0 ? 0 : 1) === 1;
  }

  analogRead(pin: number): number {
    return this.answer('analogRead', pin, Math.round(this.sample(pin)));
  }

  analogWrite(pin: number, duty: number): void {
    this.pin(pin).value = this.answer('analogWrite', pin, duty);
  }

  tone(pin: number, hertz: number, milliseconds?: number): void {
    this.record('tone', milliseconds === undefined ? [pin, hertz] : [pin, hertz, milliseconds]);
  }

  noTone(pin: number): void {
    this.record('noTone', [pin]);
  }

  /** The pin's script gives the lengths of its pulses. */
  pulseIn(pin: number, _isHigh: boolean, timeoutMicroseconds: number): number {
    const length = Math.round(Number(this.pin(pin).next?.() ?? 0));
    return this.answer('pulseIn', pin, length > timeoutMicroseconds ? 0 : length);
  }

  attachInterrupt(pin: number, handler: () => void, edge: Edge): void {
    this.record('attachInterrupt', [pin, edge]);
    this.pin(pin).interrupt = { handler, edge };
  }

  detachInterrupt(pin: number): void {
    this.record('detachInterrupt', [pin]);
    this.pin(pin).interrupt = undefined;
  }

  scriptI2c(address: number, replies: number[] | Device['reply']): void {
    const bytes = typeof replies === 'function' ? [] : replies.slice();
    const reply: Device['reply'] =
      typeof replies === 'function' ? replies : (_, count) => bytes.splice(0, count);
    this.devices[address] = { written: [], reply };
  }

  i2cWrite(address: number, bytes: number[]): string | undefined {
    this.record('i2cWrite', [address, bytes]);
    const device = this.devices[address];
    if (device) device.written = bytes;
    return device ? undefined : NO_ACKNOWLEDGE;
  }

  i2cRead(address: number, count: number): number[] {
    const device = this.devices[address];
    const bytes = device ? device.reply(device.written, count).slice(0, count) : [];
    this.record('i2cRead', [address, bytes]);
    return bytes;
  }

  configure(setting: BoardSetting, values: number[]): void {
    this.record(setting, values);
  }

  useVirtualClock(microsecondsPerCycle = 0): void {
    this.virtualTime = 0;
    this.cycleTime = microsecondsPerCycle;
    this.micros = () => this.virtualTime;
    this.delayMicroseconds = (microseconds) => void (this.virtualTime += microseconds);
  }

  endCycle(): void {
    this.virtualTime += this.cycleTime;
  }
}
