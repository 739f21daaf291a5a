/** The generator behind SRFI 27: xoshiro128**, by Blackman and Vigna. Its state is four words. */
import { imul } from '#builtins';
import { state } from '../../core/state.ts';
import {
  addIntegers,
  bitLength,
  shiftInteger,
  subtractIntegers,
  type Integer,
} from './integers.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    randomWords?: number[];
  }
}

const rotate = (word: number, count: number): number => (word << count) | (word >>> (32 - count));

function nextWord(words: number[]): number {
  const result = imul(rotate(imul(words[1], 5), 7), 9);
  const shifted = words[1] << 9;
  words[2] ^= words[0];
  words[3] ^= words[1];
  words[1] ^= words[2];
  words[0] ^= words[3];
  words[2] ^= shifted;
  words[3] = rotate(words[3], 11);
  return result >>> 0;
}

/** A state that depends on every character of `seed`, and is never all zero. */
export function randomState(seed: string): number[] {
  return [1, 2, 3, 4].map((lane) => {
    let hash = imul(lane, 0x9e3779b9);
    for (let index = 0; index < seed.length + 2; index++) {
      hash = imul(hash ^ (hash >>> 15) ^ seed.charCodeAt(index), 0x85ebca6b) + lane;
    }
    return lane === 1 ? hash | 1 : hash | 0;
  });
}

/** That of `default-random-source`. */
export function defaultRandomState(): number[] {
  return (state.randomWords ??= randomState('0'));
}

export function unpredictableState(): number[] {
  return randomState(Math.random() + ' ' + Math.random() + ' ' + Date.now());
}

/** Uniform from 0 up to `bound`, which is positive: draws that are too large are thrown away. */
export function randomBelow(words: number[], bound: Integer): Integer {
  const bits = bitLength(subtractIntegers(bound, 1));
  for (;;) {
    let value: Integer = 0;
    for (let missing = bits; missing > 0; missing -= 32) {
      const count = Math.min(missing, 32);
      value = addIntegers(shiftInteger(value, count), nextWord(words) >>> (32 - count));
    }
    if (value < bound) return value;
  }
}

/** Strictly between 0 and 1. */
export function randomDouble(words: number[]): number {
  return ((nextWord(words) >>> 12) * 0x100000000 + nextWord(words) + 0.5) / 0x10000000000000;
}
