/** What a cell holds, judged by its text alone. */
import { NumberScanner } from './numbers.ts';

export type Kind =
  | 'number'
  | 'empty'
  /** Meant as a number, or as several: `1.234,5`, `12%`, `3 4`. */
  | 'garbled'
  /** A value that is read as text, and that no column is named: a date, an angle, `<0.5`. */
  | 'coded'
  /** It stands for a value that is lacking: `-`, `n/a`. */
  | 'placeholder'
  | 'word';

/** It may start with a bracket, a sign, or the symbol of the dollar, the pound, the yen or the euro. */
const GARBLED =
  /^(?=.*\d)(?:[-+($]|\xc2?[\xa3\xa5]|\xe2\x82\xac|\xe2\x88\x92)* ?[\d.,;|][\d.,;|'%)$_ \t\x80-\xff]*-?$/;
const RUN_TOGETHER = /^[-+]?\d*\.[\d.edED+-]*$|^\*{3,}$/;
const LONGEST_NUMBERS = 400;

const CODES = [
  // 2020-03-04T12:00:00Z, 04.03.2020, 4-Mar-20
  /^\d{1,4}([-./])(\d\d?|[a-z]{3})\1\d{1,4}([T ]\d\d?:[\d:.]+ ?([AP]M|Z|UTC?|[-+][\d:]+)?)?$/i,
  // 4 March 2020, Mar 4, 2020
  /^(\d\d?\.? )?(jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[a-z]*\.? (\d\d?,? )?\d{4}$/i,
  // 12:30, +22:00:52.1
  /^([-+]|\xe2\x88\x92)?\d{1,3}(:\d\d?){1,2}([.,]\d*)?( ?[AP]M)?$/i,
  // 05h34m31.9s, 22°00'52"
  /^([-+]|\xe2\x88\x92)?\d{1,3}([hd]|\xc2?\xb0) ?\d\d?[\d. ms'"\x80-\xff]*$/,
  // 05 34 31.9
  /^[-+]?\d{2,3} [0-5]\d [0-5]\d([.,]\d+)?$/,
  // <0.5, ≥3, ~2
  /^([<>~]=?|\xe2\x89[\x88\xa4\xa5]) ?[-+]?[.,]?\d[\d.,]*([eEdD][-+]?\d+)?$/,
];

const PLACEHOLDER_SIGN =
  /^(-+|\.+|\?+|\*\*?|\xe2\x80[\x93\x94\xa6]|[\x85\x96\x97]|#\S+[!?]|NA|na)$/;
const PLACEHOLDER_WORD =
  /^(#?n\/a|n\.[ad]\.?|null|nil|none|indef|missing|unknown|undefined|undetected|tbd)$/i;

export const isPlaceholder = (cell: string): boolean =>
  PLACEHOLDER_SIGN.test(cell) || PLACEHOLDER_WORD.test(cell);

export const isNumeric = (kind: Kind): boolean => kind === 'number' || kind === 'garbled';
export const isValue = (kind: Kind): boolean => isNumeric(kind) || kind === 'coded';

function isGarbled(cell: string): boolean {
  const withoutInnerSigns = cell.replace(/[edED \t,;|][-+]?(?=\d)/g, ',');
  return GARBLED.test(withoutInnerSigns) || RUN_TOGETHER.test(cell);
}

export class Classifier {
  private readonly scanners = [new NumberScanner('.'), new NumberScanner(',')];

  constructor(private readonly missing: string[]) {}

  kindOf(cell: string): Kind {
    if (cell === '' || this.missing.includes(cell)) return 'empty';
    if (this.scanners.some((scanner) => scanner.scan(cell))) return 'number';
    const start = cell.slice(0, LONGEST_NUMBERS);
    if (isPlaceholder(start)) return 'placeholder';
    if (CODES.some((code) => code.test(start))) return 'coded';
    return isGarbled(start) ? 'garbled' : 'word';
  }
}
