/**
 * Where the program names files. One that it names other than to `do` it may be written, tested or
 * replaced while it runs, and so is not compiled in.
 */
import { BLOCK, PAREN } from '../../../runtime/boron/kinds.ts';
import { toText } from '../../../runtime/boron/printing.ts';
import { isText } from '../../../runtime/boron/types/strings.ts';
import { isWord, Word } from '../../../runtime/boron/types/words.ts';
import type { Value } from '../../../runtime/boron/values.ts';
import { isSetWord, keyOf, type SourceBlock } from '../syntax/blocks.ts';
import type { ConstantPath } from './constant-paths.ts';

const OPERANDS_IN_PATHS = new Map([
  ['join', 2],
  ['rejoin', 1],
  ['to-file', 1],
]);

/** Just past the expression at `index`, if that is a path. */
function endOfPath({ items }: SourceBlock, index: number): number {
  let end = index;
  for (let wanted = 1; wanted > 0 && end < items.length; end++) {
    wanted += (OPERANDS_IN_PATHS.get(keyOf(items[end])!) ?? 0) - 1;
  }
  return end;
}

/** Visits each item that holds no others, except those in the path after a `do`. */
function forEachMention(
  block: SourceBlock,
  visit: (item: Value, block: SourceBlock, index: number) => void,
): void {
  const { items, children } = block;
  for (let index = 0; index < items.length; index++) {
    const child = children[index];
    const isDo = isWord(items[index]) && keyOf(items[index]) === 'do';
    const isCode = children[index + 1]?.kind === BLOCK || children[index + 1]?.kind === PAREN;
    if (child) forEachMention(child, visit);
    else if (isDo && !isCode) index = endOfPath(block, index + 1) - 1;
    else visit(items[index], block, index);
  }
}

/** As the word in `join folder %data.txt` is, which cannot change what it holds. */
function isOnlyJoined({ items, parent, index: position }: SourceBlock, index: number): boolean {
  if (!isWord(items[index])) return false;
  if (index > 0) return keyOf(items[index - 1]) === 'join';
  return keyOf(parent?.items[position - 1]) === 'rejoin';
}

const isFolder = (text: string): boolean => text.endsWith('/');

export class Mentions {
  /** The strings and files, by their text. */
  private readonly texts = new Map<string, Value[]>();
  private scanned = 0;

  /** More files may be added to the list. */
  constructor(private readonly files: readonly SourceBlock[]) {}

  private textsLike(text: string): Value[] {
    while (this.scanned < this.files.length) {
      forEachMention(this.files[this.scanned++], (item) => {
        if (!isText(item)) return;
        const key = toText(item);
        if (!this.texts.get(key)?.push(item)) this.texts.set(key, [item]);
      });
    }
    return this.texts.get(text) ?? [];
  }

  /** It has one set-word, and its value goes nowhere but into paths. */
  private isConstant(key: string, text: string): boolean {
    let [definitions, others] = [0, 0];
    for (const file of this.files) {
      file.forEachWord((word) => void (isSetWord(word) && word.atom.key === key && definitions++));
      forEachMention(file, (item, block, index) => {
        if (!(item instanceof Word) || item.atom.key !== key || isSetWord(item)) return;
        if (!isFolder(text) || !isOnlyJoined(block, index)) others++;
      });
    }
    return definitions === 1 && others === 0;
  }

  /** Whether, in the files so far, a path is only ever run. */
  isOnlyRun({ text, literals, variables }: ConstantPath): boolean {
    const names = [text, ...literals.map((item) => toText(item)).filter((each) => !isFolder(each))];
    return (
      names.every((name) => this.textsLike(name).every((item) => literals.includes(item))) &&
      [...variables].every(([{ key }, value]) => this.isConstant(key, value))
    );
  }
}
