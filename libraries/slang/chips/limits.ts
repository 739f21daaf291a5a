/** The ranges of axes: those that a script sets, and those that follow the data. */
import {
  refuse,
  type Direction,
  type Extent,
  type Pane,
  type Series,
  type Span,
} from './figure.ts';

/** A number; or `auto`; or `*`, which leaves the bound as it is. */
export type Bound = number | 'auto' | '*';

const MARGIN = 0.05;
const SMALLEST_FLOAT = 1.1e-38;
/** A span must stay finite, with its margins. */
const LARGEST = 1e307;
const SMALLEST = 1e-307;

/** Of the finite values, with their errors if the series has any. */
export function extentOf({ values, below, above }: Series): Extent {
  let [least, leastPositive, most] = [Infinity, Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (!Number.isFinite(value)) continue;
    const low = below && Number.isFinite(below[at]) ? value - Math.abs(below[at]) : value;
    const high = above && Number.isFinite(above[at]) ? value + Math.abs(above[at]) : value;
    if (low < least) least = low;
    if (high > most) most = high;
    // A bar that all but reaches zero would otherwise add empty decades to a log axis.
    const positive = low > value / 10 ? low : value;
    if (value > 0 && positive < leastPositive) leastPositive = positive;
  }
  return { least, leastPositive, most };
}

function extentsIn(
  { curves, relief }: Pane,
  direction: Direction,
  part: 'values' | 'whole',
): Extent[] {
  if (direction === 'z') return relief ? [relief.grid.extent] : [];
  if (relief) return [extentOf({ values: relief.grid[direction] })];
  return curves.map((curve) => curve.extents[direction][curve.errors[direction] ? part : 'values']);
}

function widened([low, high]: Span, margin: number): Span {
  const room = high > low ? margin * (high - low) : MARGIN * Math.abs(low) || 1;
  return [low - room, high + room];
}

function automaticRange(pane: Pane, direction: Direction): Span {
  const { isLog } = pane[direction];
  let [low, high] = [Infinity, -Infinity];
  for (const extent of extentsIn(pane, direction, 'whole')) {
    low = Math.min(low, isLog ? extent.leastPositive : extent.least);
    high = Math.max(high, extent.most);
  }
  if (low > high) return isLog ? [0.1, 1] : [0, 1];
  const margin = pane.relief ? 0 : MARGIN;
  const within = (least: number) => (value: number) => Math.max(least, Math.min(value, LARGEST));
  if (!isLog) return widened([low, high].map(within(-LARGEST)) as Span, margin);
  const factor = high > low ? 10 ** (margin * (Math.log10(high) - Math.log10(low))) : 2;
  return [low / factor, high * factor].map(within(SMALLEST)) as Span;
}

/** The two ends always differ, and on a log axis are positive. */
export function rangeOf(pane: Pane, direction: Direction): Span {
  const { bounds, isLog } = pane[direction];
  const automatic = automaticRange(pane, direction);
  if (pane.relief && direction !== 'z') return automatic;
  const [low, high] = [0, 1].map((end) => (isLog && bounds[end]! <= 0 ? undefined : bounds[end]));
  const range: Span = [low ?? automatic[0], high ?? automatic[1]];
  if (range[0] < range[1] || (low !== undefined && high !== undefined && low !== high)) {
    return range;
  }
  // One bound is set beyond all the data, so the other makes way.
  const room = automatic[1] - automatic[0] + Math.abs(low ?? high!) * MARGIN;
  if (low !== undefined) return [low, isLog ? low * 10 : low + room];
  return high === undefined
    ? [range[0] / 2, range[0] * 2]
    : [isLog ? high / 10 : high - room, high];
}

/** Whether a log scale leaves out some of the data, or a bound. */
export function dropsValues(pane: Pane, direction: Direction): boolean {
  const { isLog, bounds } = pane[direction];
  const least = extentsIn(pane, direction, 'values').map((extent) => extent.least);
  return isLog && [...least, ...bounds].some((value) => value! <= 0);
}

/** The axis's bounds after a change, which is checked but not made. */
export function changedBounds(
  pane: Pane,
  direction: Direction,
  given: Bound[],
): [number?, number?] {
  const { bounds, isLog } = pane[direction];
  const [low, high] = given.map((bound, end) => {
    if (typeof bound !== 'number') return bound === '*' ? bounds[end] : undefined;
    if (pane.relief && direction !== 'z') {
      refuse(`the ${direction} limits of a ${pane.relief.kind} plot cannot be changed`);
    }
    if (!Number.isFinite(Math.fround(bound)) || (bound !== 0 && Math.abs(bound) < SMALLEST_FLOAT)) {
      refuse(`the limit ${bound} is outside the range of single precision`);
    }
    if (isLog && bound <= 0 && given.every((each) => (each as number) <= 0)) {
      refuse('a log axis needs a positive limit');
    }
    return bound;
  });
  if (low !== undefined && low === high) refuse(`both ${direction} limits would be ${low}`);
  return [low, high];
}
