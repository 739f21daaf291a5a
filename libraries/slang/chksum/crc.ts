/** Cyclic redundancy checks of up to 32 bits, by the parameters of Ross Williams's model. */
export interface CrcModel {
  bits: number;
  polynomial: number;
  seed: number;
  reflectsInput: boolean;
  reflectsOutput: boolean;
  finalMask: number;
}

/** That of zip and PNG. */
export const CRC_32: CrcModel = {
  bits: 32,
  polynomial: 0x04c11db7,
  seed: 0xffffffff,
  reflectsInput: true,
  reflectsOutput: true,
  finalMask: 0xffffffff,
};

function reflected(word: number, bits: number): number {
  let result = 0;
  for (let at = 0; at < bits; at++) result = (result << 1) | ((word >>> at) & 1);
  return result;
}

/** The register is at the top of a word; or, where input is reflected, backwards at the bottom. */
export class Crc {
  private readonly table = new Int32Array(256);
  private register: number;

  constructor(private readonly model: CrcModel) {
    const { bits, polynomial, seed, reflectsInput } = model;
    const divisor = polynomial << (32 - bits);
    const backwards = reflected(polynomial, bits);
    for (let byte = 0; byte < 256; byte++) {
      let word = reflectsInput ? byte : byte << 24;
      for (let step = 0; step < 8; step++) {
        if (reflectsInput) word = (word >>> 1) ^ (word & 1 ? backwards : 0);
        else word = (word << 1) ^ (word < 0 ? divisor : 0);
      }
      this.table[byte] = word;
    }
    this.register = reflectsInput ? reflected(seed, bits) : seed << (32 - bits);
  }

  update(bytes: Uint8Array): this {
    const { table } = this;
    let word = this.register;
    if (this.model.reflectsInput) {
      for (let at = 0; at < bytes.length; at++) {
        word = (word >>> 8) ^ table[(word ^ bytes[at]) & 0xff];
      }
    } else {
      for (let at = 0; at < bytes.length; at++) {
        word = (word << 8) ^ table[(word >>> 24) ^ bytes[at]];
      }
    }
    this.register = word;
    return this;
  }

  value(): number {
    const { bits, reflectsInput, reflectsOutput, finalMask } = this.model;
    const spare = 32 - bits;
    const word = reflectsInput ? this.register : this.register >>> spare;
    const turned = reflectsInput === reflectsOutput ? word : reflected(word, bits);
    return ((turned ^ finalMask) << spare) >>> spare;
  }
}
