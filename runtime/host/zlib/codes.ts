/** The alphabets and prefix codes of DEFLATE (RFC 1951). Formulas stand in for its tables, so loading does no work. */
export const STORED = 0;
export const FIXED = 1;
export const DYNAMIC = 2;

export const END_OF_BLOCK = 256;
/** The symbol for the shortest match. The functions here count from it. */
export const FIRST_LENGTH = 257;
export const LENGTH_SYMBOLS = 29;
export const DISTANCE_SYMBOLS = 30;
export const SHORTEST_MATCH = 3;
export const LONGEST_MATCH = 258;
export const LONGEST_CODE = 15;

/** In a block's header, these three symbols stand for runs of code lengths. */
export const REPEAT = 16;
export const FEW_ZEROS = 17;
export const MANY_ZEROS = 18;
export const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

export const extraBitsOfRun = (symbol: number): number => [2, 3, 7][symbol - REPEAT] ?? 0;
export const leastRun = (symbol: number): number => (symbol === MANY_ZEROS ? 11 : 3);

export const extraBitsOfLength = (symbol: number): number =>
  symbol < 8 || symbol === LENGTH_SYMBOLS - 1 ? 0 : (symbol >> 2) - 1;

export function leastLength(symbol: number): number {
  if (symbol === LENGTH_SYMBOLS - 1) return LONGEST_MATCH;
  return SHORTEST_MATCH + (symbol < 8 ? symbol : (4 + (symbol & 3)) << extraBitsOfLength(symbol));
}

export function symbolOfLength(length: number): number {
  if (length === LONGEST_MATCH) return LENGTH_SYMBOLS - 1;
  const excess = length - SHORTEST_MATCH;
  const extra = 29 - Math.clz32(excess);
  return excess < 8 ? excess : 4 * extra + (excess >> extra);
}

export const extraBitsOfDistance = (symbol: number): number => (symbol < 4 ? 0 : (symbol >> 1) - 1);

export const leastDistance = (symbol: number): number =>
  1 + (symbol < 4 ? symbol : (2 + (symbol & 1)) << extraBitsOfDistance(symbol));

export function symbolOfDistance(distance: number): number {
  const excess = distance - 1;
  const extra = 30 - Math.clz32(excess);
  return excess < 4 ? excess : 2 * extra + (excess >> extra);
}

/** The length of each symbol's code, or 0 if it has none. */
export type CodeLengths = [literals: Uint8Array, distances: Uint8Array];

export const fixedLengths = (): CodeLengths => [
  new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280),
  new Uint8Array(32).fill(5),
];

/** The canonical codes, with the first bit lowest. Undefined if there are too many of some length. */
export function codesOf(lengths: Uint8Array): Uint16Array | undefined {
  const codes = new Uint16Array(lengths.length);
  for (let bits = 1, next = 0; bits <= LONGEST_CODE; bits++, next *= 2) {
    for (let symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] !== bits) continue;
      for (let bit = 0; bit < bits; bit++) codes[symbol] |= ((next >> bit) & 1) << (bits - 1 - bit);
      if (++next > 1 << bits) return undefined;
    }
  }
  return codes;
}
