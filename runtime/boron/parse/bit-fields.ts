/** `bits [length: u16 3 flag: 1]`, in the rules for a string or a binary. */
import { scriptError } from '../errors.ts';
import { intOf } from '../scalars.ts';
import { itemsOf } from '../types/blocks.ts';
import { intOfHalves } from '../types/integers.ts';
import type { Block } from '../types/series.ts';
import { assignWord, isWord, setWordType, Word } from '../types/words.ts';
import { FAILED, type Parser } from './matching.ts';

const SIZES = ['u8', 'u16', 'u32', 'u64'];

export function matchBits({ store, end }: Parser, start: number, fields: Block): number {
  const bytes = store.items as Uint8Array;
  let bit = start * 8;
  let isBigEndian = false;
  let names: Word[] = [];
  for (const item of itemsOf(fields)) {
    if (item instanceof Word && item.type === setWordType) names.push(item);
    const key = isWord(item) ? item.atom.key : '';
    if (key === 'big-endian' || key === 'little-endian') isBigEndian = key[0] === 'b';
    const size = SIZES.indexOf(key);
    const isBytes = size >= 0;
    if (!isBytes && intOf(item) === undefined) continue;
    const width = isBytes ? 8 << size : Number(intOf(item));
    if (width < 1 || width > 64) scriptError('bit-field size must be 1 to 64');
    if (isBytes) bit = Math.ceil(bit / 8) * 8;
    if (bit + width > end * 8) return FAILED;
    let high = 0;
    let low = 0;
    const step = isBytes ? 8 : 1;
    for (let taken = 0; taken < width; taken += step) {
      const at = bit + (isBytes && !isBigEndian ? width - 8 - taken : taken);
      high = (high << step) | (low >>> (32 - step));
      low = (low << step) | (isBytes ? bytes[at >> 3] : (bytes[at >> 3] >> (7 - (at & 7))) & 1);
    }
    const value = intOfHalves(high, low);
    bit += width;
    for (const name of names) assignWord(name, value);
    names = [];
  }
  return Math.ceil(bit / 8);
}
