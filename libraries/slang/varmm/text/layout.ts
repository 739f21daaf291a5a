/**
 * Finding, from a text table's first lines, what its columns hold. A wrong guess must end in an
 * error and not in other numbers, so every row is checked against the result.
 */
import { BLANKS } from './cells.ts';
import { isNumeric, type Kind } from './kinds.ts';
import { hasValue, type Line, type Sample } from './sample.ts';
import { isUnit } from './vocabulary.ts';

/** `codes` are read as text, but a word above them is a name, as it is above numbers. */
export type Content = 'numbers' | 'codes' | 'words' | 'nothing';

/** Its comma cannot be one that groups thousands. */
const SURE_DECIMAL_COMMA = /^[-+]?(0,\d|\d{4,},\d|\d*,(\d{1,2}|\d{4,})(\D|$)|\d*,\d+[edED])/;

/** Names and units under a title that has a number must not count, so rows with values do. */
function typicalRows({ rows }: Sample): Line[] {
  const valued = rows.filter(hasValue);
  return valued.length * 2 >= rows.length ? valued : rows;
}

function contentOf(kinds: Kind[]): Content {
  const count = (wanted: Kind): number => kinds.filter((kind) => kind === wanted).length;
  const filled = kinds.length - count('empty');
  if (filled === 0) return 'nothing';
  if (filled <= 3 * kinds.filter(isNumeric).length) return 'numbers';
  return count('coded') > count('word') ? 'codes' : 'words';
}

export function contentsOf(sample: Sample): Content[] {
  const rows = typicalRows(sample);
  // A column may be filled only in rows whose values are lacking.
  const sparse = sample.lines
    .filter(({ cells }) => cells.length === sample.width)
    .filter((line, at) => at > 0 && line.kinds.includes('empty'));
  return Array.from({ length: sample.width }, (_, at) => {
    const content = contentOf(rows.map(({ kinds }) => kinds[at]));
    if (content !== 'nothing') return content;
    return contentOf(
      sparse.filter(({ cells }) => !isUnit(cells[at])).map(({ kinds }) => kinds[at]),
    );
  });
}

export function decimalMarkOf(sample: Sample): string {
  const rows = typicalRows(sample);
  const numbers = rows.flatMap(({ cells, kinds }) =>
    cells.filter((_, at) => kinds[at] === 'number'),
  );
  const isComma =
    numbers.some((cell) => SURE_DECIMAL_COMMA.test(cell)) &&
    !numbers.some((cell) => cell.includes('.'));
  // Between blanks, a stray comma is as likely to be a separator, so one row does not settle it.
  const isUsual = numbers.filter((cell) => cell.includes(',')).length * 2 >= rows.length;
  return isComma && (sample.delimiter !== BLANKS || sample.width === 1 || isUsual) ? ',' : '.';
}
