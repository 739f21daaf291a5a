/**
 * The sum of three generators of Marsaglia's, as slsh's manual describes: the subtraction with borrow
 * of MZRAN13, a lagged product, and a multiplication with carry. A seed gives the same numbers as in slsh.
 */
import { dataType, type DataType, type Raw } from '../../../runtime/slang/index.ts';

export const RANDOM = /* @__PURE__ */ dataType('Rand_Type', 66);

const TWO_TO_32 = 4294967296;
const DISCARDED = 32;
/** slsh's sequence has no borrow into every fourth number. */
const BATCH = 4;

const [OLDEST, OLDER, LAST, FACTOR, PRODUCT, CARRIED] = [0, 1, 2, 3, 4, 5];

const lowWord = (seed: bigint): number => Number(BigInt.asUintN(32, seed));

export class Generator {
  readonly type: DataType = RANDOM;
  /** The second of a pair of normal deviates, or NaN. */
  spareNormal = NaN;
  private readonly words = new Uint32Array(6);
  private readonly batch = new Uint32Array(BATCH);
  private used = BATCH;

  constructor(seeds: Raw[]) {
    this.seed(seeds);
  }

  /** There is a seed for each of the three. The last one given serves for any that are missing. */
  seed(seeds: Raw[]): void {
    const [first, second, third] = [0, 1, 2].map((at) => BigInt(seeds[at] ?? seeds.at(-1)!));
    const { words } = this;
    words[OLDER] = lowWord(first / 2n) + 362436069;
    words[LAST] = lowWord(first * 2n) + 16163801;
    words[OLDEST] = lowWord(first) + 521288629 + +(words[OLDER] > words[LAST]);
    words[FACTOR] = lowWord(second * 8n + 3n);
    words[PRODUCT] = lowWord(second * 2n + 1n);
    words[CARRIED] = lowWord(third | 1n);
    this.spareNormal = NaN;
    this.used = BATCH;
    for (let count = 0; count < DISCARDED; count++) this.word();
  }

  private refill(): void {
    const { words, batch } = this;
    for (let at = 0, borrow = 0; at < BATCH; at++) {
      const taken = (words[OLDEST] + borrow) >>> 0;
      borrow = +(words[OLDER] <= taken);
      const difference = (words[OLDER] - taken - 18 * borrow) | 0;
      const product = Math.imul(words[FACTOR], words[PRODUCT]);
      const carried = 30903 * (words[CARRIED] & 0xffff) + (words[CARRIED] >>> 16);
      words[OLDEST] = words[OLDER];
      words[OLDER] = words[LAST];
      words[LAST] = difference;
      words[FACTOR] = words[PRODUCT];
      words[PRODUCT] = product;
      words[CARRIED] = carried;
      batch[at] = difference + product + carried;
    }
    this.used = 0;
  }

  word(): number {
    if (this.used === BATCH) this.refill();
    return this.batch[this.used++];
  }

  /** It may be 0, but not 1. */
  uniform(): number {
    return this.word() / TWO_TO_32;
  }

  positive(): number {
    for (;;) {
      const fraction = this.uniform();
      if (fraction > 0) return fraction;
    }
  }
}
