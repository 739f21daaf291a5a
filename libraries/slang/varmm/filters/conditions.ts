/** The syntax of a filter on rows: `energy=500:7000,grade=0,2:4,sky=circle(4096,4096,20)`. */
import { within } from '../faults.ts';
import { isFits } from '../fits/blocks.ts';
import { withSource } from '../source.ts';
import { hasContent } from '../text/cells.ts';
import { Lines } from '../text/lines.ts';
import { Cursor } from './cursor.ts';
import { goodTimesIn } from './good-times.ts';
import { parseRegion, STARTS_REGION, type Region } from './regions.ts';

/** Bounds stay text until the column's type is known. One that is undefined is open. */
export type Range = { only: string } | { low: string | undefined; high: string | undefined };

export type Condition =
  | { kind: 'all' | 'any'; parts: Condition[] }
  | { kind: 'not'; part: Condition }
  | { kind: 'ranges'; column: string; ranges: Range[]; isNegated: boolean }
  | { kind: 'comparison'; column: string; operator: string; bound: string }
  /** Two columns, or the name of a pair. */
  | { kind: 'region'; columns: string[]; region: Region };

const SUBJECT = /(?:\(\s*([\w.-]+)\s*,\s*([\w.-]+)\s*\)|(#?[\w.-]+))\s*(!=|<=|>=|==|[=<>])/y;
const VALUE = /"([^"]*)"|'([^']*)'|[^\s,:()|&=<>!"']+/y;
/** A comma that goes on to another range, and not to another condition. */
const NEXT_RANGE = /,(?!\s*(?:[(!@]|#?[\w.-]+\s*[=<>!]))/y;

function parseValue(cursor: Cursor): string | undefined {
  const found = cursor.take(VALUE);
  return found && (found[1] ?? found[2] ?? found[0]);
}

function parseRange(cursor: Cursor): Range {
  const low = parseValue(cursor);
  if (!cursor.take(/:/y)) return { only: low ?? cursor.fail('a value or a range') };
  const bound = (text: string | undefined): string | undefined => (text === '*' ? undefined : text);
  return { low: bound(low), high: bound(parseValue(cursor)) };
}

/** A text file has a filter on each line. A FITS file has intervals for the column to lie in. */
function parseFile(cursor: Cursor, column: string): Condition {
  const [path] = cursor.expect(/[^\s,()|&]+/y, "a file's name");
  return within(path, () =>
    withSource(path, (source): Condition => {
      if (isFits(source)) {
        return { kind: 'ranges', column, ranges: goodTimesIn(source), isNegated: false };
      }
      const filters: string[] = [];
      for (const lines = new Lines(source); lines.next();) {
        const line = lines.line.trim();
        if (/^#row\b/i.test(line) || hasContent(line, 0, line.length)) {
          filters.push(line.replace(/,$/, ''));
        }
      }
      return parseWhole(cursor.within(filters.join()));
    }),
  );
}

function parseTerm(cursor: Cursor): Condition {
  if (cursor.take(/!/y)) return { kind: 'not', part: cursor.nested(() => parseTerm(cursor)) };
  if (cursor.take(/@/y)) return parseFile(cursor, 'time');
  if (!cursor.sees(SUBJECT) && cursor.take(/\(/y)) {
    const inner = cursor.nested(() => parseAlternatives(cursor));
    cursor.expect(/\)/y, '")"');
    return inner;
  }
  const [, x, y, column, operator] = cursor.expect(SUBJECT, 'a condition such as energy=500:7000');
  const isNegated = operator === '!=';
  if (/[<>]/.test(operator)) {
    const bound = (column && parseValue(cursor)) ?? cursor.fail('one column and a value');
    return { kind: 'comparison', column, operator, bound };
  }
  if (!column || cursor.sees(STARTS_REGION)) {
    const columns = column ? [column] : [x, y];
    const part: Condition = { kind: 'region', columns, region: parseRegion(cursor) };
    return isNegated ? { kind: 'not', part } : part;
  }
  if (!isNegated && cursor.take(/@/y)) return parseFile(cursor, column);
  const ranges = [parseRange(cursor)];
  while (cursor.take(NEXT_RANGE)) ranges.push(parseRange(cursor));
  return { kind: 'ranges', column, ranges, isNegated };
}

/** Ranges on one column are alternatives, even if its name is written again. */
function parseList(cursor: Cursor): Condition[] {
  const parts: Condition[] = [];
  const rangesOf = new Map<string, Range[]>();
  do {
    const isPlain = !cursor.sees(/[(@]|[\w.-]+\s*=\s*@/y);
    const term = parseTerm(cursor);
    if (isPlain && term.kind === 'ranges' && !term.isNegated) {
      const earlier = rangesOf.get(term.column.toLowerCase());
      for (const range of term.ranges) earlier?.push(range);
      if (earlier) continue;
      rangesOf.set(term.column.toLowerCase(), term.ranges);
    }
    parts.push(term);
  } while (cursor.take(/,/y));
  return parts;
}

function parseAlternatives(cursor: Cursor): Condition {
  const alternatives: Condition[] = [];
  do {
    const lists = [parseList(cursor)];
    while (cursor.take(/&&?|and\b/iy)) lists.push(parseList(cursor));
    alternatives.push({ kind: 'all', parts: lists.flat() });
  } while (cursor.take(/\|\|?|or\b/iy));
  return { kind: 'any', parts: alternatives };
}

function parseWhole(cursor: Cursor): Condition {
  const condition = parseAlternatives(cursor);
  return cursor.isAtEnd ? condition : cursor.fail('a comma or the end of the filter');
}

export const parseCondition = (text: string): Condition => parseWhole(new Cursor(text));
