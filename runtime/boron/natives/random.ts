/** WELL512a (Panneton, L'Ecuyer and Matsumoto, 2006), seeded as the Mersenne Twister is. */
import { imul } from '#builtins';
import { state } from '../../core/state.ts';
import { typeError } from '../errors.ts';
import { COORD, LOGIC } from '../kinds.ts';
import { Double, intOf, kindOf } from '../scalars.ts';
import { lowBits } from '../types/integers.ts';
import { movedTo, Series, sizeOf } from '../types/series.ts';
import { coordOf, Tuple, vec3Of } from '../types/tuples.ts';
import { typeOf, type Value } from '../values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    /** Sixteen words, then the index of the current one. Unseeded, it gives only zeros. */
    well?: Int32Array;
  }
}

const WORDS = 16;

function seed(value: number): void {
  const well = (state.well = new Int32Array(WORDS + 1));
  well[0] = value;
  for (let at = 1; at < WORDS; at++) {
    well[at] = imul(1812433253, well[at - 1] ^ (well[at - 1] >>> 30)) + at;
  }
}

function nextBits(): number {
  const well = (state.well ??= new Int32Array(WORDS + 1));
  const index = well[WORDS];
  const [current, middle, far] = [well[index], well[(index + 13) & 15], well[(index + 9) & 15]];
  const previous = (well[WORDS] = (index + 15) & 15);
  const z0 = well[previous];
  const z1 = current ^ (current << 16) ^ middle ^ (middle << 15);
  const z2 = far ^ (far >>> 11);
  const mixed = (well[index] = z1 ^ z2);
  well[previous] =
    z0 ^ (z0 << 2) ^ z1 ^ (z1 << 18) ^ (z2 << 28) ^ mixed ^ ((mixed << 5) & 0xda442d24);
  return well[previous] >>> 0;
}

const fraction = (): number => nextBits() / 0x100000000;
const upTo = (limit: number): number => (limit === 0 ? 0 : (nextBits() % limit) + 1);

export function random(range: Value, seeds?: Value): Value {
  const int = intOf(range);
  if (seeds) {
    const value = int ?? Date.now();
    seed(lowBits(value));
    return value;
  }
  if (int !== undefined) return upTo(Math.abs(Number(int)));
  if (kindOf(range) === LOGIC) return (nextBits() & 1) === 1;
  if (range instanceof Double) return new Double(range.value * fraction());
  if (range instanceof Tuple) {
    return range.type.id === COORD
      ? coordOf(range.parts.map((part) => upTo(part >>> 0)))
      : vec3Of(range.parts.map((part) => part * fraction()));
  }
  if (!(range instanceof Series)) typeError('random does not handle ' + typeOf(range).name);
  return movedTo(range, range.index + Math.max(upTo(sizeOf(range)) - 1, 0));
}
