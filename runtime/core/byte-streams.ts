import { END_OF_INPUT } from './text-streams.ts';

export const BUFFER_SIZE = 0x10000;

/** Buffered binary output. Without a sink it keeps all that is written. */
export class ByteWriter {
  bytes = new Uint8Array(64);
  length = 0;

  constructor(private readonly sink?: (bytes: Uint8Array) => void) {}

  protected reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    if (this.length >= BUFFER_SIZE) this.flush();
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(Math.max(2 * this.bytes.length, this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
  }

  writeByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  write(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  flush(): void {
    const { length } = this;
    if (this.sink && length > 0) {
      this.length = 0;
      this.sink(this.bytes.subarray(0, length));
    }
  }
}

/** Buffered binary input. */
export class ByteReader {
  position = 0;
  /** Reading from the source may wait for someone else. */
  mayBlock = false;

  /** `source` puts bytes at the start of its argument and gives their number: 0 at the end. */
  constructor(
    readonly bytes: Uint8Array,
    public end: number,
    private readonly source?: (into: Uint8Array) => number,
  ) {}

  /** Reads more from the source, after the bytes that are still unread. */
  extend(): boolean {
    if (!this.source) return false;
    this.bytes.set(this.bytes.subarray(this.position, this.end));
    this.end -= this.position;
    this.position = 0;
    const count = this.source(this.bytes.subarray(this.end));
    this.end += count;
    return count > 0;
  }

  peek(): number {
    return this.position < this.end || this.extend() ? this.bytes[this.position] : END_OF_INPUT;
  }

  read(): number {
    const byte = this.peek();
    if (byte !== END_OF_INPUT) this.position++;
    return byte;
  }

  /** Up to `count` bytes that are at hand, valid until the next read; none only at the end. */
  take(count: number): Uint8Array {
    this.peek();
    const start = this.position;
    this.position = Math.min(this.end, start + count);
    return this.bytes.subarray(start, this.position);
  }
}
