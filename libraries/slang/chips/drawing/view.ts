/** Where a pane's values go on the page. */
import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3-scale';
import type { Axis, Direction, Pane, Span } from '../figure.ts';
import { rangeOf } from '../limits.ts';
import type { Box } from './scene.ts';

export class Ruler {
  readonly axis: Axis;
  readonly range: Span;
  readonly scale: ScaleContinuousNumeric<number, number>;
  readonly length: number;
  /** For a log axis: a place well past the end where the values are smallest. */
  readonly beyondZero: number;

  constructor(
    pane: Pane,
    direction: Direction,
    readonly ends: Span,
  ) {
    this.axis = pane[direction];
    this.range = rangeOf(pane, direction);
    this.scale = (this.axis.isLog ? scaleLog() : scaleLinear()).domain(this.range).range(ends);
    this.length = Math.abs(ends[1] - ends[0]);
    const [small, large] = this.range[0] < this.range[1] ? ends : [ends[1], ends[0]];
    this.beyondZero = 2 * small - large;
  }

  /** NaN for what is not finite, or on a log axis not positive. */
  place(value: number): number {
    return Number.isFinite(value) && (value > 0 || !this.axis.isLog) ? this.scale(value) : NaN;
  }

  /** `place` for each, without the cost of a call of the scale. */
  project(values: Float64Array): Float64Array {
    const { isLog } = this.axis;
    const [low, high] = isLog ? this.range.map(Math.log) : this.range;
    const [start, end] = this.ends;
    const places = new Float64Array(values.length);
    for (let at = 0; at < values.length; at++) {
      const value = isLog ? Math.log(values[at]) : values[at];
      places[at] = Number.isFinite(value)
        ? start + ((value - low) / (high - low)) * (end - start)
        : NaN;
    }
    return places;
  }
}

export interface View {
  pane: Pane;
  box: Box;
  x: Ruler;
  y: Ruler;
  /** The same for views that put each value in the same place. */
  key: string;
}

export function viewOf(pane: Pane, box: Box): View {
  const x = new Ruler(pane, 'x', [box.left, box.right]);
  const y = new Ruler(pane, 'y', [box.bottom, box.top]);
  return {
    pane,
    box,
    x,
    y,
    key: String([x, y].map(({ ends, range, axis }) => [ends, range, axis.isLog])),
  };
}
