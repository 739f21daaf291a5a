/** From a FITS file and its filters to a structure. */
import { writeError, type Struct } from '../../../../runtime/slang/index.ts';
import type { Request } from '../dataset.ts';
import { badRequest, unsupported, within } from '../faults.ts';
import { binRows } from '../filters/binning.ts';
import {
  bracketsIn,
  namesBlock,
  sectionOf,
  viewOfTable,
  type Bracket,
} from '../filters/brackets.ts';
import { imageResult, tableResult, type Origin } from '../results.ts';
import type { Source } from '../source.ts';
import { completeProduct, productOf, type Product } from '../spectra.ts';
import { asciiTable } from './ascii-table.ts';
import { binaryTable } from './binary-table.ts';
import {
  blockCalled,
  blockOfInterest,
  describe,
  findBlock,
  isTable,
  readBlocks,
  type Block,
} from './blocks.ts';
import { padded, type Header } from './header.ts';
import { readPixels } from './image.ts';
import { readColumns, type FitsColumn, type FitsTable } from './table.ts';
import { unpackImage } from './tiles.ts';

export type Wanted = 'anything' | 'table' | 'image' | Product;

export interface FitsRequest extends Request {
  path: string;
  filter: string;
  wanted: Wanted;
  /** Integers that may be null are read as doubles. By default an image's are, and not a table's. */
  wantsNaN: boolean | undefined;
}

const DESCRIPTIONS: Record<Wanted, string> = {
  anything: 'table or image',
  table: 'table',
  image: 'image',
  pha: 'PHA spectrum',
  arf: 'ARF table',
  rmf: 'RMF matrix',
};

const isPackedImage = ({ kind, header }: Block): boolean =>
  kind === 'binary table' && header.text('ZIMAGE') === 'T';

function isWanted(block: Block, wanted: Wanted): boolean {
  if (wanted === 'anything') return true;
  if (wanted === 'image') return block.kind === 'image' || isPackedImage(block);
  if (isPackedImage(block)) return false;
  return wanted === 'table' ? isTable(block) : productOf(block) === wanted;
}

function openTable(source: Source, block: Block, { wantsNaN }: FitsRequest): FitsTable {
  return block.kind === 'ASCII table'
    ? asciiTable(source, block)
    : binaryTable(source, block, wantsNaN ?? false);
}

/** `writefits` finds a column's cards by its name, so those must follow a column that is renamed. */
function headerNaming(chosen: FitsColumn[], { block, columns }: FitsTable): Header {
  const keepsName = (column: FitsColumn): boolean =>
    chosen.some(({ name, number }) => number === column.number && name === column.name);
  const newNames = new Map<string, string>();
  let { header } = block;
  for (const old of columns.filter((column) => !keepsName(column))) {
    const keyword = `TTYPE${old.number}`;
    const lower = old.name.toLowerCase();
    const renamed = chosen.find(({ number }) => number === old.number);
    if (renamed) {
      header = header.with(keyword, renamed.name);
      newNames.set(lower, renamed.name);
    } else if (chosen.some(({ name }) => name.toLowerCase() === lower)) {
      header = header.renamed((each) => (each === keyword ? undefined : each));
    }
  }
  for (let number = 1; header.text(`MFORM${number}`) !== undefined; number++) {
    const members = header.text(`MFORM${number}`)!.split(',');
    const names = members.map((name) => newNames.get(name.trim().toLowerCase()) ?? name);
    if (names.join() !== members.join()) header = header.with(`MFORM${number}`, names.join());
  }
  return header;
}

function readTable(
  table: FitsTable,
  brackets: Bracket[],
  request: FitsRequest,
  type: Origin['type'],
): Struct {
  const { columns, selection } = viewOfTable(table, brackets, request);
  const arrays = readColumns(table, columns, selection);
  const { cards: header } = headerNaming(columns, table);
  return tableResult(
    { ...request, type, header },
    {
      rows: selection.count,
      columns: columns.map(({ name }, at) => ({ name, values: arrays[at] })),
    },
  );
}

function readBlock(
  source: Source,
  block: Block,
  brackets: Bracket[],
  request: FitsRequest,
): Struct {
  if (isPackedImage(block)) return readBlock(...unpackImage(source, block), brackets, request);
  const { kind, header } = block;
  if (header.text('ZTABLE') === 'T') {
    unsupported('tile-compressed tables are not supported; unpack it with funpack');
  }
  if (kind === 'other') {
    return unsupported(`${header.text('XTENSION') ?? 'random groups'} data is not supported`);
  }
  if (kind === 'image') {
    const image = readPixels(source, block, sectionOf(block, brackets), request.wantsNaN ?? true);
    return imageResult({ ...request, type: kind }, image);
  }
  const table = openTable(source, block, request);
  const last = brackets.at(-1);
  if (last?.kind === 'bin') {
    const all = { columns: undefined, skipped: 0 };
    const { selection } = viewOfTable(table, brackets.slice(0, -1), all);
    const image = within(last.whole, () => binRows(table, selection, last.text));
    return imageResult({ ...request, type: 'image' }, image);
  }
  const product = request.wanted === 'table' ? undefined : productOf(block);
  const struct = readTable(table, brackets, request, product ?? kind);
  if (product) completeProduct(product, struct, header);
  return struct;
}

export function readFits(source: Source, request: FitsRequest): Struct {
  const brackets = bracketsIn(request.filter);
  const blocks = readBlocks(source);
  const named = brackets.length > 0 && namesBlock(brackets[0]) ? brackets.shift() : undefined;
  const isBinned = brackets.at(-1)?.kind === 'bin';
  if (isBinned && !['anything', 'image'].includes(request.wanted)) {
    badRequest('[bin] makes an image, so use readimage or readfile');
  }
  const wanted = isBinned ? 'table' : request.wanted;
  const block = named
    ? blockCalled(blocks, named.text)
    : blockOfInterest(blocks, DESCRIPTIONS[wanted], (each) => isWanted(each, wanted));
  if (!isWanted(block, wanted)) badRequest(`${describe(block)} is no ${DESCRIPTIONS[wanted]}`);
  const struct = within(describe(block), () => readBlock(source, block, brackets, request));

  if (wanted !== 'table' && productOf(block) === 'rmf') {
    const bounds = findBlock(blocks, 'EBOUNDS');
    const whole = { ...request, filter: '', columns: undefined, skipped: 0 };
    struct.$_ebounds = bounds
      ? within(describe(bounds), () => readBlock(source, bounds, [], whole))
      : null;
  }
  // Some programs leave the padding out, but so does a cut that has lost later blocks.
  const last = blocks.at(-1)!;
  if (source.size < last.start + padded(last.size)) {
    const place = `in the padding after ${describe(last)}`;
    writeError(`Warning: ${request.path} may be truncated: it ends ${place}\n`);
  }
  return struct;
}
