/**
 * Finding, from a text table's first lines, how its cells are separated and which hold text. A wrong
 * guess must end in an error and not in other numbers, so every row is checked against the result.
 */
import { BLANKS, Cells } from './cells.ts';
import { NumberScanner } from './numbers.ts';

export interface Layout {
  delimiter: string;
  /** The decimal mark. */
  point: string;
  /** For each column. */
  isText: boolean[];
}

/** What a script may say, so that nothing need be guessed. */
export interface TextOptions {
  delimiter?: string | undefined;
  point?: string | undefined;
  encoding?: string | undefined;
  /** Cells that stand for NaN. */
  missing: string[];
  /** The first two lines name and define the columns, and tabs separate them. */
  isRdb?: boolean;
}

/** A `garbled` cell was meant as a number, or as several: `1.234,5`, `12%`, `3 4`. */
type Kind = 'number' | 'empty' | 'garbled' | 'word';

/** Where two fit equally well, the earlier is taken. Blanks come after these. */
const DELIMITERS = [';', '|', ',', '\t'];
/** It may start with a bracket, a sign, or the symbol of the dollar, the pound, the yen or the euro. */
const GARBLED =
  /^(?=.*\d)(?:[-+($]|\xc2?[\xa3\xa5]|\xe2\x82\xac|\xe2\x88\x92)* ?[\d.,;|][\d.,;|'%)$_ \t\x80-\xff]*-?$/;
const RUN_TOGETHER = /^[-+]?\d*\.[\d.edED+-]*$|^\*{3,}$/;
export const MARKS_MISSING = /^(n\/?a|null|none|indef|\?|#.*)$/i;
const LONGEST_NUMBERS = 400;
/** Its comma cannot be one that groups thousands. */
const SURE_DECIMAL_COMMA = /^[-+]?(0,\d|\d{4,},\d|\d*,(\d{1,2}|\d{4,})(\D|$)|\d*,\d+[edED])/;

function isGarbled(cell: string): boolean {
  const start = cell.slice(0, LONGEST_NUMBERS);
  const withoutInnerSigns = start.replace(/[edED \t,;|][-+]?(?=\d)/g, ',');
  return GARBLED.test(withoutInnerSigns) || RUN_TOGETHER.test(start);
}

class Classifier {
  private readonly scanners = [new NumberScanner('.'), new NumberScanner(',')];

  constructor(private readonly missing: string[]) {}

  kindOf(cell: string): Kind {
    if (cell === '' || this.missing.includes(cell)) return 'empty';
    if (this.scanners.some((scanner) => scanner.scan(cell))) return 'number';
    return isGarbled(cell) ? 'garbled' : 'word';
  }
}

interface Candidate {
  delimiter: string;
  /** The lines that have the commonest number of cells. */
  rows: { cells: string[]; kinds: Kind[] }[];
  /** How many of them have a number, and nothing garbled. */
  sound: number;
}

const countOf = (kinds: Kind[], kind: Kind): number => kinds.filter((each) => each === kind).length;

function candidateFor(delimiter: string, lines: string[], classifier: Classifier): Candidate {
  const splitter = new Cells(delimiter);
  const groups = new Map<number, Candidate & { weight: number }>();
  let best = { delimiter, rows: [] as Candidate['rows'], sound: 0, weight: 0 };
  for (const line of lines) {
    const cells = splitter.of(line);
    const kinds = cells.map((cell) => classifier.kindOf(cell));
    const [numbers, garbled] = [countOf(kinds, 'number'), countOf(kinds, 'garbled')];
    if (numbers + garbled === 0) continue;
    const group = groups.get(cells.length) ?? { delimiter, rows: [], sound: 0, weight: 0 };
    groups.set(cells.length, group);
    group.rows.push({ cells, kinds });
    group.sound += Number(garbled === 0);
    // A title may have a number in it, but counts for little beside a row of them.
    group.weight += (numbers + garbled) ** 2 / cells.length;
    if (group.weight >= best.weight) best = group;
  }
  return best;
}

const has = ({ rows }: Candidate, kind: Kind): boolean =>
  rows.some(({ kinds }) => kinds.includes(kind));

function bestCandidate(lines: string[], classifier: Classifier, point?: string): Candidate {
  const spaced = candidateFor(BLANKS, lines, classifier);
  const others = DELIMITERS.filter(
    (delimiter) => delimiter !== point && lines.some((line) => line.includes(delimiter)),
  )
    .map((delimiter) => candidateFor(delimiter, lines, classifier))
    .filter(({ rows }) => rows.length > 0 && rows[0].cells.length > 1);
  // Several tabs in a row may only be there to line the numbers up.
  const alignsOnly = (each: Candidate): boolean =>
    each.delimiter === '\t' && each.sound <= spaced.sound && has(each, 'empty');
  return [...others.filter((each) => !alignsOnly(each) || has(spaced, 'word')), spaced].reduce(
    (best, each) => (each.sound > best.sound ? each : best),
  );
}

function decimalMarkOf({ delimiter, rows }: Candidate): string {
  const numbers = rows.flatMap(({ cells, kinds }) =>
    cells.filter((_, at) => kinds[at] === 'number'),
  );
  const isComma =
    numbers.some((cell) => SURE_DECIMAL_COMMA.test(cell)) &&
    !numbers.some((cell) => cell.includes('.'));
  // Between blanks, a stray comma is as likely to be a separator, so one row does not settle it.
  const isUsual = numbers.filter((cell) => cell.includes(',')).length * 2 >= rows.length;
  return isComma && (delimiter !== BLANKS || isUsual) ? ',' : '.';
}

/** Undefined if no line has a number. */
export function layoutOf(lines: string[], options: TextOptions): Layout | undefined {
  const classifier = new Classifier(options.missing);
  const candidate =
    options.delimiter === undefined
      ? bestCandidate(lines, classifier, options.point)
      : candidateFor(options.delimiter, lines, classifier);
  const { delimiter, rows } = candidate;
  if (rows.length === 0) return undefined;
  const isText = rows[0].cells.map((_, column) => {
    const kinds = rows.map((row) => row.kinds[column]);
    return countOf(kinds, 'word') > 2 * (countOf(kinds, 'number') + countOf(kinds, 'garbled'));
  });
  return { delimiter, point: options.point ?? decimalMarkOf(candidate), isText };
}

/** What a line is when no row has come before it. A `doubtful` one is a heading or a damaged row. */
export function roleOf(
  cells: string[],
  { isText }: Layout,
  missing: string[],
  followsNames: boolean,
): 'row' | 'doubtful' | 'names' | 'heading' {
  const classifier = new Classifier(missing);
  const kinds = cells.map((cell) => classifier.kindOf(cell));
  if (!kinds.includes('word')) return 'row';
  const isNumeric = kinds.map((kind) => kind === 'number' || kind === 'garbled');
  const numbers = isNumeric.filter(Boolean).length;
  if (!isText[0] && /[:=]$/.test(cells[0])) return 'heading';
  if (cells.length !== isText.length) {
    const beginsAlike = isNumeric[0] !== isText[0];
    return numbers * 2 + Number(beginsAlike) > cells.length ? 'doubtful' : 'heading';
  }
  const expected = kinds.flatMap((kind, at) => (isText[at] ? [] : { kind, cell: cells[at] }));
  const words = expected.filter(({ kind }) => kind === 'word');
  const found = expected.filter(({ kind }) => kind === 'number' || kind === 'garbled').length;
  // A title that a spreadsheet has padded with empty cells has no words where numbers belong, either.
  if (words.length === 0) return found > 0 || followsNames ? 'row' : 'heading';
  const isDamaged =
    found * 2 >= expected.length ||
    (isNumeric[0] && !isText[0]) ||
    words.every(({ cell }) => /^[-+.]?\d/.test(cell) || MARKS_MISSING.test(cell));
  if (isDamaged) return 'doubtful';
  return words.length === expected.length ? 'names' : 'heading';
}
