/** A file as a tree of blocks. Its items are the runtime's own values, since code is data. */
import { SET_WORD } from '../../runtime/boron/kinds.ts';
import { readBlock, TOO_DEEP } from '../../runtime/boron/reading/reader.ts';
import { ReadError } from '../../runtime/boron/reading/scanner.ts';
import { holdsCells, type Block, type Store } from '../../runtime/boron/types/series.ts';
import { Word, type Atoms } from '../../runtime/boron/types/words.ts';
import type { Value } from '../../runtime/boron/values.ts';
import { checkEncoding } from '../source/decoding.ts';
import { refuse } from '../source/diagnostics.ts';
import type { SourceFile, Span } from '../source/file.ts';
import { raiseLimitHint } from '../source/limits.ts';
import { pastedCharacterHint } from '../source/spelling.ts';

interface Origin {
  readonly file: SourceFile;
  /** Added to offsets, this orders the words of all files as they are loaded. */
  readonly base: number;
  readonly ends: Map<Store, number[]>;
}

/** A block, a paren or a path. */
export class Node {
  readonly items: Value[];
  readonly offsets: number[];
  readonly ends: number[];
  private readonly children = new Map<number, Node>();

  constructor(
    readonly block: Block,
    readonly origin: Origin,
    readonly parent?: Node,
    readonly index = 0,
  ) {
    this.items = block.store.items;
    this.offsets = block.store.provenance!.offsets;
    this.ends = origin.ends.get(block.store)!;
  }

  /** Undefined unless the item holds others. */
  child(index: number): Node | undefined {
    const item = this.items[index];
    if (holdsCells(item) && !this.children.has(index)) {
      this.children.set(index, new Node(item, this.origin, this, index));
    }
    return this.children.get(index);
  }

  spanOf(index: number): Span {
    return { file: this.origin.file, start: this.offsets[index], end: this.ends[index] };
  }

  orderOf(index: number): number {
    return this.origin.base + this.offsets[index];
  }

  /** Visits each word from `from` on, at any depth. */
  forEachWord(
    visit: (word: Word, node: Node, index: number) => void,
    from = 0,
    to = this.items.length,
  ): void {
    for (let at = from; at < to; at++) {
      const item = this.items[at];
      if (item instanceof Word) visit(item, this, at);
      else this.child(at)?.forEachWord(visit);
    }
  }
}

export const keyOf = (item: Value): string | undefined =>
  item instanceof Word ? item.atom.key : undefined;
export const isSetWord = (item: Value): item is Word =>
  item instanceof Word && item.type.id === SET_WORD;

function hintFor({ message, start }: ReadError, { text }: SourceFile): string | undefined {
  if (message === TOO_DEEP) return raiseLimitHint('nesting');
  const beyondAscii =
    text[start] > '~' ? 'only strings, characters and comments may go beyond ASCII' : undefined;
  return pastedCharacterHint(text.charAt(start)) ?? beyondAscii;
}

export function readFile(given: SourceFile, atoms: Atoms, nesting: number, base = 0): Node {
  const file = { ...given, text: given.text.replace(/\r\n?/g, '\n'), lineStarts: undefined };
  const ends = new Map<Store, number[]>();
  const noteEnds = (store: Store, all: number[]): void => {
    ends.set(store, all);
    if (!file.isMisencoded) return;
    store.provenance!.offsets.forEach((start, at) => {
      if (!holdsCells(store.items[at])) checkEncoding({ file, start, end: all[at] });
    });
  };
  try {
    return new Node(readBlock(file.text, { placeAt: String, atoms, nesting, noteEnds }), {
      file,
      base,
      ends,
    });
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    const span = { file, start: error.start, end: error.end };
    checkEncoding(span);
    const code = error.message === TOO_DEEP ? 'limit-exceeded' : 'bad-syntax';
    return refuse(code, `Syntax Error: ${error.message}`, span, hintFor(error, file));
  }
}
