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
  /** Cells that stand for NaN. */
  missing: string[];
  /** The first two lines name and define the columns, and tabs separate them. */
  isRdb?: boolean;
}

/** A `garbled` cell was meant as a number, or as several: `1.234,5`, `12%`, `3 4`. */
type Kind = 'number' | 'empty' | 'garbled' | 'word';

/** Where two fit equally well, the earlier is taken. */
const DELIMITERS = [';', '|', ',', '\t', BLANKS];
const GARBLED =
  /^(?=.*\d)[-+($\x80-\xff]*[\d.,;|](?:[\d.,;|'%)$_ \t\x80-\xff]|[edED ,;|.][-+]?\d)*$/;
const RUN_TOGETHER = /^[-+]?\d*\.[\d.edED+-]*$|^\*{3,}$/;
const LONGEST_NUMBERS = 400;
/** Its comma cannot be one that groups thousands. */
const SURE_DECIMAL_COMMA = /^[-+]?(0,\d|\d{4,},\d|\d*,(\d{1,2}|\d{4,})(\D|$)|\d*,\d+[edED])/;

function isGarbled(cell: string): boolean {
  const start = cell.slice(0, LONGEST_NUMBERS);
  // Each character can then match in one way only, which keeps the search linear.
  return GARBLED.test(start.replace(/[edED ,;|.][-+]?(?=\d)/g, ',')) || RUN_TOGETHER.test(start);
}

export class Classifier {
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

function bestCandidate(lines: string[], classifier: Classifier): Candidate {
  const spaced = candidateFor(BLANKS, lines, classifier);
  const others = DELIMITERS.filter(
    (delimiter) => delimiter !== BLANKS && lines.some((line) => line.includes(delimiter)),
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
      ? bestCandidate(lines, classifier)
      : candidateFor(options.delimiter, lines, classifier);
  const { delimiter, rows } = candidate;
  if (rows.length === 0) return undefined;
  const isText = rows[0].cells.map((_, column) => {
    const kinds = rows.map((row) => row.kinds[column]);
    return countOf(kinds, 'word') > 2 * (countOf(kinds, 'number') + countOf(kinds, 'garbled'));
  });
  return { delimiter, point: options.point ?? decimalMarkOf(candidate), isText };
}

/**
 * What a line is, when no row has come before it. One that may be a damaged row is a `row`, so that it
 * is reported and not passed over.
 */
export function roleOf(cells: string[], { isText }: Layout, missing: string[]): 'row' | 'heading' {
  const classifier = new Classifier(missing);
  const kinds = cells.map((cell) => classifier.kindOf(cell));
  const isNumeric = kinds.map((kind) => kind === 'number' || kind === 'garbled');
  const numbers = isNumeric.filter(Boolean).length;
  if (!kinds.includes('word')) return 'row';
  if (numbers === 0 || (!isText[0] && /[:=]$/.test(cells[0]))) return 'heading';
  if (cells.length === isText.length) {
    const expected = isText.filter((each) => !each).length;
    const found = isText.filter((each, at) => !each && kinds[at] !== 'word').length;
    return found * 2 >= expected || (isNumeric[0] && !isText[0]) ? 'row' : 'heading';
  }
  const beginsAlike = isNumeric[0] !== isText[0];
  return numbers * 2 > cells.length || (beginsAlike && numbers * 2 === cells.length)
    ? 'row'
    : 'heading';
}
