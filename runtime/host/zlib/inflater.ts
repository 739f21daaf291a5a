import {
  codesOf,
  DISTANCE_SYMBOLS,
  DYNAMIC,
  END_OF_BLOCK,
  extraBitsOfDistance,
  extraBitsOfLength,
  extraBitsOfRun,
  FIRST_LENGTH,
  FIXED,
  fixedLengths,
  HEADER_ORDER,
  leastDistance,
  leastLength,
  leastRun,
  LENGTH_SYMBOLS,
  LONGEST_MATCH,
  REPEAT,
  STORED,
  type CodeLengths,
} from './codes.ts';

export type Ending = 'whole' | 'cut short' | 'too large' | 'damaged';

/** What is read for bits that are no code. It is beyond every alphabet. */
const NO_SYMBOL = 0xfff;
const LONGEST_STORED = 0xffff;

/** For each pattern of the next bits: the symbol, and in the lowest four bits the length of its code. */
function tableOf(lengths: Uint8Array): Uint16Array {
  const table = new Uint16Array(1 << Math.max(...lengths)).fill(NO_SYMBOL << 4);
  codesOf(lengths)?.forEach((code, symbol) => {
    const bits = lengths[symbol];
    if (bits === 0) return;
    for (let at = code; at < table.length; at += 1 << bits) table[at] = (symbol << 4) | bits;
  });
  return table;
}

/** Reads streams of DEFLATE from `input`, and joins what they hold. It stops soon after passing `most` bytes. */
export class Inflater {
  /** The next byte of the input. */
  at = 0;
  size = 0;
  private bit = 0;
  private output = new Uint8Array(0);

  constructor(
    private readonly input: Uint8Array,
    private readonly most: number,
  ) {}

  bytesFrom(start: number): Uint8Array {
    return this.output.subarray(start, this.size);
  }

  /** At least 17 bits. They are zeros beyond the end. */
  private peek(): number {
    const { input, at } = this;
    return (input[at] | (input[at + 1] << 8) | (input[at + 2] << 16)) >> this.bit;
  }

  private skip(bits: number): void {
    this.at += (this.bit + bits) >> 3;
    this.bit = (this.bit + bits) & 7;
  }

  private take(bits: number): number {
    const value = this.peek() & ((1 << bits) - 1);
    this.skip(bits);
    return value;
  }

  private symbolIn(table: Uint16Array): number {
    const entry = table[this.peek() & (table.length - 1)];
    this.skip(entry & 15);
    return entry >> 4;
  }

  private isPastEnd(): boolean {
    return this.at + (this.bit > 0 ? 1 : 0) > this.input.length;
  }

  private reserve(count: number): void {
    if (this.size + count <= this.output.length) return;
    const wanted = Math.max(2 * this.size, this.input.length, this.size + count);
    const larger = new Uint8Array(Math.min(wanted, this.most + LONGEST_STORED));
    larger.set(this.output);
    this.output = larger;
  }

  private readStored(): Ending {
    this.skip(-this.bit & 7);
    const length = this.take(16);
    if (length + this.take(16) !== LONGEST_STORED) return 'damaged';
    this.reserve(length);
    const bytes = this.input.subarray(this.at, (this.at += length));
    this.output.set(bytes, this.size);
    this.size += bytes.length;
    return this.size > this.most ? 'too large' : 'whole';
  }

  private readLengths(): CodeLengths | undefined {
    const literals = FIRST_LENGTH + this.take(5);
    const lengths = new Uint8Array(literals + 1 + this.take(5));
    const ofHeader = new Uint8Array(HEADER_ORDER.length);
    for (const symbol of HEADER_ORDER.slice(0, 4 + this.take(4))) ofHeader[symbol] = this.take(3);
    const table = tableOf(ofHeader);
    for (let at = 0; at < lengths.length;) {
      const symbol = this.symbolIn(table);
      const run = symbol < REPEAT ? 1 : leastRun(symbol) + this.take(extraBitsOfRun(symbol));
      const isValid = symbol !== NO_SYMBOL && (symbol !== REPEAT || at > 0);
      if (!isValid || at + run > lengths.length) return undefined;
      if (symbol <= REPEAT) lengths.fill(symbol < REPEAT ? symbol : lengths[at - 1], at, at + run);
      at += run;
    }
    return [lengths.subarray(0, literals), lengths.subarray(literals)];
  }

  /** A match may reach back as far as `start`. */
  private readCoded(lengths: CodeLengths, start: number): Ending {
    const [literals, distances] = lengths.map(tableOf);
    while (this.size <= this.most) {
      this.reserve(LONGEST_MATCH);
      const { output } = this;
      const symbol = this.symbolIn(literals);
      if (this.isPastEnd()) return 'cut short';
      if (symbol === END_OF_BLOCK) return 'whole';
      if (symbol < END_OF_BLOCK) {
        output[this.size++] = symbol;
        continue;
      }
      const ofLength = symbol - FIRST_LENGTH;
      if (ofLength >= LENGTH_SYMBOLS) return 'damaged';
      const end = this.size + leastLength(ofLength) + this.take(extraBitsOfLength(ofLength));
      const ofDistance = this.symbolIn(distances);
      if (ofDistance >= DISTANCE_SYMBOLS) return 'damaged';
      const distance = leastDistance(ofDistance) + this.take(extraBitsOfDistance(ofDistance));
      if (this.isPastEnd() || distance > this.size - start) return 'damaged';
      for (let at = this.size; at < end; at++) output[at] = output[at - distance];
      this.size = end;
    }
    return 'too large';
  }

  private readBlock(start: number): Ending {
    const kind = this.take(2);
    if (kind === STORED) return this.readStored();
    const lengths = kind === FIXED ? fixedLengths() : kind === DYNAMIC && this.readLengths();
    return lengths ? this.readCoded(lengths, start) : 'damaged';
  }

  /** Reads one stream from `at`, which is then the byte after it. */
  readStream(): Ending {
    const start = this.size;
    for (let isLast = false; !isLast;) {
      isLast = this.take(1) === 1;
      const ending = this.readBlock(start);
      if (this.isPastEnd()) return 'cut short';
      if (ending !== 'whole') return ending;
    }
    this.skip(-this.bit & 7);
    return 'whole';
  }
}
