/** Checksums for any target: the libraries that have them need more than ES5. */
import { checkRange } from '../control/errors.ts';

export function crc32OfBytes(bytes: Uint8Array, start = 0, end = bytes.length): number {
  checkRange('crc32', start, end, bytes.length);
  let crc = -1;
  for (let at = start; at < end; at++) {
    crc ^= bytes[at];
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc >>> 0;
}

const BLOCK_SIZE = 64;
const ROUNDS = 64;

/** The first 32 bits of the fractions of some root of the first primes, as FIPS 180-4 defines its constants. */
function rootsOfPrimes(count: number, root: number): number[] {
  const primes: number[] = [];
  for (let candidate = 2; primes.length < count; candidate++) {
    if (primes.every((prime) => candidate % prime !== 0)) primes.push(candidate);
  }
  return primes.map((prime) => ((Math.pow(prime, 1 / root) % 1) * 0x100000000) | 0);
}

const rotate = (word: number, count: number): number => (word >>> count) | (word << (32 - count));

/** `words` starts with the block's sixteen. */
function compress(hash: number[], words: Int32Array, constants: number[]): void {
  let [a, b, c, d, e, f, g, h] = hash;
  for (let round = 0; round < ROUNDS; round++) {
    if (round >= 16) {
      const far = words[round - 15];
      const near = words[round - 2];
      words[round] =
        words[round - 16] +
        (rotate(far, 7) ^ rotate(far, 18) ^ (far >>> 3)) +
        words[round - 7] +
        (rotate(near, 17) ^ rotate(near, 19) ^ (near >>> 10));
    }
    const choice = (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g));
    const majority = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    const sum = h + choice + constants[round] + words[round];
    h = g;
    g = f;
    f = e;
    e = (d + sum) | 0;
    d = c;
    c = b;
    b = a;
    a = (sum + majority) | 0;
  }
  [a, b, c, d, e, f, g, h].forEach((word, index) => (hash[index] = (hash[index] + word) | 0));
}

export function sha256OfBytes(bytes: Uint8Array): Uint8Array {
  const { length } = bytes;
  const [hash, constants] = [rootsOfPrimes(8, 2), rootsOfPrimes(ROUNDS, 3)];
  const words = new Int32Array(ROUNDS);
  // The message is followed by a one bit, zeros, and its length in bits as 64 bits.
  const padded = Math.ceil((length + 9) / BLOCK_SIZE) * BLOCK_SIZE;
  for (let start = 0; start < padded; start += BLOCK_SIZE) {
    for (let offset = 0; offset < BLOCK_SIZE; offset++) {
      const at = start + offset;
      const byte = at < length ? bytes[at] : at === length ? 0x80 : 0;
      words[offset >> 2] = (words[offset >> 2] << 8) | byte;
    }
    if (start + BLOCK_SIZE === padded) {
      words[14] = length / 0x20000000;
      words[15] = length << 3;
    }
    compress(hash, words, constants);
  }
  const digest = new Uint8Array(32);
  for (let at = 0; at < digest.length; at++) digest[at] = hash[at >> 2] >>> (24 - 8 * (at & 3));
  return digest;
}
