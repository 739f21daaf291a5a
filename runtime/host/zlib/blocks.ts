/** Writes each block of DEFLATE in the shortest of its three forms. */
import {
  codesOf,
  DISTANCE_SYMBOLS,
  DYNAMIC,
  END_OF_BLOCK,
  extraBitsOfDistance,
  extraBitsOfLength,
  extraBitsOfRun,
  FEW_ZEROS,
  FIRST_LENGTH,
  FIXED,
  fixedLengths,
  HEADER_ORDER,
  leastDistance,
  leastLength,
  leastRun,
  LENGTH_SYMBOLS,
  LONGEST_CODE,
  MANY_ZEROS,
  REPEAT,
  STORED,
  symbolOfDistance,
  symbolOfLength,
  type CodeLengths,
} from './codes.ts';

/** A token is a byte, or a match: its length, with its distance above these bits. */
export const LENGTH_BITS = 9;
export const LENGTH_MASK = 0x1ff;
const LONGEST_STORED = 0xffff;
const STORED_HEADER_BITS = 40;
const LONGEST_HEADER_CODE = 7;

type Field = [value: number, bits: number];

export class BitWriter {
  at = 0;
  private held = 0;
  private count = 0;

  constructor(readonly bytes: Uint8Array) {}

  put(value: number, bits: number): void {
    this.held |= value << this.count;
    for (this.count += bits; this.count >= 8; this.count -= 8) {
      this.bytes[this.at++] = this.held;
      this.held >>= 8;
    }
  }

  align(): void {
    this.put(0, -this.count & 7);
  }
}

/**
 * Huffman's algorithm, with rare symbols made commoner until no code is longer than `limit`. The first two symbols always
 * have a code, since zlib refuses most codes of only one.
 */
function lengthsFor(counts: Uint32Array, limit: number): Uint8Array {
  for (let least = 1; ; least *= 2) {
    const lengths = new Uint8Array(counts.length);
    const leaves = [...counts.keys()]
      .filter((symbol) => symbol < 2 || counts[symbol] > 0)
      .map((symbol) => ({ weight: Math.max(counts[symbol], least), symbols: [symbol] }))
      .sort((a, b) => a.weight - b.weight);
    const trees: typeof leaves = [];
    const lightest = () =>
      (trees.length === 0 || leaves[0]?.weight <= trees[0].weight ? leaves : trees).shift()!;
    while (leaves.length + trees.length > 1) {
      const [a, b] = [lightest(), lightest()];
      const symbols = a.symbols.concat(b.symbols);
      for (const symbol of symbols) lengths[symbol]++;
      trees.push({ weight: a.weight + b.weight, symbols });
    }
    if (Math.max(...lengths) <= limit) return lengths;
  }
}

function trimmed(lengths: number[], least: number): number[] {
  while (lengths.length > least && lengths.at(-1) === 0) lengths.pop();
  return lengths;
}

/** What describes a block's own codes. */
function headerOf(codeLengths: CodeLengths): Field[] {
  const [literals, distances] = codeLengths.map((lengths) => trimmed([...lengths], 1));
  const all = literals.concat(distances);
  const runs: [symbol: number, extra: number][] = [];
  const counts = new Uint32Array(HEADER_ORDER.length);
  for (let at = 0; at < all.length;) {
    let run = 1;
    while (all[at + run] === all[at]) run++;
    let symbol = all[at];
    if (run >= leastRun(REPEAT)) {
      if (symbol === 0) symbol = run < leastRun(MANY_ZEROS) ? FEW_ZEROS : MANY_ZEROS;
      else if (symbol === all[at - 1]) symbol = REPEAT;
    }
    const least = symbol < REPEAT ? 1 : leastRun(symbol);
    const extra = Math.min(run - least, (1 << extraBitsOfRun(symbol)) - 1);
    runs.push([symbol, extra]);
    counts[symbol]++;
    at += least + extra;
  }
  const lengths = lengthsFor(counts, LONGEST_HEADER_CODE);
  const codes = codesOf(lengths)!;
  const listed = trimmed(
    HEADER_ORDER.map((symbol) => lengths[symbol]),
    4,
  );
  return [
    [literals.length - FIRST_LENGTH, 5],
    [distances.length - 1, 5],
    [listed.length - 4, 4],
    ...listed.map((length): Field => [length, 3]),
    ...runs.flatMap(([symbol, extra]): Field[] => [
      [codes[symbol], lengths[symbol]],
      [extra, extraBitsOfRun(symbol)],
    ]),
  ];
}

function writeTokens(writer: BitWriter, tokens: Uint32Array, lengths: CodeLengths): void {
  const [literalBits, distanceBits] = lengths;
  const [literals, distances] = lengths.map((each) => codesOf(each)!);
  for (const token of tokens) {
    const distance = token >> LENGTH_BITS;
    if (distance === 0) {
      writer.put(literals[token], literalBits[token]);
      continue;
    }
    const length = token & LENGTH_MASK;
    const ofLength = symbolOfLength(length);
    const ofDistance = symbolOfDistance(distance);
    writer.put(literals[FIRST_LENGTH + ofLength], literalBits[FIRST_LENGTH + ofLength]);
    writer.put(length - leastLength(ofLength), extraBitsOfLength(ofLength));
    writer.put(distances[ofDistance], distanceBits[ofDistance]);
    writer.put(distance - leastDistance(ofDistance), extraBitsOfDistance(ofDistance));
  }
  writer.put(literals[END_OF_BLOCK], literalBits[END_OF_BLOCK]);
}

/** `tokens` stand for the bytes `plain`. */
export function writeBlock(
  writer: BitWriter,
  tokens: Uint32Array,
  plain: Uint8Array,
  isLast: boolean,
): void {
  const literals = new Uint32Array(FIRST_LENGTH + LENGTH_SYMBOLS);
  const distances = new Uint32Array(DISTANCE_SYMBOLS);
  let extraBits = 0;
  for (const token of tokens) {
    if (token <= LENGTH_MASK) {
      literals[token]++;
      continue;
    }
    const ofLength = symbolOfLength(token & LENGTH_MASK);
    const ofDistance = symbolOfDistance(token >> LENGTH_BITS);
    literals[FIRST_LENGTH + ofLength]++;
    distances[ofDistance]++;
    extraBits += extraBitsOfLength(ofLength) + extraBitsOfDistance(ofDistance);
  }
  literals[END_OF_BLOCK] = 1;

  const bitsWith = ([literalBits, distanceBits]: CodeLengths): number =>
    literals.reduce((sum, count, symbol) => sum + count * literalBits[symbol], extraBits) +
    distances.reduce((sum, count, symbol) => sum + count * distanceBits[symbol], 0);
  const own: CodeLengths = [
    lengthsFor(literals, LONGEST_CODE),
    lengthsFor(distances, LONGEST_CODE),
  ];
  const header = headerOf(own);
  const ownBits = header.reduce((sum, [, bits]) => sum + bits, bitsWith(own));
  const fixedBits = bitsWith(fixedLengths());
  const storedBits =
    plain.length > LONGEST_STORED ? Infinity : 8 * plain.length + STORED_HEADER_BITS;

  writer.put(isLast ? 1 : 0, 1);
  if (storedBits < Math.min(ownBits, fixedBits)) {
    writer.put(STORED, 2);
    writer.align();
    writer.put(plain.length, 16);
    writer.put(LONGEST_STORED - plain.length, 16);
    for (const byte of plain) writer.put(byte, 8);
  } else if (ownBits < fixedBits) {
    writer.put(DYNAMIC, 2);
    for (const [value, bits] of header) writer.put(value, bits);
    writeTokens(writer, tokens, own);
  } else {
    writer.put(FIXED, 2);
    writeTokens(writer, tokens, fixedLengths());
  }
}
