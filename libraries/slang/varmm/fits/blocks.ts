/** A FITS file's blocks: each a header and its data, which the standard calls an HDU. */
import { listed } from '../dataset.ts';
import { badData, badRequest, counted, quoted, within } from '../faults.ts';
import type { Source } from '../source.ts';
import { CARD, Header, padded, RECORD } from './header.ts';

export interface Block {
  /** From 1. */
  number: number;
  name: string;
  kind: 'image' | 'binary table' | 'ASCII table' | 'other';
  header: Header;
  /** The fastest first. */
  axes: number[];
  /** Of the data, in bytes. */
  start: number;
  size: number;
}

const KINDS = new Map<string, Block['kind']>([
  ['IMAGE', 'image'],
  ['IUEIMAGE', 'image'],
  ['BINTABLE', 'binary table'],
  ['A3DTABLE', 'binary table'],
  ['TABLE', 'ASCII table'],
]);
const PIXEL_BITS = [8, 16, 32, 64, -32, -64];
const MOST_AXES = 999;
const EXTENSION = 'XTENSION';

export const isFits = (source: Source): boolean => source.text(0, 9) === 'SIMPLE  =';
export const isTable = ({ kind }: Block): boolean => kind.endsWith('table');
export const describe = ({ number, name }: Pick<Block, 'number' | 'name'>): string =>
  `block ${number}` + (name ? ` (${listed([name])})` : '');

function readHeader(source: Source, offset: number): [header: Header, end: number] {
  const cards: string[] = [];
  for (; ; offset += RECORD) {
    const record = source.text(offset, RECORD);
    for (let at = 0; at < RECORD; at += CARD) {
      const card = record.slice(at, at + CARD);
      if (card.length < CARD) {
        badData(`the file is truncated: it ends inside the header, at byte ${source.size}`);
      }
      if (/^END(?![^ \0])/.test(card)) return [new Header(cards), offset + RECORD];
      if (/[^ -~]/.test(card.slice(0, 8)) || (cards.length > 0 && card.startsWith(EXTENSION))) {
        badData(`card ${cards.length + 1} of the header is damaged, or its END is missing`);
      }
      cards.push(card.trimEnd());
    }
  }
}

export function blockOf(header: Header, number: number, name: string, start: number): Block {
  const bits = header.number('BITPIX');
  if (!PIXEL_BITS.includes(bits)) badData(`BITPIX is ${bits}, not one of ${PIXEL_BITS.join(', ')}`);
  const axes = Array.from({ length: header.count('NAXIS', undefined, MOST_AXES) }, (_, at) =>
    header.count(`NAXIS${at + 1}`),
  );
  const hasGroups = number === 1 && header.text('GROUPS') === 'T' && axes[0] === 0;
  const counting = axes.slice(hasGroups ? 1 : 0);
  let elements =
    counting.length === 0 || counting.includes(0) ? 0 : counting.reduce((a, b) => a * b);
  const first = hasGroups ? 'other' : 'image';
  const kind = number === 1 ? first : (KINDS.get(header.text(EXTENSION) ?? '') ?? 'other');
  if (kind !== 'image') elements += header.count('PCOUNT', 0);
  if (kind === 'other') elements *= header.count('GCOUNT', 1);
  return { number, name, kind, header, axes, start, size: (elements * Math.abs(bits)) / 8 };
}

/** Every header is read and no data, so a file that is too short for any of them fails at once. */
export function readBlocks(source: Source): Block[] {
  if (!isFits(source)) badData('this is not a FITS file: it does not start with SIMPLE');
  const blocks: Block[] = [];
  for (let offset = 0; offset < source.size;) {
    // The standard allows records of any kind after the last extension.
    if (offset > 0 && !EXTENSION.startsWith(source.text(offset, EXTENSION.length))) break;
    const number = blocks.length + 1;
    const [header, start] = within(`block ${number}`, () => readHeader(source, offset));
    const name = header.text('EXTNAME') ?? header.text('HDUNAME') ?? (offset ? '' : 'PRIMARY');
    const block = within(describe({ number, name }), () => blockOf(header, number, name, start));
    const left = Math.max(0, source.size - start);
    if (!(block.size <= left)) {
      badData(
        `${describe(block)}: the file is truncated or its header is wrong: ` +
          `the header claims ${block.size} bytes of data, but only ${left} follow it`,
      );
    }
    blocks.push(block);
    offset = start + padded(block.size);
  }
  return blocks;
}

const contentsOf = (blocks: Block[]): string =>
  `the file has ${counted(blocks.length, 'block')}: ` +
  listed(blocks.map(({ name, number }) => name || String(number)));

/** By number; or by name, and perhaps version: `GTI,7` or `GTI7`. */
export function findBlock(blocks: Block[], wanted: string): Block | undefined {
  if (/^\d+$/.test(wanted)) return blocks[Number(wanted) - 1];
  const upper = wanted.toUpperCase().replace(/ *, */, ',');
  return blocks.find(({ name, header }) => {
    const version = header.text('EXTVER') ?? '1';
    return [name, header.text('HDUNAME'), name + version, `${name},${version}`].some(
      (each) => each?.toUpperCase() === upper,
    );
  });
}

export function blockCalled(blocks: Block[], wanted: string): Block {
  return (
    findBlock(blocks, wanted) ??
    badRequest(`there is no block ${quoted(wanted)}; ${contentsOf(blocks)}`)
  );
}

/** The first that fits and has something in it. Good time intervals come last. */
export function blockOfInterest(
  blocks: Block[],
  what: string,
  fits: (block: Block) => boolean,
): Block {
  const fitting = blocks.filter((block) => fits(block) && (block.size > 0 || isTable(block)));
  return (
    fitting.find(({ name }) => !/^(STD)?GTI/i.test(name)) ??
    fitting[0] ??
    badData(`there is no ${what}; ${contentsOf(blocks)}`)
  );
}
