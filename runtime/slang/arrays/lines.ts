/**
 * `a[[2:9:3]]`, `a[3, *]` and `a[*, 0]` for a fused loop, which reads or writes the elements where they are.
 */
import { NdArray } from './arrays.ts';
import type { Run } from './ranges.ts';
import { recycle, resultArray } from './recycling.ts';
import {
  checkIndex,
  positionsOf,
  runIn,
  selectPart,
  storeInArray,
  wrongSize,
} from './subscripts.ts';
import { INT, type NumberStore } from '../values/types.ts';
import type { Value } from '../values/values.ts';

/** Evenly spaced elements of a numeric array. */
export class Line {
  declare readonly data: NumberStore;
  declare readonly dims: number[];
  /** Where it is a copy, as of `a[[-2:1]]`, whose elements are not evenly spaced: what it is a copy of. */
  declare original?: { array: NdArray; indices: Value[] };

  constructor(
    readonly array: NdArray,
    readonly first: number,
    readonly step: number,
    readonly length: number,
  ) {
    this.data = array.numbers();
    this.dims = [length];
  }
}

function copiedLine(array: NdArray, indices: Value[]): Line {
  const copy = selectPart(array, indices);
  const line = new Line(copy, 0, 1, copy.length);
  line.original = { array, indices };
  return line;
}

function isInside({ first, step, count }: Run, size: number): boolean {
  const last = first + (count - 1) * step;
  return count === 0 || (first >= 0 && first < size && last >= 0 && last < size);
}

export function lineOf(range: Value, array: NdArray): Line {
  const run = runIn(range, array.length);
  if (!run || array.source || !isInside(run, array.length)) return copiedLine(array, [range]);
  return new Line(array, run.first, run.step, run.count);
}

export function rowOf(row: number, range: Value, array: NdArray): Line {
  const { rows, columns } = array;
  const run = columns > 0 && runIn(range, columns);
  if (!run || !isInside(run, columns)) return copiedLine(array, [row, range]);
  return new Line(array, checkIndex(row, rows) * columns + run.first, run.step, run.count);
}

export function columnOf(range: Value, column: number, array: NdArray): Line {
  const { rows, columns } = array;
  const run = rows > 0 && runIn(range, rows);
  if (!run || !isInside(run, rows)) return copiedLine(array, [range, column]);
  const first = run.first * columns + checkIndex(column, columns);
  return new Line(array, first, run.step * columns, run.count);
}

/** The positions that an index array stands for, which for `[2:]` and the like depend on the size. */
export function closedIndex(index: NdArray, size: number): NdArray {
  return index.openRange ? new NdArray(INT, positionsOf(index, size)) : index;
}

/** Whether writing `target` in order could change an element of `source` before it is read. */
export function clashes(target: Line, source: Line): boolean {
  const { first, step, length } = target;
  if (source.data !== target.data || (source.first === first && source.step === step)) return false;
  const distance = source.first - first;
  if (source.step !== step) return true;
  return distance % step === 0 && distance / step < 0 && distance / step > -length;
}

/** Where a loop is to put `count` elements for `target`. */
export function beginStore(target: Line, count: number, isUnsafe: boolean): Line {
  if (count !== target.length) wrongSize();
  if (!isUnsafe || target.original) return target;
  return new Line(resultArray(target.array.element, [count], count), 0, 1, count);
}

export function endStore(target: Line, filled: Line): void {
  const { original, data, first, step, length } = target;
  if (original) return storeInArray(original.array, original.indices, filled.array);
  if (filled === target) return;
  for (let at = 0; at < length; at++) data[first + at * step] = filled.data[at];
  recycle(filled.array);
}
