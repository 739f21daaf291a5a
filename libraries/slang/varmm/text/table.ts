/** Reading a table of text. */
import { chooseColumns, type Column, type Named, type Request, type Table } from '../dataset.ts';
import { badData, counted, quoted } from '../faults.ts';
import type { Source } from '../source.ts';
import { HEADING_ADVICE, NumberCollector, TextCollector, type Collector } from './columns.ts';
import { bestSample } from './delimiter.ts';
import { headingOf } from './heading.ts';
import { contentsOf, decimalMarkOf } from './layout.ts';
import { asUtf8 } from './lines.ts';
import type { TextOptions } from './options.ts';
import { Records } from './records.ts';
import { sampleOf, type Sample } from './sample.ts';

/** The line under the names of an RDB table: `N`, `S`, `8N`, or dashes. */
const isDefinition = (cell: string): boolean => /^(\d*[NSDM][<>]?( .*)?|\d+|-+)$/i.test(cell);

function wrongCount(rows: Records, first: number): never {
  const { cells, width, number, line } = rows;
  const found = `line ${number}: ${quoted(asUtf8(line))} has ${counted(cells.count, 'column')}`;
  if (line.split('"').length % 2 === 0) badData(`${found}, and a quote that is not closed`);
  return badData(
    number === first
      ? `${found}, but the rows below have ${width}; ${HEADING_ADVICE}`
      : `${found}, but the first row, on line ${first}, has ${width}`,
  );
}

/** A table that has been read as far as its first row. */
interface Start {
  rows: Records;
  hasRow: boolean;
  point: string;
  columns: (Named & { isText: boolean })[];
}

function startPlain(source: Source, skipped: number, options: TextOptions): Start {
  const sampleAfter = (count: number): Sample =>
    bestSample((delimiter) => sampleOf(source, delimiter, count, options), options);
  const remaining = sampleAfter(skipped);
  const hasRows = remaining.lines.length > 0;
  // If every row is skipped, they still say what the columns are.
  const sample = hasRows ? remaining : sampleAfter(0);
  if (sample.lines.length === 0) {
    badData(source.size === 0 ? 'the file is empty' : 'it has only blank lines and comments');
  }
  const contents = contentsOf(sample);
  const { firstRow, names } = headingOf(sample, contents);
  const columns = contents.map((content, at) => ({
    name: `col${at + 1}`,
    alias: names?.[at] && asUtf8(names[at]),
    isText: content === 'words' || content === 'codes',
  }));
  const rows = new Records(source, sample.delimiter, options.encoding);
  rows.headings = [];
  rows.width = columns.length;
  const hasRow = rows.nextRow(hasRows ? firstRow : Infinity);
  return { rows, hasRow, point: options.point ?? decimalMarkOf(sample), columns };
}

function startRdb(source: Source, skipped: number, { point = '.', encoding }: TextOptions): Start {
  const rows = new Records(source, '\t', encoding);
  rows.headings = [];
  const [names, definitions] = ['names', 'definitions'].map((what) =>
    rows.nextRow() ? rows.cells.all().map(asUtf8) : badData(`it has no line of ${what}`),
  );
  if (names.length !== definitions.length || !definitions.every(isDefinition)) {
    badData(`line ${rows.number}: RDB needs a definition, such as N or S, under each name`);
  }
  rows.width = names.length;
  let hasRow = rows.nextRow();
  for (; hasRow && skipped > 0; skipped--) {
    rows.headings.push(rows.line);
    hasRow = rows.nextRow();
  }
  const columns = names.map((name, at) => ({ name, isText: !/N/i.test(definitions[at]) }));
  return { rows, hasRow, point, columns };
}

export interface TextTable extends Table {
  /** The lines above the data. */
  headings: string[];
}

export function readTextTable(source: Source, request: Request, options: TextOptions): TextTable {
  const start = (options.isRdb ? startRdb : startPlain)(source, request.skipped, options);
  const { rows, point } = start;
  const headings = rows.headings!.map(asUtf8);
  rows.headings = undefined;
  const all = start.columns.map((column, index) => ({ ...column, index }));
  const chosen = chooseColumns(all, request.columns);
  const collectors = chosen.map(({ index, isText }): Collector =>
    isText ? new TextCollector(index) : new NumberCollector(index, point, options.missing),
  );

  const { cells } = rows;
  const first = rows.number;
  let count = 0;
  for (let { hasRow } = start; hasRow; hasRow = rows.nextRow()) {
    if (cells.count !== all.length) wrongCount(rows, first);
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
