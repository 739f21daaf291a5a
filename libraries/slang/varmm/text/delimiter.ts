/** Finding what separates a text table's cells, by trying each delimiter on its first lines. */
import { BLANKS, WHOLE_LINES } from './cells.ts';
import { Classifier, isNumeric, isValue } from './kinds.ts';
import type { TextOptions } from './options.ts';
import {
  filledWidthOf,
  hasUsualNames,
  hasValue,
  isProse,
  spansColumns,
  type Line,
  type Sample,
} from './sample.ts';

/** Where two fit equally well, the earlier is taken. Blanks come after these. */
const DELIMITERS = ['\t', ';', '|', ','];
/** The line with which Excel names the delimiter. */
export const DECLARATION = /^"?sep=([^"])"?[,;\t]*$/i;

const valuesIn = (pieces: string[]): number => {
  const classifier = new Classifier([]);
  return pieces.filter((piece) => isValue(classifier.kindOf(piece.trim()))).length;
};

const endsInDelimiter = (cell: string): boolean => /[,;|]$/.test(cell);

/** A cell such as `A;1` or `Crab,` shows that the line was split at the wrong places. */
function isMisSplit({ text, cells, kinds }: Line, delimiter: string): boolean {
  const others = delimiter === BLANKS ? /[,;|]/ : /[\t;|]/;
  const hasQuotes = text.includes('"');
  return cells.some((cell, at) => {
    if (!/[\t,;|]/.test(cell) || (hasQuotes && text.includes(`"${cell}"`))) return false;
    if (endsInDelimiter(cell)) return true;
    return kinds[at] === 'word' && others.test(cell) && valuesIn(cell.split(others)) > 0;
  });
}

/** A cell such as `"a` shows that the line was split inside quotes. */
const cutsQuotes = ({ text, cells }: Line): boolean =>
  cells.some(
    (cell) =>
      /(^|[\s,;|])"./s.test(cell) &&
      cell.split('"').length % 2 === 0 &&
      !text.includes(`"${cell.replaceAll('"', '""')}"`),
  );

/** Its cells are not runs of values that blanks separate. */
const hasSingleCells = ({ cells, kinds }: Line): boolean =>
  cells.every((cell, at) => kinds[at] === 'coded' || valuesIn(cell.split(' ')) < 2);

const isSound = (line: Line, delimiter: string): boolean =>
  !line.kinds.includes('garbled') && !isMisSplit(line, delimiter);

/** A line of names that has the delimiter, and as many cells as the rows have by it. */
function headerOf(sample: Sample): Line | undefined {
  const { delimiter, above, lines, body, rows, width } = sample;
  const isSpaced = delimiter === BLANKS;
  if (isSpaced && rows.filter((row) => isSound(row, delimiter)).length * 2 <= rows.length) return;
  const hasValues = rows.some(hasValue);
  const leading = hasValues ? lines.slice(0, lines.length - body.length) : rows.slice(0, 1);
  return [...above, ...leading].findLast((line) => {
    if (hasValue(line) || !spansColumns(line, sample) || isMisSplit(line, delimiter)) return false;
    // Any remark has some number of words, and any word is one cell.
    const needsUsualNames = !hasValues || width === 1 || (isSpaced && line.isComment);
    if (needsUsualNames) return hasUsualNames(line);
    return filledWidthOf(line) > 1 && !isProse(line, sample);
  });
}

/**
 * In order of weight: a header, quotes left whole, sound rows, and rows with values. Failing all of
 * those, a delimiter that splits half of the lines alike is better than blanks.
 */
function meritsOf(sample: Sample): number[] {
  const { delimiter, rows, body } = sample;
  const valued = rows.filter(({ cells, kinds }) =>
    kinds.some((kind, at) => isValue(kind) && !endsInDelimiter(cells[at])),
  );
  const sound = rows.filter((row) => isSound(row, delimiter));
  const isUsual = delimiter !== BLANKS && rows.length * 2 >= body.length;
  // Rows of only words speak for a delimiter too, unless the file goes on without it.
  const wordsCount = isUsual && rows.at(-1) === body.at(-1);
  return [
    Number(headerOf(sample) !== undefined),
    -sample.lines.filter(cutsQuotes).length,
    sound.filter((row) => hasValue(row) || (wordsCount && hasSingleCells(row))).length,
    valued.length,
    delimiter === BLANKS ? 0.5 : isUsual ? 1 + sound.length : 0,
  ];
}

function bestOf(samples: Sample[]): Sample {
  return samples
    .map((sample) => ({ sample, merits: meritsOf(sample) }))
    .reduce((best, each) => {
      const at = each.merits.findIndex((merit, index) => merit !== best.merits[index]);
      return at >= 0 && each.merits[at] > best.merits[at] ? each : best;
    }).sample;
}

/** Every line has the same width, but for what may be titles. */
function isRegular({ delimiter, lines, rows, width }: Sample): boolean {
  return lines.every(
    (line) =>
      line.cells.length === width ||
      (line.number < rows[0].number &&
        (delimiter === BLANKS || line.cells.length === 1 || !hasValue(line))),
  );
}

/** `1→→2`: the empty cells make whole columns that have no name, in a table of numbers. */
function onlyAligns(tabbed: Sample, spaced: Sample): boolean {
  const header = headerOf(tabbed);
  const lines = header ? [header, ...tabbed.rows] : tabbed.rows;
  const empties = Array.from(
    { length: tabbed.width },
    (_, at) => lines.filter(({ cells }) => !cells[at]).length,
  );
  return (
    empties.includes(lines.length) &&
    empties.every((count) => count === 0 || count === lines.length) &&
    isRegular(spaced) &&
    (header === undefined || spaced.width === empties.filter((count) => count === 0).length) &&
    spaced.rows.every(({ kinds }) => kinds.every(isNumeric))
  );
}

/** Tabs are blanks too, but to take them so would move cells past those that are empty or split. */
function rulesOutBlanks(tabbed: Sample, spaced: Sample): boolean {
  const cells = tabbed.body.flatMap((line) => line.cells);
  if (headerOf(tabbed)) return isRegular(tabbed) || cells.some((cell) => cell.includes(' '));
  if (!isRegular(tabbed) || tabbed.rows.every(({ cells }) => cells.filter(Boolean).length < 2)) {
    return false;
  }
  // A header with blanks between its names may stand over rows that tabs line up.
  if (headerOf(spaced) && isRegular(spaced) && cells.includes('')) return false;
  return tabbed.rows.every((row) => hasSingleCells(row) && !cutsQuotes(row));
}

/** Names of one word and of several, one on each line. */
function isList({ lines }: Sample): boolean {
  const [first, ...rest] = lines;
  if (lines.some(hasValue) || lines.every(({ cells }) => cells.length === 1)) return false;
  if (hasUsualNames(first)) return first.cells.length === 1;
  return rest.some(({ cells }) => cells.length === 1);
}

/** Gives the sample that was made with the best delimiter. */
export function bestSample(
  sampleBy: (delimiter: string) => Sample,
  { delimiter, point }: TextOptions,
): Sample {
  if (delimiter !== undefined) return sampleBy(delimiter);
  const spaced = sampleBy(BLANKS);
  if (spaced.lines.length === 0) return spaced;
  const declared = DECLARATION.exec((spaced.above[0] ?? spaced.lines[0]).text)?.[1];
  if (declared) return sampleBy(declared);

  let samples = DELIMITERS.filter(
    (each) => each !== point && spaced.lines.some(({ text }) => text.includes(each)),
  )
    .map(sampleBy)
    .filter(({ width }) => width > 1)
    .concat(spaced);
  const tabbed = samples.find((each) => each.delimiter === '\t');
  if (tabbed && onlyAligns(tabbed, spaced)) samples = samples.filter((each) => each !== tabbed);
  else if (tabbed && rulesOutBlanks(tabbed, spaced)) samples.pop();
  const best = bestOf(samples);
  return best === spaced && isList(spaced) ? sampleBy(WHOLE_LINES) : best;
}
