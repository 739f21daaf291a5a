/** The commands that arrange panes and set their axes. */
import { MOST_TICKS } from '../drawing/ticks.ts';
import { setLimits } from '../editing.ts';
import {
  countsOfGrid,
  DIRECTIONS,
  refuse,
  split,
  splitInGrid,
  type Direction,
  type Figure,
  type Location,
  type Pane,
} from '../figure.ts';
import { rangeOf, type Bound } from '../limits.ts';
import type { Words } from './words.ts';

const WIDEST_GAP = 0.5;

export function locationIn(words: Words): Location {
  const [left, right, bottom, top] = words.numbers(4);
  words.end();
  const isValid =
    left >= 0 && left < right && right <= 1 && bottom >= 0 && bottom < top && top <= 1;
  return isValid
    ? [left, right, bottom, top]
    : refuse('a location is x1 < x2 and y1 < y2, from 0 to 1');
}

export function splitFigure(words: Words, figure: Figure): void {
  const form = words.keyword(['cols', 'gap', 'maj', 'location']);
  if (form === 'location') return void (figure.location = locationIn(words));
  const direction =
    form === 'maj'
      ? words.oneOf(['x', 'y'])
      : form === 'gap'
        ? words.keyword(['x', 'y'])
        : undefined;
  const numbers =
    form === 'maj' ? [] : [words.number(), ...(form === 'gap' ? [] : words.numbers())];
  words.end();
  if (form === 'gap') {
    if (numbers[0] < 0 || numbers[0] > WIDEST_GAP) refuse(`a gap is from 0 to ${WIDEST_GAP}`);
    for (const each of direction ? [direction] : (['x', 'y'] as const)) {
      figure.gap[each] = numbers[0];
    }
  } else if (form === 'maj') {
    const { counts, isByRows } = figure;
    // A grid keeps its shape, and is numbered the other way.
    const isGrid = counts.every((count) => count === counts[0]);
    if (isGrid && isByRows !== (direction === 'y')) {
      figure.counts = countsOfGrid(counts[0], counts.length);
    }
    figure.isByRows = direction === 'y';
  } else if (form === 'cols') split(figure, numbers);
  else if (numbers.length > 2) refuse('split takes one number or two; use split cols for more');
  else splitInGrid(figure, numbers.at(-2) ?? 1, numbers.at(-1)!);
}

export function limit(words: Words, pane: Pane): void {
  const directions: Direction[] = [];
  const bounds: Bound[] = [];
  do {
    directions.push(
      words.direction() ??
        DIRECTIONS[directions.length] ??
        words.expected('the end of the command'),
    );
    const next = (): Bound =>
      words.keyword(['auto', '*'] as const) ?? words.number('a number, auto or *');
    const low = next();
    bounds.push(low, low === 'auto' && words.remaining === 0 ? low : next());
  } while (words.remaining > 0);
  setLimits(pane, directions, bounds);
}

/** On a log axis the step is in decades. */
export function spaceTicks(words: Words, pane: Pane): void {
  const kind = words.keyword(['maj', 'min']);
  const directions = words.directions();
  const step = words.keyword(['auto']) ? undefined : words.number('a step or auto');
  words.end();
  for (const direction of step === undefined ? [] : directions) {
    const [low, high] = rangeOf(pane, direction).map((end) =>
      pane[direction].isLog ? Math.log10(end) : end,
    );
    if (step! <= 0) refuse('the step must be above 0');
    if (Math.abs(high - low) / step! > MOST_TICKS) {
      refuse(`the ${direction} axis would have more than ${MOST_TICKS} ticks`);
    }
  }
  for (const direction of directions) {
    if (kind !== 'min') pane[direction].major = step;
    if (kind !== 'maj') pane[direction].minor = step;
  }
}
