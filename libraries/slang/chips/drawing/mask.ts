import { cover, scaled } from './coverage.ts';
import { DENSITY, type Box, type MaskMark, type Polyline } from './scene.ts';

const EVERYWHERE: Box = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity };

/** The runs of pixels that a shape around the origin covers: row, first column, column after the last. */
function runsOf(shape: Polyline[]): number[][] {
  const runs: number[][] = [];
  // The nudge keeps an edge that halves a pixel from counting on both sides of a line.
  const polygons = scaled(shape, DENSITY).map((line) => line.map((value) => value + 0.49));
  cover(polygons, EVERYWHERE, (x, y, amount) => {
    if (amount < 0.5) return;
    const last = runs.at(-1);
    if (last?.[0] === y && last[2] === x) last[2]++;
    else runs.push([y, x, x + 1]);
  });
  return runs.length > 0 ? runs : [[0, 0, 1]];
}

/**
 * The pixels that a pen has visited, for a curve with too many marks to list. Its size, and that of
 * the file, depends on the pane and not on the data.
 */
export class Mask {
  private readonly left: number;
  private readonly top: number;
  private readonly columns: number;
  private readonly rows: number;
  private readonly visited: Uint8Array;
  /** For upright lines: how many start at each pixel, less how many have ended above it. */
  private starts: Int32Array | undefined = undefined;

  constructor(box: Box) {
    this.left = Math.floor(box.left);
    this.top = Math.floor(box.top);
    this.columns = (Math.ceil(box.right) - this.left + 1) * DENSITY;
    this.rows = (Math.ceil(box.bottom) - this.top + 1) * DENSITY;
    this.visited = new Uint8Array(this.columns * this.rows);
  }

  private indexOf(x: number, y: number): number {
    return (((y - this.top) * DENSITY) | 0) * this.columns + (((x - this.left) * DENSITY) | 0);
  }

  /** The point must be in the box. Gives whether its pixel is a new one. */
  point(x: number, y: number): boolean {
    const at = this.indexOf(x, y);
    const isNew = this.visited[at] === 0;
    this.visited[at] = 1;
    return isNew;
  }

  /** Both ends must be in the box. */
  segment(x1: number, y1: number, x2: number, y2: number): void {
    const { visited, columns } = this;
    const from = this.indexOf(x1, y1);
    const to = this.indexOf(x2, y2);
    if (y1 === y2) visited.fill(1, Math.min(from, to), Math.max(from, to) + 1);
    else if (x1 === x2) {
      this.starts ??= new Int32Array(visited.length + columns);
      this.starts[Math.min(from, to)]++;
      this.starts[Math.max(from, to) + columns]--;
    } else {
      const steps = Math.ceil(Math.max(Math.abs(x2 - x1), Math.abs(y2 - y1)) * DENSITY);
      const dx = ((x2 - x1) * DENSITY) / steps;
      const dy = ((y2 - y1) * DENSITY) / steps;
      let x = (x1 - this.left) * DENSITY;
      let y = (y1 - this.top) * DENSITY;
      for (let step = 0; step <= steps; step++, x += dx, y += dy) {
        visited[(y | 0) * columns + (x | 0)] = 1;
      }
    }
  }

  /** Puts a copy of some polygons on each pixel that was visited. */
  stamp(shape: Polyline[], color: number): MaskMark {
    const { left, top, columns, rows, visited, starts } = this;
    for (let at = 0; starts && at < visited.length; at++) {
      if (starts[at] > 0) visited[at] = 1;
      starts[at + columns] += starts[at];
    }
    const runs = runsOf(shape);
    const changes = new Int32Array((columns + 1) * rows);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        if (visited[row * columns + column] === 0) continue;
        const first = column;
        while (column + 1 < columns && visited[row * columns + column + 1]) column++;
        for (const run of runs) {
          if (row + run[0] < 0 || row + run[0] >= rows) continue;
          const start = (row + run[0]) * (columns + 1);
          changes[start + Math.max(0, Math.min(first + run[1], columns))]++;
          changes[start + Math.max(0, Math.min(column + run[2], columns))]--;
        }
      }
    }
    const stride = Math.ceil(columns / 8);
    const bits = new Uint8Array(stride * rows);
    for (let row = 0; row < rows; row++) {
      for (let column = 0, depth = 0; column < columns; column++) {
        depth += changes[row * (columns + 1) + column];
        if (depth > 0) bits[row * stride + (column >> 3)] |= 128 >> (column & 7);
      }
    }
    return { kind: 'mask', left, top, columns, rows, bits, color };
  }
}
