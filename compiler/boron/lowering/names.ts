/** Names for the values that the source does not name. */
import { Word } from '../../../runtime/boron/types/words.ts';
import type { Expression } from '../analysis/tree.ts';
import { wordAt, type SourceBlock } from '../syntax/blocks.ts';

/** From the first word of some text: `"Total: "` is `totalString`. */
export function nameFromText(text: string, suffix: string): string {
  const word = /^\W*([a-z]\w{0,15})/i.exec(text)?.[1];
  return word ? `${word.toLowerCase()}-${suffix}` : suffix;
}

/** `width` is `widthValue`, `box/width` the same, and `size? text` is `sizeResult`. */
export function nameOfValue(value: Expression): string {
  switch (value.kind) {
    case 'load':
      return `${wordAt(value.place).atom.name}-value`;
    case 'field':
      return `${wordAt(value.site).atom.name}-value`;
    case 'store':
      return `${wordAt(value.assignment.place).atom.name}-value`;
    case 'temporary':
      return `${value.temporary.name}-value`;
    case 'after':
    case 'lines':
      return nameOfValue(value.value);
    case 'sequence':
      return nameOfValue(value.statements.at(-1)!.value);
    case 'double':
    case 'constant':
      return 'number';
    default: {
      const site = 'site' in value ? value.site : undefined;
      const item = site && (site.block.children[site.index] ?? site.block).items;
      const word = item?.[site!.block.children[site!.index] ? 0 : site!.index];
      return word instanceof Word ? `${word.atom.name}-result` : `${value.kind}-result`;
    }
  }
}

/** For the array of a block's items, from the word that the block starts with. */
export function nameOfItems({ items, children }: SourceBlock): string {
  const first = children[0]?.items[0] ?? items[0];
  return first instanceof Word ? `${first.atom.name}-items` : 'items';
}
