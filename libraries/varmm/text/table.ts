/** Reading a table of text. */
import { chooseColumns, type Column, type Named, type Request, type Table } from '../dataset.ts';
import { badData, counted, quoted } from '../faults.ts';
import type { Source } from '../source.ts';
import { Cells, hasContent } from './cells.ts';
import { HEADING_ADVICE, NumberCollector, TextCollector, type Collector } from './columns.ts';
import { layoutOf, roleOf, type Layout, type TextOptions } from './layout.ts';
import { asUtf8, Lines } from './lines.ts';

const SAMPLE_LINES = 200;
const SAMPLE_BYTES = 0x40000;
const MAY_HAVE_NUMBER = /\d|\b(nan|inf|infinity)\b/i;
/** The line under the names of an RDB table: `N`, `S`, `8N`, or dashes. */
const isDefinition = (cell: string): boolean => /^(\d*[NSDM][<>]?( .*)?|\d+|-+)$/i.test(cell);

/** The lines that are neither blank nor comments, after the first `skipped` of them. */
class Rows extends Lines {
  /** What has been passed over, until `headings` is dropped. */
  headings: string[] | undefined = [];

  constructor(
    source: Source,
    public skipped: number,
    { encoding }: TextOptions,
  ) {
    super(source, encoding);
  }

  nextRow(): boolean {
    while (this.next()) {
      const isRow = hasContent(this.text, this.start, this.end);
      if (isRow && this.skipped-- <= 0) return true;
      if (this.headings && this.end > this.start) this.headings.push(this.line);
    }
    return false;
  }
}

function findLayout(source: Source, skipped: number, options: TextOptions): Layout | undefined {
  const rows = new Rows(source, skipped, options);
  rows.headings = undefined;
  for (let hasMore = true; hasMore;) {
    const sample: string[] = [];
    for (let size = 0; sample.length < SAMPLE_LINES && size < SAMPLE_BYTES;) {
      if (!(hasMore = rows.nextRow())) break;
      if (MAY_HAVE_NUMBER.test(rows.line)) size += sample[sample.push(rows.line) - 1].length;
    }
    const layout = layoutOf(sample, options);
    if (layout) return layout;
  }
}

/** A line just above the data that has a cell for each column, and is not a rule or units. */
function namesIn(headings: string[], { delimiter, isText }: Layout): string[] | undefined {
  const candidates = headings
    .slice(-3)
    .map((line) => ({
      isComment: !hasContent(line, 0, line.length),
      cells: new Cells(delimiter).of(asUtf8(line).replace(/^\s*[#%!]+ */, '')),
    }))
    .filter(({ cells }) => cells.length === isText.length)
    .filter(({ cells }) => !cells.every((cell) => /^(\W|\d*[NS]$|$)/.test(cell)));
  return (candidates.findLast(({ isComment }) => !isComment) ?? candidates.at(-1))?.cells;
}

/** A line that may be a damaged row is taken for one, unless the columns' names come after it. */
function firstRowIn(rows: Rows, layout: Layout, missing: string[]): number {
  const splitter = new Cells(layout.delimiter);
  let doubtful: number | undefined;
  let isNamed = false;
  rows.headings = undefined;
  while (rows.nextRow()) {
    const cells = splitter.of(rows.line);
    const role = cells.length > 0 && roleOf(cells, layout, missing, isNamed);
    if (role === 'row') return doubtful ?? rows.number;
    if (role === 'doubtful') doubtful ??= rows.number;
    if (role === 'names' && !isNamed) [doubtful, isNamed] = [undefined, true];
  }
  return doubtful ?? badData(`none of its ${counted(rows.number, 'line')} is a row of numbers`);
}

function wrongCount(rows: Rows, cells: Cells, expected: number, first: number): never {
  const found = `line ${rows.number}: ${quoted(asUtf8(rows.line))} has ${counted(cells.count, 'column')}`;
  if (rows.line.split('"').length % 2 === 0) badData(`${found}, and a quote that is not closed`);
  return badData(
    rows.number === first
      ? `${found}, but the rows below have ${expected}; ${HEADING_ADVICE}`
      : `${found}, but the first row, on line ${first}, has ${expected}`,
  );
}

/** A table that has been read as far as its first row. */
interface Start {
  rows: Rows;
  hasRow: boolean;
  layout: Layout;
  columns: Named[];
}

function startPlain(source: Source, skipped: number, options: TextOptions): Start {
  // If every row is skipped, they still say what the columns are.
  const remaining = findLayout(source, skipped, options);
  const layout =
    remaining ??
    findLayout(source, 0, options) ??
    badData(source.size === 0 ? 'the file is empty' : 'no line of it has a number');
  const rows = new Rows(source, skipped, options);
  if (remaining) {
    const first = firstRowIn(new Rows(source, skipped, options), layout, options.missing);
    while (rows.nextRow() && rows.number < first) rows.headings!.push(rows.line);
  }
  const names = namesIn(rows.headings!, layout);
  const columns = layout.isText.map((_, at) => ({ name: `col${at + 1}`, alias: names?.[at] }));
  return { rows, hasRow: remaining !== undefined, layout, columns };
}

function startRdb(source: Source, skipped: number, options: TextOptions): Start {
  const { point = '.' } = options;
  const rows = new Rows(source, 0, options);
  const [names, definitions] = ['names', 'definitions'].map((what) =>
    rows.nextRow() ? new Cells('\t').of(asUtf8(rows.line)) : badData(`it has no line of ${what}`),
  );
  if (names.length !== definitions.length || !definitions.every(isDefinition)) {
    badData(`line ${rows.number}: RDB needs a definition, such as N or S, under each name`);
  }
  const isText = definitions.map((definition) => !/N/i.test(definition));
  rows.skipped = skipped;
  const columns = names.map((name) => ({ name }));
  return { rows, hasRow: rows.nextRow(), layout: { delimiter: '\t', point, isText }, columns };
}

export interface TextTable extends Table {
  /** The lines above the data. */
  headings: string[];
}

export function readTextTable(source: Source, request: Request, options: TextOptions): TextTable {
  const start = (options.isRdb ? startRdb : startPlain)(source, request.skipped, options);
  const { rows, layout } = start;
  const headings = rows.headings!.map(asUtf8);
  rows.headings = undefined;
  const all = start.columns.map((column, index) => ({ ...column, index }));
  const chosen = chooseColumns(all, request.columns);
  const collectors = chosen.map(({ index }): Collector =>
    layout.isText[index]
      ? new TextCollector(index)
      : new NumberCollector(index, layout.point, options.missing),
  );

  const cells = new Cells(layout.delimiter);
  const first = rows.number;
  let count = 0;
  for (let { hasRow } = start; hasRow; hasRow = rows.nextRow()) {
    cells.split(rows.text, rows.start, rows.end);
    if (cells.count === 0) continue;
    if (cells.count !== all.length) wrongCount(rows, cells, all.length, first);
    for (let at = 0; at < collectors.length; at++) collectors[at].add(rows, cells);
    count++;
  }

  const columns = chosen.map((column, at): Column => ({
    ...column,
    values: collectors[at].finish(),
  }));
  // A delimiter at the end of every row does not make a column.
  const mayTrim = !options.isRdb && !request.columns && count > 0;
  while (mayTrim && columns.length > 1 && collectors[columns.length - 1].isEmpty) {
    if (columns.at(-1)!.alias) break;
    columns.pop();
  }
  return { rows: count, columns, headings };
}
