import { columnCalled } from '../dataset.ts';
import { binaryTable } from '../fits/binary-table.ts';
import { blockOfInterest, readBlocks } from '../fits/blocks.ts';
import { readColumns } from '../fits/table.ts';
import type { Source } from '../source.ts';

/** The ranges in a FITS file's first table of good time intervals. */
export function goodTimesIn(source: Source): { low: string; high: string }[] {
  const block = blockOfInterest(
    readBlocks(source),
    'GTI table',
    ({ kind, name }) => kind === 'binary table' && /GTI/i.test(name),
  );
  const table = binaryTable(source, block, false);
  const columns = ['START', 'STOP'].map((name) => columnCalled(table.columns, name));
  const [starts, stops] = readColumns(table, columns, { first: 0, count: table.rows });
  return Array.from(starts.data, (start, row) => ({
    low: String(start),
    high: String(stops.data[row]),
  }));
}
