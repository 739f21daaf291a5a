/** `File_Type`: a buffered stream. */
import { checkAllocation, checkTransient } from '#limits';
import { addFinalizer, release, type Finalizer } from '../../core/finalizers.ts';
import { state } from '../../core/state.ts';
import type { OpenMode } from '../../host/system/records.ts';
import { untilZero } from '../values/binary-strings.ts';
import { coerce } from '../values/coercion.ts';
import { usingChoice, type Cursor } from '../control/iteration.ts';
import { writeError, writeOutput } from '../output.ts';
import { dataType, UCHAR, type DataType } from '../values/types.ts';
import { Scalar, type Value } from '../values/values.ts';
import { channelAt, closeChannel, findChannel, type Channel } from './channels.ts';
import { looking, trying } from './errno.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    standardStreams?: Stream[];
    /** The streams that have something to write. */
    unflushed?: Stream[];
  }
}

const BUFFER_SIZE = 0x10000;
/** After a seek, little may be wanted. Each read that follows takes twice as much. */
const FIRST_READ = 0x200;

export const FILE = /* @__PURE__ */ dataType<Stream>('File_Type', 8, { iterate: streamCursor });

function flushStreams(): void {
  for (const stream of state.unflushed!.splice(0)) stream.flush();
}

/** Closes a number when `owner` is collected, unless it has come to mean another file. */
export function closeWhenCollected(owner: object, number: number): Finalizer {
  const channel = findChannel(number);
  return addFinalizer(owner, () => findChannel(number) === channel && closeChannel(number));
}

export class Stream {
  readonly type: DataType = FILE;
  isOpen = true;
  isAtEnd = false;
  hasFailed = false;
  /** How much may wait to be written, and whether a line's end sends it too. */
  capacity = BUFFER_SIZE;
  isLineBuffered = false;
  finalizer: Finalizer | undefined = undefined;
  /** For a pipe: waits for the command. */
  wait: (() => number) | undefined = undefined;
  /** What must not be collected before this. */
  owner: object | undefined = undefined;
  private input = '';
  private inputAt = 0;
  private readSize = BUFFER_SIZE;
  private output = '';

  constructor(
    readonly number: number,
    readonly mode: OpenMode,
  ) {}

  get channel(): Channel {
    return channelAt(this.isOpen ? this.number : -1);
  }

  get canRead(): boolean {
    return this.isOpen && this.mode.reads;
  }

  private attempt(call: () => unknown): boolean {
    const succeeds = trying(false, () => (call(), true));
    this.hasFailed ||= !succeeds;
    return succeeds;
  }

  /** Gives whether there is more. */
  private refill(): boolean {
    if (this.inputAt < this.input.length) return true;
    if (this.number === 0) state.stdout?.flush();
    const data = this.canRead
      ? looking(undefined, () => this.channel.read(this.readSize))
      : undefined;
    this.readSize = Math.min(2 * this.readSize, BUFFER_SIZE);
    this.hasFailed ||= data === undefined && this.canRead;
    this.isAtEnd ||= data === '';
    [this.input, this.inputAt] = [data ?? '', 0];
    return !!data;
  }

  /** Fewer only at the end. */
  read(count: number): string {
    let data = '';
    while (data.length < count && this.refill()) {
      const piece = this.input.slice(this.inputAt, this.inputAt + count - data.length);
      this.inputAt += piece.length;
      data += piece;
      if (count === Infinity) checkTransient(data.length);
      else checkAllocation(data.length);
    }
    return data;
  }

  /** With its line feed. */
  readLine(): string | undefined {
    let line = '';
    while (this.refill()) {
      const end = this.input.indexOf('\n', this.inputAt) + 1;
      line += this.input.slice(this.inputAt, (this.inputAt = end || this.input.length));
      checkAllocation(line.length);
      if (end) break;
    }
    return line ? untilZero(line) : undefined;
  }

  write(data: string): boolean {
    if (!this.isOpen || !this.mode.writes) return false;
    if (this.number === 2) return this.attempt(() => writeError(data));
    if (this.number === 1) writeOutput(data);
    else {
      if (this.inputAt < this.input.length) this.seek(0, 1);
      if (this.output === '') (state.unflushed ??= []).push(this);
      state.flushFiles = flushStreams;
      this.output += data;
    }
    const isDue =
      this.capacity === 0 ||
      this.output.length > this.capacity ||
      (this.isLineBuffered && data.indexOf('\n') >= 0);
    return !isDue || this.flush();
  }

  flush(): boolean {
    const { output } = this;
    this.output = '';
    const { unflushed } = state;
    if (unflushed && unflushed[unflushed.length - 1] === this) unflushed.pop();
    if (this.number === 1) return this.attempt(() => state.stdout?.flush());
    return output === '' || this.attempt(() => this.channel.write(output));
  }

  get position(): number {
    this.flush();
    return this.channel.seek(0, 1) - (this.input.length - this.inputAt);
  }

  seek(offset: number, whence: number): boolean {
    if (
      looking(-1, () =>
        whence === 1
          ? this.channel.seek(this.position + offset, 0)
          : this.channel.seek(offset, whence),
      ) < 0
    ) {
      return false;
    }
    [this.input, this.inputAt, this.isAtEnd] = ['', 0, false];
    this.readSize = FIRST_READ;
    return true;
  }

  /** Gives 0, a command's status, or -1. */
  close(): number {
    if (!this.isOpen) return -1;
    const isWritten = this.flush();
    const isClosed = this.attempt(() => closeChannel(this.number));
    [this.isOpen, this.input] = [false, ''];
    if (this.finalizer) release(this.finalizer);
    return this.wait ? this.wait() : isWritten && isClosed ? 0 : -1;
  }
}

export function asStream(value: Value): Stream {
  return value instanceof Stream ? value : (coerce(value, FILE) as Stream);
}

function standardStream(number: number): Stream {
  return ((state.standardStreams ??= [])[number] ??= new Stream(number, {
    reads: number === 0,
    writes: number > 0,
  }));
}

export const standardInput = (): Stream => standardStream(0);
export const standardOutput = (): Stream => standardStream(1);
export const standardError = (): Stream => standardStream(2);

export function withoutTrailingSpace(line: string): string {
  let end = line.length;
  for (let code; (code = line.charCodeAt(end - 1)) === 0x20 || (code >= 9 && code <= 13);) end--;
  return line.slice(0, end);
}

function streamCursor(stream: Stream, using: Value[]): Cursor {
  const choice = usingChoice(using, ['line', 'wsline', 'char']);
  return {
    next() {
      const data = choice === 'char' ? stream.read(1) || undefined : stream.readLine();
      if (data === undefined || choice === 'line') return data;
      return choice === 'char' ? new Scalar(UCHAR, data.charCodeAt(0)) : withoutTrailingSpace(data);
    },
  };
}
