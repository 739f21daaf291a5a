import type { Box, Polyline } from './scene.ts';

const COLUMNS_PER_PIXEL = 2;
/** Beyond this, a coordinate is as good as infinite, and differences of them stay finite. */
const FARTHEST = 1e12;

const bounded = (value: number): number => Math.max(-FARTHEST, Math.min(value, FARTHEST));

/**
 * A pen that keeps only what can be seen. It cuts lines at a box, and of each run of points in one
 * narrow column it keeps the first, the two extremes and the last. So no spike is lost, and a curve
 * whose x ascends has a few thousand points at most.
 */
export class Tracer {
  private readonly lines: Polyline[] = [];
  private line: Polyline | undefined = undefined;
  private x = 0;
  private y = 0;
  private column = NaN;
  /** The highest, lowest and last points of the run, and where in it each came. */
  private readonly run = new Float64Array(9);
  private count = 0;

  constructor(private readonly box: Box) {}

  moveTo(x: number, y: number): void {
    this.lift();
    this.x = bounded(x);
    this.y = bounded(y);
  }

  lineTo(toX: number, toY: number): void {
    const { x, y, box } = this;
    const dx = (this.x = bounded(toX)) - x;
    const dy = (this.y = bounded(toY)) - y;
    // Liang and Barsky's clipping: the part from `enter` to `leave` is inside.
    let [enter, leave] = [0, 1];
    if (dx !== 0) {
      enter = Math.max(enter, ((dx > 0 ? box.left : box.right) - x) / dx);
      leave = Math.min(leave, ((dx > 0 ? box.right : box.left) - x) / dx);
    } else if (x < box.left || x > box.right) leave = -1;
    if (dy !== 0) {
      enter = Math.max(enter, ((dy > 0 ? box.top : box.bottom) - y) / dy);
      leave = Math.min(leave, ((dy > 0 ? box.bottom : box.top) - y) / dy);
    } else if (y < box.top || y > box.bottom) leave = -1;
    if (!(enter <= leave)) return this.lift();
    if (!this.line) this.add(x + enter * dx, y + enter * dy);
    if (leave === 1) return this.add(this.x, this.y);
    this.add(x + leave * dx, y + leave * dy);
    this.lift();
  }

  /** d3's curves call this for a line of one point, which draws nothing. */
  closePath(): void {}

  finish(): Polyline[] {
    this.lift();
    return this.lines;
  }

  private add(x: number, y: number): void {
    const { run } = this;
    const column = Math.floor(x * COLUMNS_PER_PIXEL);
    if (column !== this.column) {
      this.endRun();
      this.column = column;
      (this.line ??= []).push(x, y);
      return;
    }
    const isFirst = this.count++ === 0;
    if (isFirst || y < run[1]) this.note(0, x, y);
    if (isFirst || y > run[4]) this.note(3, x, y);
    this.note(6, x, y);
  }

  private note(at: number, x: number, y: number): void {
    this.run[at] = x;
    this.run[at + 1] = y;
    this.run[at + 2] = this.count;
  }

  private endRun(): void {
    if (this.count === 0) return;
    const { run } = this;
    let previous = 0;
    for (const at of run[2] < run[5] ? [0, 3, 6] : [3, 0, 6]) {
      if (run[at + 2] !== previous) this.line!.push(run[at], run[at + 1]);
      previous = run[at + 2];
    }
    this.count = 0;
  }

  private lift(): void {
    if (!this.line) return;
    this.endRun();
    this.lines.push(this.line);
    this.line = undefined;
    this.column = NaN;
  }
}

/** The parts of some lines that are inside a box. */
export function clipped(lines: Polyline[], box: Box): Polyline[] {
  const tracer = new Tracer(box);
  for (const line of lines) {
    tracer.moveTo(line[0], line[1]);
    for (let at = 2; at < line.length; at += 2) tracer.lineTo(line[at], line[at + 1]);
  }
  return tracer.finish();
}
