/** `block!`, `paren!` and the three kinds of path. */
import { checkTransient } from '#limits';
import type { Comparison, Operator } from '../../core/datatype.ts';
import { joinPrinted } from '../../core/sizes.ts';
import { operate } from '../arithmetic.ts';
import { compare } from '../comparison.ts';
import { fail, scriptError, typeError } from '../errors.ts';
import { CONTENTS, indentation, printedOnce } from '../formatting.ts';
import { BLOCK, CHAR, DATE, INT, LIT_PATH, PAREN, PATH, SET_PATH, STRING } from '../kinds.ts';
import { startsLine } from '../lines.ts';
import { isOrder } from '../order.ts';
import { toData, toText } from '../printing.ts';
import { Reader, type ReadOptions } from '../reading/reader.ts';
import { ReadError } from '../reading/scanner.ts';
import { Double, kindOf, realOf } from '../scalars.ts';
import { typeOf, type Value } from '../values.ts';
import { intOfReal } from './integers.ts';
import {
  compareIdentity,
  endOf,
  holdsCells,
  NO_END,
  selectByPosition,
  Series,
  seriesOf,
  sizeOf,
  willChange,
  type Block,
  type Provenance,
  type SeriesType,
} from './series.ts';
import { isWord, Word } from './words.ts';

export function blockOf(items: Value[]): Block {
  return seriesOf(blockType, items);
}

export function isBlock(value: Value): value is Block {
  return holdsCells(value) && value.type.id === BLOCK;
}

/** A copy of them. */
export function itemsOf(block: Block): Value[] {
  return block.store.items.slice(block.index, endOf(block));
}

/** A copy of the whole block keeps its code, which finds its words and literals by position. */
export function copyOfBlock(block: Block, type = block.type): Block {
  const copy = seriesOf(type, itemsOf(block));
  if (copy.store.length === block.store.length) {
    copy.store.code = block.store.code;
    copy.store.provenance = block.store.provenance;
  }
  return copy;
}

/** Where the value after a word is, or -1. */
export function indexAfterWord(block: Block, word: Word): number {
  const { items } = block.store;
  for (let at = block.index, last = endOf(block) - 1; at < last; at++) {
    const item = items[at];
    if (item instanceof Word && item.atom.key === word.atom.key) return at + 1;
  }
  return -1;
}

function selectInBlock(block: Block, selector: Value): Value {
  if (kindOf(selector) === INT) return selectByPosition(block, selector, 'block');
  if (!isWord(selector)) scriptError('block select expected int!/word!');
  const index = indexAfterWord(block, selector);
  return index < 0 ? null : block.store.items[index];
}

function compareBlocks(a: Value, b: Value, test: Comparison): number {
  if (typeOf(a) !== typeOf(b) || isOrder(test)) return NaN;
  const [x, y] = [a as Block, b as Block];
  if (compareIdentity(x, y) === 0) return 0;
  if (test === 'same' || sizeOf(x) !== sizeOf(y)) return NaN;
  for (let at = 0, size = sizeOf(x); at < size; at++) {
    const item = x.store.items[x.index + at];
    const other = y.store.items[y.index + at];
    if ((typeof item !== 'number' || item !== other) && compare(item, other, test) !== 0) {
      return NaN;
    }
  }
  return 0;
}

/** `add 0 [1 2]` folds the numbers of the block. */
function foldBlock(operator: Operator, a: Value, b: Value): Value {
  const kind = kindOf(a);
  if (kind < CHAR || kind > DATE) typeError('block! operator exepected char!/int!/double!');
  if (operator === 'div' || operator === 'mod') return undefined;
  let result = a;
  for (const item of itemsOf(b as Block)) {
    if (realOf(item) === undefined) continue;
    result = operate(
      operator,
      result,
      item instanceof Double && kind <= INT ? intOfReal(item.value) : item,
    );
  }
  return result;
}

const LONGEST_IN_PIECES = 2048;

function moldedBlock(block: Block, depth: number, brackets: string): string {
  return printedOnce(block.store, block.type.name, () => {
    const { items } = block.store;
    const end = endOf(block);
    let body = '';
    let flat = '';
    for (let at = block.index; at < end; at++) {
      const item = items[at];
      if (startsLine(item)) body += '\n' + indentation(depth + 1);
      else if (at > block.index) body += ' ';
      body += toData(item, depth + 1);
      checkTransient(flat.length + body.length);
      // To read a character makes an engine join the pieces, which take far more memory while apart.
      if (body.length > LONGEST_IN_PIECES && body.charCodeAt(0) >= 0) {
        [flat, body] = [flat + body, ''];
      }
    }
    body = flat + body;
    if (block.index < end && startsLine(items[block.index])) body += '\n' + indentation(depth);
    return depth === CONTENTS ? body : brackets[0] + body + brackets[1];
  });
}

function cellKind(
  name: string,
  id: number,
  toData: (block: Block, depth: number) => string,
): SeriesType<Value[]> {
  const made = (from: Value): Value => {
    if (holdsCells(from)) return copyOfBlock(from, type);
    if (id >= PATH) typeError('make path! expected block!');
    return kindOf(from) === STRING ? seriesOf(type, readText(toText(from)).store.items) : undefined;
  };
  const type: SeriesType<Value[]> = {
    name,
    id,
    make: (from) =>
      made(from) ??
      (kindOf(from) === INT
        ? seriesOf(type, [])
        : typeError('make block! expected int!/string!/block!')),
    convert: (from) => made(from) ?? seriesOf(type, [from]),
    copy: (block) => copyOfBlock(block),
    compare: compareBlocks,
    operate: id === BLOCK ? foldBlock : undefined,
    select: selectInBlock,
    elementAt: ({ items }, index) => items[index],
    setElement(store, index, value) {
      willChange(store);
      store.items[index] = value;
    },
    toData,
    toText: (block) =>
      id === BLOCK
        ? printedOnce(block.store, name, () => joinPrinted(itemsOf(block), toText, ' '))
        : toData(block, 0),
  };
  return type;
}

function pathKind(name: string, id: number, before: string, after: string): SeriesType<Value[]> {
  return cellKind(name, id, (path) => {
    const parts = (): string => joinPrinted(itemsOf(path), (item) => toData(item), '/');
    return printedOnce(path.store, name, () => before + parts() + after);
  });
}

export const blockType: SeriesType<Value[]> = /* @__PURE__ */ cellKind(
  'block!',
  BLOCK,
  (block, depth) => moldedBlock(block, depth, '[]'),
);
export const parenType = /* @__PURE__ */ cellKind('paren!', PAREN, (paren, depth) =>
  moldedBlock(paren, depth, '()'),
);
export const pathType = /* @__PURE__ */ pathKind('path!', PATH, '', '');
export const litPathType = /* @__PURE__ */ pathKind('lit-path!', LIT_PATH, "'", '');
export const setPathType = /* @__PURE__ */ pathKind('set-path!', SET_PATH, '', ':');

const CELL_TYPES = {
  block: blockType,
  paren: parenType,
  path: pathType,
  litPath: litPathType,
  setPath: setPathType,
};

export function readerOf(text: string, options: ReadOptions): Reader {
  return new Reader(text, CELL_TYPES, options);
}

/** Throws a `ReadError`. */
export function readBlock(text: string, options: ReadOptions): Block {
  return new Series(blockType, readerOf(text, options).items(0), 0, NO_END, false);
}

/** Raises Boron's own error. */
export function readText(text: string, placeAt?: Provenance['placeAt']): Block {
  try {
    return readBlock(text, { placeAt });
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    const { message, start } = error;
    const place = placeAt?.(start) ?? 'line ' + text.slice(0, start).split('\n').length;
    return fail('Syntax', `${message} (${place})`);
  }
}
