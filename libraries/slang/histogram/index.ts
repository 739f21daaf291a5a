/** Histograms. A grid has the lower edge of each bin, and the last bin has no upper edge. */
import {
  ARRAY,
  areSameShape,
  asArray,
  asCallable,
  asDouble,
  callForValue,
  coerceArray,
  DOUBLE,
  INT,
  INVALID_PARAMETER,
  NdArray,
  newArray,
  raise,
  Reference,
  select,
  sumOf,
  UINT,
  type Value,
} from '../../../runtime/slang/index.ts';
import { assignIfWanted, counted, doublesOf } from '../conventions.ts';

const OUTSIDE = -1;

function gridOf(value: Value): Float64Array {
  const edges = doublesOf(value);
  for (let at = 0; at < edges.length; at++) {
    if (!(edges[at] >= edges[at > 0 ? at - 1 : 0])) {
      raise(INVALID_PARAMETER, 'Invalid grid: Expecting one in increasing order');
    }
  }
  return edges;
}

/** The last edge that is not above the point, or else the first. */
function search(edges: Float64Array, point: number): number {
  let low = 0;
  let high = edges.length;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (point < edges[middle]) high = middle;
    else low = middle;
  }
  return low;
}

/** Most grids are even, so the bin that an even one would have is tried first. */
function binsOf(points: Float64Array, edges: Float64Array): Float64Array {
  const bins = newArray(INT, [points.length]).numbers();
  const last = edges.length - 1;
  const first = last < 0 ? NaN : edges[0];
  const end = edges[last];
  const scale = last / (end - first);
  for (let at = 0; at < points.length; at++) {
    const point = points[at];
    if (!(point >= first)) bins[at] = OUTSIDE;
    else if (point >= end) bins[at] = last;
    else {
      const guess = ((point - first) * scale) | 0;
      bins[at] = point >= edges[guess] && point < edges[guess + 1] ? guess : search(edges, point);
    }
  }
  return bins;
}

/** Where each point falls, counted in row-major order. */
interface Placement {
  dims: number[];
  cells: Float64Array;
}

/** The operands are the points along each axis, and then the grid of each. */
function place(operands: Value[]): Placement {
  const grids = operands.slice(operands.length / 2).map(gridOf);
  const [cells, columns] = grids.map((edges, axis) => binsOf(doublesOf(operands[axis]), edges));
  if (columns) {
    if (columns.length !== cells.length) {
      raise(INVALID_PARAMETER, 'hist2d: x and y points arrays must match in size');
    }
    for (let at = 0; at < cells.length; at++) {
      const isInside = cells[at] !== OUTSIDE && columns[at] !== OUTSIDE;
      cells[at] = isInside ? cells[at] * grids[1].length + columns[at] : OUTSIDE;
    }
  }
  return { dims: grids.map(({ length }) => length), cells };
}

function tally({ dims, cells }: Placement, histogram = newArray(UINT, dims)): NdArray {
  const counts = histogram.numbers();
  for (let at = 0; at < cells.length; at++) if (cells[at] !== OUTSIDE) counts[cells[at]]++;
  return histogram;
}

/** For each bin, the indices of its points. */
function membersOf(placement: Placement): NdArray {
  const { dims, cells } = placement;
  const unfilled = tally(placement).numbers();
  const members: NdArray[] = [];
  for (let at = 0; at < unfilled.length; at++) members.push(newArray(INT, [unfilled[at]]));
  for (let at = cells.length - 1; at >= 0; at--) {
    if (cells[at] !== OUTSIDE) members[cells[at]].data[--unfilled[cells[at]]] = at;
  }
  return new NdArray(ARRAY, members, dims);
}

function histogram(values: Value[], axes: number, usage: string): NdArray {
  const last = values[values.length - 1];
  const hasTarget = values.length > 2 * axes && (last === null || last instanceof Reference);
  const operands = counted(hasTarget ? values.slice(0, -1) : values, 2 * axes, 2 * axes + 1, usage);
  const given = operands.length > 2 * axes ? operands.shift()! : null;
  const placement = place(operands);
  const start = given === null ? undefined : coerceArray(asArray(given), UINT);
  if (start && !areSameShape(start.dims, placement.dims)) {
    raise(INVALID_PARAMETER, `Input histogram array is not ${axes}d or does not match grid`);
  }
  if (hasTarget && last !== null) assignIfWanted(last, membersOf(placement));
  return tally(placement, start);
}

export const lineHistogram = (values: Value[]): NdArray =>
  histogram(values, 1, 'h = hist1d ([h,] points, bins [,&reverse-indices])');
export const planeHistogram = (values: Value[]): NdArray =>
  histogram(values, 2, 'h = hist2d ([h,] xpnts, ypnts, xbins, ybins [,&reverse-indices])');

function weighted(values: Value[], axes: number, usage: string): NdArray {
  const required = 2 * axes + 1;
  const [target, combiner = null] = counted(values, required, required + 2, usage).slice(required);
  const members = membersOf(place(values.slice(0, required).filter((_, at) => at !== axes)));
  const result = newArray(DOUBLE, members.dims);
  for (let at = 0; at < result.length; at++) {
    const weights = asArray(select(values[axes], [members.data[at] as NdArray]));
    result.data[at] = asDouble(
      combiner === null ? sumOf(weights) : callForValue(asCallable(combiner), [weights]),
    );
  }
  assignIfWanted(target, members);
  return result;
}

export const weightedLineHistogram = (values: Value[]): NdArray =>
  weighted(values, 1, 'h = whist1d (pnts, weights, grid [,&rev [,&func]])');
export const weightedPlaneHistogram = (values: Value[]): NdArray =>
  weighted(values, 2, 'h = whist2d (xpnts, ypnts, weights, xgrid, ygrid [,&rev [,&func]])');

export function findBins(values: Value[]): Value {
  const [subject, grid] = counted(values, 2, 2, 'i = hist_bsearch (x, a)');
  const edges = doublesOf(grid);
  if (!(subject instanceof NdArray)) return search(edges, asDouble(subject));
  const [points, bins] = [doublesOf(subject), newArray(INT, subject.dims)];
  for (let at = 0; at < points.length; at++) bins.data[at] = search(edges, points[at]);
  return bins;
}

/** Tells `move` of each stretch that an old bin shares with a new one. What overflowed still does. */
function forEachOverlap(
  edges: Float64Array,
  oldEdges: Float64Array,
  move: (from: number, to: number, overlap: number, width: number) => void,
): void {
  const [last, oldLast] = [edges.length - 1, oldEdges.length - 1];
  if (last < 0 || oldLast < 0) return;
  for (let from = 0, to = 0; from < oldLast; from++) {
    const [low, high] = [oldEdges[from], oldEdges[from + 1]];
    while (to < last && edges[to + 1] <= low) to++;
    if (low === high && low >= edges[to]) move(from, to, 1, 1);
    for (let bin = to; low < high && bin <= last && edges[bin] < high; bin++) {
      const end = bin < last ? Math.min(high, edges[bin + 1]) : high;
      move(from, bin, end - Math.max(low, edges[bin]), high - low);
    }
  }
  move(oldLast, last, 1, 1);
}

/** Gives one axis a new grid. */
function rebinned(old: NdArray, axis: number, grid: Value, oldGrid: Value): NdArray {
  const [edges, oldEdges, counts] = [gridOf(grid), gridOf(oldGrid), doublesOf(old)];
  if (old.dims[axis] !== oldEdges.length) raise(INVALID_PARAMETER, 'Arrays do not match in size');
  const dims = old.dims.map((size, at) => (at === axis ? edges.length : size));
  const result = newArray(DOUBLE, dims);
  const [sums, lines] = [result.numbers(), dims[1 - axis] ?? 1];
  forEachOverlap(edges, oldEdges, (from, to, overlap, width) => {
    for (let line = 0; line < lines; line++) {
      const count = counts[axis === 0 ? from * lines + line : line * oldEdges.length + from];
      sums[axis === 0 ? to * lines + line : line * edges.length + to] += (count / width) * overlap;
    }
  });
  return result;
}

export function rebinLine(values: Value[]): NdArray {
  const usage = 'h_new = hist1d_rebin (new_grid, old_grid, h_old)';
  const [grid, oldGrid, old] = counted(values, 3, 3, usage);
  return rebinned(new NdArray(DOUBLE, doublesOf(old)), 0, grid, oldGrid);
}

export function rebinPlane(values: Value[]): NdArray {
  const usage = 'h_new = hist2d_rebin (new_xgrid, new_ygrid, old_xgrid, old_ygrid, h_old)';
  const [rows, columns, oldRows, oldColumns, given] = counted(values, 5, 5, usage);
  const old = asArray(given);
  if (old.dims.length !== 2) raise(INVALID_PARAMETER, 'Expecting a 2-d histogram');
  return rebinned(rebinned(old, 1, columns, oldColumns), 0, rows, oldRows);
}
