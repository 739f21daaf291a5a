/** The grids of values that contours and surfaces are drawn from. */
import { between } from './drawing/contours.ts';
import { newDoubles } from './editing.ts';
import { refuse, type Grid } from './figure.ts';
import { extentOf } from './limits.ts';

/** Rows may leave out points of their grid, but scattered points are no grid. */
const LEAST_FILLED = 0.5;

function gridOf(x: Float64Array, y: Float64Array, z: Float64Array): Grid {
  if (x.length < 2 || y.length < 2) {
    refuse(`a grid needs at least 2 by 2 points, and this has ${x.length} by ${y.length}`);
  }
  return { x, y, z, extent: extentOf({ values: z }) };
}

const series = (count: number, valueAt: (at: number) => number): Float64Array =>
  newDoubles(count).map((_, at) => valueAt(at));

/** Pixels are numbered from 1, as they are in FITS. */
export function gridOfMatrix(z: Float64Array, columns: number): Grid {
  const [x, y] = [columns, z.length / columns || 0].map((count) => series(count, (at) => at + 1));
  return gridOf(x, y, z);
}

/** The rows may come in any order. */
export function gridOfRows(xs: Float64Array, ys: Float64Array, zs: Float64Array): Grid {
  const bad = xs.findIndex((value, at) => !Number.isFinite(value + ys[at]));
  if (bad >= 0) refuse(`row ${bad + 1} has no finite x and y`);
  const [x, y] = [xs, ys].map((values) => Float64Array.from(new Set(values)).sort());
  if (zs.length < LEAST_FILLED * x.length * y.length) {
    refuse(
      `the ${zs.length} rows are not a grid: they have ${x.length} values of x and ${y.length} of y`,
    );
  }
  const [columns, rows] = [x, y].map(
    (values) => new Map(Array.from(values, (value, at) => [value, at])),
  );
  const z = newDoubles(x.length * y.length).fill(NaN);
  zs.forEach((value, row) => {
    const at = rows.get(ys[row])! * x.length + columns.get(xs[row])!;
    if (!Number.isNaN(z[at])) refuse(`row ${row + 1} repeats the point (${xs[row]}, ${ys[row]})`);
    z[at] = value;
  });
  return gridOf(x, y, z);
}

/** Averages blocks of points, to leave at most `most` along a side. The edges stay where they were. */
export function thinned(grid: Grid, most: number): Grid {
  const [width, height] = [grid.x.length, grid.y.length];
  if (width <= most && height <= most) return grid;
  const [x, y] = [grid.x, grid.y].map((values) => respaced(values, Math.min(values.length, most)));
  const [sums, counts] = [newDoubles(x.length * y.length), newDoubles(x.length * y.length)];
  for (let row = 0; row < height; row++) {
    const start = Math.round((row * (y.length - 1)) / (height - 1)) * x.length;
    for (let column = 0; column < width; column++) {
      const value = grid.z[row * width + column];
      if (!Number.isFinite(value)) continue;
      const at = start + Math.round((column * (x.length - 1)) / (width - 1));
      sums[at] += value;
      counts[at]++;
    }
  }
  return { x, y, z: sums.map((sum, at) => sum / counts[at]), extent: grid.extent };
}

const respaced = (values: Float64Array, count: number): Float64Array =>
  series(count, (at) => between(values, (at * (values.length - 1)) / (count - 1)));

/** Interpolates between the points, to give at least `least` along a side. */
export function refined(grid: Grid, least: number): Grid {
  const [across, up] = [grid.x, grid.y].map(({ length }) =>
    Math.max(1, Math.ceil((least - 1) / (length - 1))),
  );
  if (across === 1 && up === 1) return grid;
  const [x, y] = [
    respaced(grid.x, (grid.x.length - 1) * across + 1),
    respaced(grid.y, (grid.y.length - 1) * up + 1),
  ];
  const width = grid.x.length;
  const z = series(x.length * y.length, (at) => {
    const [column, row] = [(at % x.length) / across, Math.floor(at / x.length) / up];
    const rows = [Math.floor(row), Math.ceil(row)].map((each) =>
      between(grid.z.subarray(each * width, (each + 1) * width), column),
    );
    return between(rows, row % 1);
  });
  return { x, y, z, extent: grid.extent };
}
