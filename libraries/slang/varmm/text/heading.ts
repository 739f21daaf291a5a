/**
 * Finding where a text table's titles, names and units end. A line that could be data is taken for
 * the first row, so that it is either read or named in an error.
 */
import { badData, counted } from '../faults.ts';
import { BLANKS } from './cells.ts';
import { DECLARATION } from './delimiter.ts';
import { isNumeric, isValue, type Kind } from './kinds.ts';
import type { Content } from './layout.ts';
import {
  filledWidthOf,
  hasUsualNames,
  hasValue,
  isProse,
  spansColumns,
  type Line,
  type Sample,
} from './sample.ts';
import { isUnit, isUsualName } from './vocabulary.ts';

type Role =
  | 'row'
  /** A row, unless a line that is surely the names comes after it. */
  | 'likely row'
  /** A row, unless any line of names comes after it. */
  | 'possible row'
  | 'names'
  | 'title';

export interface Heading {
  /** The number of the first row's line. */
  firstRow: number;
  names: string[] | undefined;
}

const isDatum = (kind: Kind): boolean => isValue(kind) || kind === 'placeholder';
const shapeOf = (cell: string): string => cell.replace(/\d+/g, '0');

class HeadingFinder {
  /** The columns in which a word is out of place. */
  private readonly valueColumns: number[];
  private readonly hasWords: boolean;

  constructor(
    private readonly sample: Sample,
    private readonly contents: Content[],
  ) {
    this.valueColumns = contents.flatMap((content, at) =>
      content === 'numbers' || content === 'codes' ? at : [],
    );
    this.hasWords = contents.includes('words');
  }

  find(): Heading {
    const { lines } = this.sample;
    let names = this.namesAbove();
    let doubt: { line: Line; isWeak: boolean } | undefined;
    for (const [at, line] of lines.entries()) {
      if (DECLARATION.test(line.text) || this.isRule(line, names)) continue;
      if (names && !doubt && this.isUnits(line)) continue;
      const role = this.roleOf(line, lines[at + 1]);
      if (role === 'row') return this.ending(doubt?.line ?? line, names);
      if (role === 'names') {
        const isFirst = doubt ? doubt.isWeak : !names || this.isPartial(names);
        if (isFirst || this.supplants(line, lines[at + 1], names)) {
          [names, doubt] = [line, undefined];
          continue;
        }
      }
      const isHeading = role === 'title' || role === 'names';
      if (isHeading && (!names || this.hasNothingOfRow(line))) continue;
      const isWeak = role === 'possible row' && (!names || this.isPartial(names));
      doubt = { line: doubt?.line ?? line, isWeak: isWeak && (doubt?.isWeak ?? true) };
    }
    if (doubt) return this.ending(doubt.line, names);
    return badData(`line ${lines.at(-1)!.number} is a heading, and no row comes after it`);
  }

  private ending(first: Line, names: Line | undefined): Heading {
    if (!names) this.checkHeaderAbove(first);
    return { firstRow: first.number, names: (names ?? this.namesInRemarks())?.cells };
  }

  /** A header that has the rows' delimiter decides how many columns there are. */
  private checkHeaderAbove(first: Line): void {
    const { delimiter, lines, width } = this.sample;
    const line = lines.findLast(
      (each) => each.number < first.number && !this.isRule(each) && !this.isUnits(each),
    );
    if (!line || delimiter === BLANKS || hasValue(line) || isProse(line, this.sample)) return;
    const count = line.cells.filter(Boolean).length;
    if (count < 2 || count === width || (first.followsBlank && !hasUsualNames(line))) return;
    badData(
      `line ${first.number} has ${counted(first.cells.length, 'column')}, but line ${line.number} ` +
        `names ${count}; if that is a title, start it with # or skip it with nskip`,
    );
  }

  /** Names that are in a comment or were skipped. With them, the next line is not the names. */
  private namesAbove(): Line | undefined {
    const { sample } = this;
    return sample.above.findLast((line) => {
      if (hasValue(line) || !spansColumns(line, sample) || this.isUnits(line)) return false;
      if (hasUsualNames(line)) return true;
      const isSeparated = sample.delimiter !== BLANKS && filledWidthOf(line) > 1;
      return isSeparated && !line.isComment && !isProse(line, sample) && !this.isRule(line);
    });
  }

  /** Any line just above that has a cell for each column may do for other names. */
  private namesInRemarks(): Line | undefined {
    const candidates = this.sample.above
      .slice(-3)
      .filter(({ cells }) => cells.length === this.sample.width)
      .filter(({ cells }) => !cells.every((cell) => /^(\W|\d*[NS]$|$)/.test(cell)));
    return candidates.findLast(({ isComment }) => !isComment) ?? candidates.at(-1);
  }

  /** One or two dashes stand for a value that is lacking, and in one column so may three. */
  private isRule({ text, cells, kinds }: Line, names?: Line): boolean {
    if (!/^[-=_~+:|,;\s]*$/.test(text) || kinds.every((kind) => kind === 'empty')) return false;
    const isNarrow = this.sample.width === 1 && (names?.cells[0].length ?? 4) > 3;
    return cells.some((cell) => cell.length > (isNarrow ? 3 : 2));
  }

  private isUnits({ text, cells, kinds }: Line): boolean {
    if (kinds.some(isValue)) return false;
    if (/^\d*[NS](\t\d*[NS])+$/.test(text)) return true;
    if (/^\s*([([](?=[^()[\]]*[a-z])[^()[\]]*[)\]]\s*)+$/i.test(text)) return true;
    const isAligned = cells.length === this.contents.length;
    // One letter among names is more likely a name.
    const fits = (cell: string, at: number): boolean =>
      isUnit(cell) && !(isAligned && this.contents[at] === 'words' && /^[a-z]\d*$/i.test(cell));
    return (
      this.valueColumns.length > 0 &&
      cells.some((cell, at) => fits(cell, at) && (!isAligned || this.valueColumns.includes(at))) &&
      cells.every((cell, at) => /^-*$/.test(cell) || fits(cell, at))
    );
  }

  /** A spreadsheet pads the lines above a table with empty cells. */
  private isPartial(line: Line): boolean {
    return filledWidthOf(line) < this.sample.filledWidth;
  }

  /** Only different words, where a row would have several values and no word. */
  private hasNothingOfRow({ cells, kinds }: Line): boolean {
    return (
      !this.hasWords &&
      this.valueColumns.length > 1 &&
      new Set(cells.filter(Boolean)).size > 1 &&
      !kinds.some(isDatum)
    );
  }

  /** Whether a line is so surely the names that what came before it was titles. */
  private supplants(line: Line, next: Line | undefined, names: Line | undefined): boolean {
    if (names && hasUsualNames(names) && !names.isComment) return line.cells.every(isUsualName);
    if (hasUsualNames(line) || this.hasNothingOfRow(line)) return true;
    if (next && this.isRule(next, line)) return true;
    const isSetOff = line.followsBlank && !next?.followsBlank;
    return isSetOff && this.sample.delimiter === BLANKS && !names?.isComment;
  }

  private roleOf(line: Line, next: Line | undefined): Role {
    const { cells, kinds } = line;
    if (kinds.every((kind) => kind === 'empty' || isNumeric(kind))) return 'row';
    if (this.valueColumns.length === 0) return this.roleAmongWords(line, next);
    if (kinds[0] === 'word' && (/^\D.*[:=]$/.test(cells[0]) || /^[:=]$/.test(cells[1]))) {
      return this.contents[0] === 'words' ? 'possible row' : 'title';
    }
    const spans = cells.length === this.sample.width || !hasValue(line);
    if (spans && spansColumns(line, this.sample)) return this.roleOfFullLine(line);
    return this.isRowOfOtherWidth(line, next) ? 'possible row' : 'title';
  }

  /** In a table of only words, any line could be a row. */
  private roleAmongWords(line: Line, next: Line | undefined): Role {
    const { sample } = this;
    if (!spansColumns(line, sample)) return next?.followsBlank ? 'title' : 'possible row';
    if (next && this.isRule(next, line) && next.cells.every((cell) => cell.length > 1)) {
      return 'names';
    }
    const isAnother = (row: Line): boolean => row.number > line.number && hasUsualNames(row);
    if (hasUsualNames(line) && !sample.rows.some(isAnother)) return 'names';
    return filledWidthOf(line) === 1 && this.isPartial(line) ? 'likely row' : 'row';
  }

  private roleOfFullLine(line: Line): Role {
    const { cells, kinds } = line;
    const { valueColumns, contents } = this;
    if (filledWidthOf(line) === 1 && this.isPartial(line) && kinds[0] === 'word') {
      if (contents[0] !== 'words') return 'title';
      return valueColumns.length > 1 || cells[0].includes(' ') ? 'possible row' : 'likely row';
    }
    const words = valueColumns.filter((at) => kinds[at] === 'word');
    const isNames =
      !valueColumns.some((at) => isDatum(kinds[at])) &&
      words.some((at) => !/^[-+.]?\d/.test(cells[at])) &&
      !this.isNumberedLikeRows(line);
    if (isNames) return 'names';
    const isWhole = words.length === 0 && valueColumns.every((at) => kinds[at] === 'number');
    return isWhole || kinds[0] !== 'word' ? 'row' : 'likely row';
  }

  /** `M31` above `M87` is another of the same. */
  private isNumberedLikeRows({ cells, number }: Line): boolean {
    return cells.some(
      (cell, at) =>
        this.contents[at] === 'words' &&
        /\d/.test(cell) &&
        this.sample.rows.some(
          (row) => row.number > number && shapeOf(row.cells[at]) === shapeOf(cell),
        ),
    );
  }

  private isRowOfOtherWidth({ kinds }: Line, next: Line | undefined): boolean {
    const { contents, valueColumns } = this;
    // A date in a title says nothing, unless the rows have such things.
    const counts = (kind: Kind): boolean =>
      isDatum(kind) && (kind !== 'coded' || this.hasWords || contents.includes('codes'));
    const beginsAlike = counts(kinds[0]) === (contents[0] !== 'words');
    if (kinds.filter(counts).length * 2 + Number(beginsAlike) > kinds.length) return true;
    // `Cyg X-1 3.5`: a cell of words that holds the delimiter moves the values after it.
    const [split, surplus] = [contents.indexOf('words'), kinds.length - contents.length];
    if (split < 0 || surplus < 0 || next?.followsBlank) return false;
    return valueColumns.every(
      (at) => isDatum(kinds[at]) || (at > split && isDatum(kinds[at + surplus])),
    );
  }
}

export const headingOf = (sample: Sample, contents: Content[]): Heading =>
  new HeadingFinder(sample, contents).find();
