/** A text table's first lines, as one delimiter would split them. */
import type { Source } from '../source.ts';
import { BLANKS } from './cells.ts';
import { Classifier, isValue, type Kind } from './kinds.ts';
import type { TextOptions } from './options.ts';
import { Records } from './records.ts';
import { isUsualName } from './vocabulary.ts';

export interface Line {
  number: number;
  text: string;
  cells: string[];
  kinds: Kind[];
  isComment: boolean;
  followsBlank: boolean;
}

export interface Sample {
  delimiter: string;
  /** The last comments and skipped lines before `lines`. */
  above: Line[];
  lines: Line[];
  /** The number of cells that the table seems to have. */
  width: number;
  /** `lines` from the first of that width that has a value, or all of them. */
  body: Line[];
  /** Those of the body that have that width. */
  rows: Line[];
  /** The width, less the columns at the end that are always empty. */
  filledWidth: number;
}

const LINES_WITH_DIGITS = 200;
const MOST_LINES = 5000;
const MOST_BYTES = 0x40000;
const MOST_ABOVE = 200;

export const hasValue = ({ kinds }: Line): boolean => kinds.some(isValue);
export const filledWidthOf = ({ cells }: Line): number =>
  cells.findLastIndex((cell) => cell !== '') + 1;

function linesOf(
  records: Records,
  skipped: number,
  classifier: Classifier,
): [above: Line[], lines: Line[]] {
  const passed: Omit<Line, 'cells' | 'kinds'>[] = [];
  const lines: Line[] = [];
  const classified = (line: (typeof passed)[0], cells: string[]): Line => ({
    ...line,
    cells,
    kinds: cells.map((cell) => classifier.kindOf(cell)),
  });
  let [withDigits, size, followsBlank] = [0, 0, false];
  while (withDigits < LINES_WITH_DIGITS && lines.length < MOST_LINES && records.next()) {
    const isComment = !records.take();
    const isSkipped = !isComment && skipped-- > 0;
    const { number, line: text, cells } = records;
    const line = { number, text, isComment, followsBlank };
    followsBlank = isComment ? text.trim() === '' : cells.count === 0;
    if (followsBlank) continue;
    if (isComment || isSkipped) {
      if (lines.length === 0 && passed.push(line) > 2 * MOST_ABOVE) passed.splice(0, MOST_ABOVE);
      continue;
    }
    lines.push(classified(line, cells.all()));
    records.width = cells.count;
    if (/\d/.test(text)) withDigits++;
    if ((size += text.length) > MOST_BYTES && withDigits > 2) break;
  }
  const above = passed.map((line) =>
    classified(line, records.cells.of(line.text.replace(/^\s*[#%!]+ */, ''))),
  );
  return [above, lines];
}

/** A title may have a number in it, but counts for little beside a row of them. */
function commonestWidth(lines: Line[]): number {
  const weights = new Map<number, number>();
  let best = 0;
  for (const { kinds } of lines.slice(Math.max(0, lines.findIndex(hasValue)))) {
    const { length } = kinds;
    const weight = (weights.get(length) ?? 0) + 0.25 + kinds.filter(isValue).length ** 2 / length;
    weights.set(length, weight);
    if (weight >= (weights.get(best) ?? 0)) best = length;
  }
  return best;
}

export function sampleOf(
  source: Source,
  delimiter: string,
  skipped: number,
  { encoding, missing }: TextOptions,
): Sample {
  const records = new Records(source, delimiter, encoding);
  const [above, lines] = linesOf(records, skipped, new Classifier(missing));
  const width = commonestWidth(lines);
  const start = lines.findIndex((line) => line.cells.length === width && hasValue(line));
  const body = lines.slice(Math.max(0, start));
  const rows = body.filter(({ cells }) => cells.length === width);
  const filledWidth = rows.reduce((most, row) => Math.max(most, filledWidthOf(row)), 0);
  return { delimiter, above, lines, width, body, rows, filledWidth };
}

/** It has a cell for each column. Either it or the rows may have a delimiter at the end. */
export const spansColumns = (line: Line, { width, filledWidth }: Sample): boolean =>
  line.cells.length >= filledWidth && filledWidthOf(line) <= width;

/** At least half of its cells are what columns are often called. */
export const hasUsualNames = (line: Line): boolean =>
  !hasValue(line) &&
  line.cells.length > 0 &&
  line.cells.filter(isUsualName).length * 2 >= line.cells.length;

/** Its delimiter is punctuation: a blank follows it here, and not in the rows. */
export function isProse({ text }: Line, { delimiter, rows }: Sample): boolean {
  if (delimiter === BLANKS || delimiter === '\t') return false;
  const isPadded = (line: string): boolean =>
    line.split(delimiter + ' ').length === line.split(delimiter).length;
  return isPadded(text) && !rows.some((row) => row.text.includes(delimiter + ' '));
}
