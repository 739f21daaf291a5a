/** A file as a tree of blocks. Its items are the runtime's own values, since code is data. */
import { SET_WORD } from '../../../runtime/boron/kinds.ts';
import type { Block } from '../../../runtime/boron/types/series.ts';
import { Word } from '../../../runtime/boron/types/words.ts';
import type { Value } from '../../../runtime/boron/values.ts';
import type { SourceFile, Span } from '../../source/file.ts';

export interface BlockFile {
  readonly file: SourceFile;
  /** Added to offsets, this orders the words of all files as they are loaded. */
  readonly base: number;
  /** The text that could not be read. */
  readonly damaged: string[];
}

/** A block, a paren, a path or a whole file. */
export class SourceBlock {
  readonly items: Value[];
  /** Which of Boron's datatypes it is. */
  readonly kind: number;
  parent: SourceBlock | undefined = undefined;
  /** Its position in its parent. */
  index = 0;
  /** How a trace shows the line that has each item. Filled in on first use. */
  lines: string[] | undefined = undefined;

  /** `starts`, `ends` and `children` have an entry for each item. */
  constructor(
    readonly value: Block,
    readonly source: BlockFile,
    readonly starts: number[],
    readonly ends: number[],
    readonly children: (SourceBlock | undefined)[],
  ) {
    this.items = value.store.items;
    this.kind = value.type.id;
    for (let index = 0; index < children.length; index++) {
      const child = children[index];
      if (!child) continue;
      child.parent = this;
      child.index = index;
    }
  }

  spanOf(index: number): Span {
    return { file: this.source.file, start: this.starts[index], end: this.ends[index] };
  }

  textOf(index: number): string {
    return this.source.file.text.slice(this.starts[index], this.ends[index]);
  }

  orderOf(index: number): number {
    return this.source.base + this.starts[index];
  }

  /** Visits each word from `from` on, at any depth. */
  forEachWord(
    visit: (word: Word, block: SourceBlock, index: number) => void,
    from = 0,
    to = this.items.length,
  ): void {
    for (let index = from; index < to; index++) {
      const item = this.items[index];
      if (item instanceof Word) visit(item, this, index);
      else this.children[index]?.forEachWord(visit);
    }
  }

  /** Whether an item is a word, or has one at any depth. */
  hasWordAt(index: number): boolean {
    const child = this.children[index];
    if (!child) return this.items[index] instanceof Word;
    return child.items.some((_, inner) => child.hasWordAt(inner));
  }
}

/** An item of the source. */
export interface Site {
  readonly block: SourceBlock;
  readonly index: number;
}

export const wordAt = ({ block, index }: Site): Word => block.items[index] as Word;

export const keyOf = (item: Value): string | undefined =>
  item instanceof Word ? item.atom.key : undefined;

export const isSetWord = (item: Value): item is Word =>
  item instanceof Word && item.type.id === SET_WORD;

/** A word as it is spelled here, without the mark of its kind. */
export function nameSpanOf(site: Site): Span {
  const { file, start } = site.block.spanOf(site.index);
  const { length } = wordAt(site).atom.name;
  const from = site.block.ends[site.index] - start > length && /[':/]/.test(file.text[start]);
  return { file, start: start + +from, end: start + +from + length };
}
