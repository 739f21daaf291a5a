/** Text to a tree of blocks. Each fault is reported, and reading goes on after it. */
import { ReadError } from '../../../runtime/boron/reading/scanner.ts';
import { blockType, parenType, readerOf } from '../../../runtime/boron/types/blocks.ts';
import {
  holdsCells,
  NO_END,
  Series,
  Store,
  type Block,
} from '../../../runtime/boron/types/series.ts';
import type { Value } from '../../../runtime/boron/values.ts';
import type { SourceFile } from '../../source/file.ts';
import { SourceBlock, type BlockFile } from './blocks.ts';
import { balanceBrackets } from './brackets.ts';
import { tokensOf, type ReadingOptions, type Token } from './tokens.ts';

function pathBlock(path: Block, source: BlockFile, end: number): SourceBlock {
  const starts = path.store.provenance!.offsets;
  const last = source.file.text[end - 1] === ':' ? end - 1 : end;
  const ends = starts.map((_, index) => (index + 1 < starts.length ? starts[index + 1] - 1 : last));
  return new SourceBlock(path, source, starts, ends, []);
}

/** The tokens are balanced. */
function treeOf(tokens: Token[], source: BlockFile): SourceBlock {
  const { text } = source.file;
  let next = 0;
  function blockFrom(opening: Token | undefined): SourceBlock {
    const items: Value[] = [];
    const starts: number[] = [];
    const ends: number[] = [];
    const children: (SourceBlock | undefined)[] = [];
    while (next < tokens.length) {
      const token = tokens[next++];
      const { kind, item, start, end } = token;
      if (kind === 'close') break;
      if (kind === 'damaged') source.damaged.push(text.slice(start, end));
      let child: SourceBlock | undefined;
      if (kind === 'open') child = blockFrom(token);
      else if (holdsCells(item)) child = pathBlock(item, source, end);
      items.push(child ? child.value : item);
      starts.push(start);
      ends.push(tokens[next - 1].end);
      children.push(child);
    }
    const type = opening && text[opening.start] === '(' ? parenType : blockType;
    const store = new Store(items, items.length, '');
    const value = new Series(type, store, 0, NO_END, opening?.startsLine ?? false);
    return new SourceBlock(value, source, starts, ends, children);
  }
  return blockFrom(undefined);
}

export function readSource(given: SourceFile, options: ReadingOptions, base = 0): SourceBlock {
  const file = { ...given, text: given.text.replace(/\r\n?/g, '\n'), lineStarts: undefined };
  const tokens = tokensOf(file, options);
  balanceBrackets(file, tokens, options.diagnostics);
  return treeOf(tokens, { file, base, damaged: [] });
}

/** False if more lines could close what is open. A string in quotation marks ends with its line. */
export function isComplete(text: string): boolean {
  try {
    readerOf(text, { atoms: new Map() }).items(0);
    return true;
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    return !/not closed|not terminated/.test(error.message) || text[error.start] === '"';
  }
}
