/** `bits [length: u16 3 flag: 1]`, in the rules for a string or a binary. */
import { scriptError } from '../errors.ts';
import { intOf, type Int } from '../scalars.ts';
import { itemsOf } from '../types/blocks.ts';
import { calculate } from '../types/integers.ts';
import type { Block } from '../types/series.ts';
import { assignWord, isWord, setWordType, Word } from '../types/words.ts';
import { FAILED, type Parser } from './matching.ts';

export function matchBits({ store, end }: Parser, start: number, fields: Block): number {
  const bytes = store.items as Uint8Array;
  let bit = start * 8;
  let isBigEndian = false;
  let names: Word[] = [];
  for (const item of itemsOf(fields)) {
    if (item instanceof Word && item.type === setWordType) names.push(item);
    const key = isWord(item) ? item.atom.key : '';
    if (/^(big|little)-endian$/.test(key)) isBigEndian = key[0] === 'b';
    const isBytes = /^u(8|16|32|64)$/.test(key);
    if (!isBytes && intOf(item) === undefined) continue;
    const width = isBytes ? +key.slice(1) : Number(intOf(item));
    if (width < 1 || width > 64) scriptError('bit-field size must be 1 to 64');
    if (isBytes) bit = Math.ceil(bit / 8) * 8;
    if (bit + width > end * 8) return FAILED;
    let value: Int = 0;
    for (let taken = 0; taken < width; taken++) {
      const at = bit + (isBytes && !isBigEndian ? width - 8 - (taken & ~7) + (taken & 7) : taken);
      value = calculate('add', calculate('mul', value, 2), (bytes[at >> 3] >> (7 - (at & 7))) & 1);
    }
    bit += width;
    for (const name of names) assignWord(name, value);
    names = [];
  }
  return Math.ceil(bit / 8);
}
