/** Finding the rows that meet a condition. Only the columns that it names are read. */
import {
  FLOAT,
  INT,
  isExact,
  isFloating,
  NdArray,
  STRING,
  type Raw,
} from '../../../../runtime/slang/index.ts';
import { columnCalled, findColumn } from '../dataset.ts';
import { badRequest, quoted, unsupported } from '../faults.ts';
import {
  groupCalled,
  readColumns,
  rowAt,
  type FitsColumn,
  type FitsTable,
  type Selection,
} from '../fits/table.ts';
import { NumberScanner } from '../text/numbers.ts';
import type { Condition, Range } from './conditions.ts';

type Key = Raw | string;
type Test = (row: number) => boolean;
type Subject = Pick<FitsColumn, 'name' | 'type' | 'blank' | 'isLogical'> & { values: NdArray };

interface Interval {
  low: Key | undefined;
  high: Key | undefined;
  isClosed: boolean;
}

const isRowNumber = (name: string): boolean => name.toLowerCase() === '#row';

/** A bound, as the column would hold it, so that `0.1` finds a Float_Type 0.1. */
function keyOf(text: string, { name, type, isLogical }: Omit<Subject, 'values'>): Key {
  if (type === STRING) return text;
  if (isLogical && /^(t|true|f|false)$/i.test(text)) return Number(/^t/i.test(text));
  const scanner = new NumberScanner();
  if (!scanner.scan(text) || scanner.value !== scanner.value) {
    badRequest(`${name} is compared with ${quoted(text)}, which is not a number`);
  }
  if (type === FLOAT) return Math.fround(scanner.value);
  const isLong = !isFloating(type) && !isExact(scanner.value) && /^[-+]?\d+$/.test(text);
  return isLong ? BigInt(text) : scanner.value;
}

/** A range of reals leaves out its upper end. Any other has both. */
function intervalOf(range: Range, subject: Omit<Subject, 'values'>): Interval {
  const texts = 'only' in range ? [range.only, range.only] : [range.low, range.high];
  const [low, high] = texts.map((text) => (text === undefined ? text : keyOf(text, subject)));
  if (low !== undefined && high !== undefined && low > high) {
    badRequest(`the range ${texts.join(':')} of ${subject.name} ends before it starts`);
  }
  return { low, high, isClosed: low === high || !isFloating(subject.type) };
}

const reaches = ({ high, isClosed }: Interval, key: Key): boolean =>
  high === undefined || (isClosed ? key <= high : key < high);

/** A binary search, since there may be thousands of good time intervals. */
function membership(intervals: Interval[]): (key: Key) => boolean {
  const sorted = intervals.toSorted(({ low: a }, { low: b }) =>
    a === b ? 0 : a === undefined || (b !== undefined && a < b) ? -1 : 1,
  );
  // Of the intervals up to each, the one that ends last.
  const longest: Interval[] = [];
  for (const each of sorted) {
    const last = longest.at(-1);
    longest.push(last && (last.high === undefined || reaches(last, each.high!)) ? last : each);
  }
  return (key) => {
    let [start, end] = [0, sorted.length];
    while (start < end) {
      const middle = (start + end) >> 1;
      const { low } = sorted[middle];
      if (low === undefined || low <= key) start = middle + 1;
      else end = middle;
    }
    return start > 0 && reaches(longest[start - 1], key);
  };
}

const COMPARISONS: Record<string, (key: Key, bound: Key) => boolean> = {
  '<': (key, bound) => key < bound,
  '<=': (key, bound) => key <= bound,
  '>': (key, bound) => key > bound,
  '>=': (key, bound) => key >= bound,
};

/** A null is in no range, and is not outside one either. */
function whereKnown({ values: { data }, blank }: Subject, holds: (key: Key) => boolean): Test {
  return (row) => {
    const key = data[row] as Key;
    return key === key && key !== blank && holds(key);
  };
}

/** A column's name stands for itself, and a group's for its columns. */
export function columnsCalled(table: FitsTable, name: string): FitsColumn[] {
  const group = findColumn(table.columns, name) ? undefined : groupCalled(table.block.header, name);
  return (group ?? [name]).map((each) => columnCalled(table.columns, each));
}

export function checkScalar(column: FitsColumn, mayBeText: boolean): FitsColumn {
  const { name, shape, type } = column;
  if (shape.length > 0) badRequest(`${name} has several values in a row, and one is needed`);
  if (type.rank || (mayBeText && type === STRING)) return column;
  return badRequest(`${name} holds ${type.name}, and real numbers are needed`);
}

class Tester {
  private readonly loaded = new Map<FitsColumn, NdArray>();

  constructor(
    private readonly table: FitsTable,
    private readonly selection: Selection,
  ) {}

  testOf(condition: Condition): Test {
    switch (condition.kind) {
      case 'all':
      case 'any': {
        const tests = condition.parts.map((part) => this.testOf(part));
        const decides = condition.kind === 'any';
        if (tests.length === 1) return tests[0];
        return (row) => {
          for (let at = 0; at < tests.length; at++) if (tests[at](row) === decides) return decides;
          return !decides;
        };
      }
      case 'not': {
        const test = this.testOf(condition.part);
        return (row) => !test(row);
      }
      case 'comparison': {
        const subject = this.subjectCalled(condition.column);
        const [holds, bound] = [COMPARISONS[condition.operator], keyOf(condition.bound, subject)];
        return whereKnown(subject, (key) => holds(key, bound));
      }
      case 'ranges': {
        const { column: name, ranges, isNegated } = condition;
        const column = findColumn(this.table.columns, name);
        if (column?.isBits) return this.bitsTest(column, ranges, isNegated);
        const subject = this.subjectCalled(name);
        const includes = membership(ranges.map((range) => intervalOf(range, subject)));
        return whereKnown(subject, (key) => includes(key) !== isNegated);
      }
      case 'region': {
        const pair = condition.columns.flatMap((name) => columnsCalled(this.table, name));
        if (pair.length !== 2) badRequest('a region needs two columns, as in (x,y)=circle(1,2,3)');
        const [xs, ys] = pair.map((column) => this.load(checkScalar(column, false)).data);
        return (row) => {
          const [x, y] = [Number(xs[row]), Number(ys[row])];
          const isKnown = x === x && y === y && x !== pair[0].blank && y !== pair[1].blank;
          return isKnown && condition.region(x, y);
        };
      }
    }
  }

  private load(column: FitsColumn): NdArray {
    const values = this.loaded.get(column) ?? readColumns(this.table, [column], this.selection)[0];
    this.loaded.set(column, values);
    return values;
  }

  private subjectCalled(name: string): Subject {
    if (isRowNumber(name)) {
      const numbers = new Int32Array(this.selection.count).map((_, row) => row + 1);
      return { name, type: INT, values: new NdArray(INT, numbers) };
    }
    const column = checkScalar(columnCalled(this.table.columns, name), true);
    return { ...column, values: this.load(column) };
  }

  private bitsTest(column: FitsColumn, [range, ...others]: Range[], isNegated: boolean): Test {
    if (others.length > 0 || !(range && 'only' in range && /^0+$/.test(range.only))) {
      unsupported(`${column.name} is a column of bits, which can be compared only with 0`);
    }
    const { data } = this.load(column);
    const width = column.shape[0] ?? 1;
    return (row) => {
      for (let at = row * width; at < (row + 1) * width; at++) if (data[at]) return isNegated;
      return !isNegated;
    };
  }
}

/** `#row` counts the rows of `selection`. */
export function selectRows(
  table: FitsTable,
  selection: Selection,
  condition: Condition,
): Selection {
  const test = new Tester(table, selection).testOf(condition);
  const list = new Int32Array(selection.count);
  let count = 0;
  for (let index = 0; index < list.length; index++) {
    if (test(index)) list[count++] = rowAt(selection, index);
  }
  return { first: 0, count, list: list.subarray(0, count) };
}
