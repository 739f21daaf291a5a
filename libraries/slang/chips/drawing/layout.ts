/**
 * Placing the panes. They touch where they share an axis, and are moved apart wherever there is text
 * between them. The text depends on the ticks, and those on the room, so this is done a few times over.
 */
import { total, type Caption, type Figure, type Location, type Pane } from '../figure.ts';
import { rangeOf } from '../limits.ts';
import { Axes, type Sharing } from './axes.ts';
import { heightOf, Lettering, textAt } from './lettering.ts';
import type { Box, TextMark } from './scene.ts';
import { viewOf } from './view.ts';

const PAGE = { width: 720, height: 540 };
/** The page grows sooner than let a pane be smaller. */
const SMALLEST_PANE = { width: 150, height: 85 };
const BORDER = 14;
const BETWEEN = 12;
const ROUNDS = 6;
const NO_TITLE: Caption = { text: '', color: 'default', size: 1 };

export interface Layout {
  width: number;
  height: number;
  lettering: Lettering;
  axes: Axes[];
  /** Of the whole figure. */
  title: TextMark | undefined;
}

/** A pane's place in the grid. `group` is its column, or its row if the figure is by rows. */
interface Cell {
  pane: Pane;
  group: number;
  place: number;
  margins: Box;
  overhangs: Box;
}

type Ends = readonly [before: keyof Box, after: keyof Box];
const ENDS: Record<'x' | 'y', Ends> = { x: ['left', 'right'], y: ['top', 'bottom'] };

function cellsOf({ panes, counts }: Figure): Cell[] {
  const none = (): Box => ({ left: 0, top: 0, right: 0, bottom: 0 });
  const places = counts.flatMap((count, group) =>
    Array.from({ length: count }, (_, place) => ({ group, place })),
  );
  return places.map((place, at) => ({
    ...place,
    pane: panes[at],
    margins: none(),
    overhangs: none(),
  }));
}

function sharingOf(figure: Figure, cells: Cell[], { pane, group, place }: Cell): Sharing {
  const shares = (direction: 'x' | 'y', isAlong: boolean, step: number): boolean => {
    const [otherGroup, otherPlace] = isAlong ? [group, place + step] : [group + step, place];
    const other = cells.find(
      (cell) => cell.group === otherGroup && cell.place === otherPlace,
    )?.pane;
    if (!other || pane.location || other.location || pane[direction].caption.text) return false;
    return (
      figure.counts[otherGroup] === figure.counts[group] &&
      figure.gap[direction === 'x' ? 'y' : 'x'] === 0 &&
      other.relief?.kind !== 'surface' &&
      other.sides > 0 &&
      other[direction].showsValues !== false &&
      other[direction].isLog === pane[direction].isLog &&
      String(rangeOf(other, direction)) === String(rangeOf(pane, direction))
    );
  };
  return { x: shares('x', !figure.isByRows, 1), y: shares('y', figure.isByRows, -1) };
}

/** One direction of the page, as a row of slots that each hold some cells. */
class Strip {
  private readonly gaps: number[];
  private readonly outer: number[];

  /** `edges` are the cells that the outer margins must allow for. */
  constructor(
    slots: Cell[][],
    edges: Cell[][],
    [before, after]: Ends,
    gap: number,
    private readonly weights: number[],
  ) {
    const most = (cells: Cell[], part: 'margins' | 'overhangs', side: keyof Box): number =>
      Math.max(0, ...cells.map((cell) => cell[part][side]));
    this.gaps = slots.slice(1).map((slot, at) => {
      const text = most(slots[at], 'margins', after) + most(slot, 'margins', before);
      return Math.max(gap, text > 0 ? text + BETWEEN : 0);
    });
    this.outer = [before, after].map(
      (side, end) =>
        BORDER + Math.max(most(edges[end], 'margins', side), most(edges[end], 'overhangs', side)),
    );
  }

  lengthFor(smallest: number): number {
    return total(this.outer) + total(this.gaps) + smallest * this.weights.length;
  }

  /** Where each slot starts and ends, between `from` and `to` and inside the outer margins. */
  divide(from: number, to: number, wanted?: number[]): number[][] {
    let [start, end] = [from + this.outer[0], to - this.outer[1]];
    if (wanted) [start, end] = [Math.max(start, wanted[0]), Math.min(end, wanted[1])];
    const room = Math.max(end - start - total(this.gaps), 10 * this.weights.length);
    return this.weights.map((weight, at) => {
      const ends = [start, start + (room * weight) / total(this.weights)];
      start = ends[1] + this.gaps[at];
      return ends.map(Math.round);
    });
  }
}

function arrange(
  figure: Figure,
  cells: Cell[],
  heading: number,
): { width: number; height: number; boxes: Box[] } {
  const { counts, isByRows, gap } = figure;
  const groups = counts.map((_, group) => cells.filter((cell) => cell.group === group));
  const stripOf = (
    direction: 'x' | 'y',
    slots: Cell[][],
    edges: Cell[][],
    weights = slots.map(() => 1),
  ): Strip =>
    new Strip(
      slots,
      edges,
      ENDS[direction],
      gap[direction] * (direction === 'x' ? PAGE.width : PAGE.height),
      weights,
    );
  const [outerWay, innerWay] = isByRows ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const outer = stripOf(outerWay, groups, [groups[0], groups.at(-1)!]);
  const inner = groups.map((own) => {
    // Groups of the same size line up.
    const peers = groups.filter((other) => other.length === own.length);
    const slots = own.map((_, place) => peers.map((peer) => peer[place]));
    const edges = [groups.map((each) => each[0]), groups.map((each) => each.at(-1)!)];
    return stripOf(
      innerWay,
      slots,
      edges,
      own.map(({ pane }) => pane.weight),
    );
  });
  const lengthOf = (direction: 'x' | 'y', side: 'width' | 'height', extra: number): number =>
    Math.ceil(
      Math.max(
        PAGE[side],
        ...(direction === outerWay ? [outer] : inner).map(
          (strip) => extra + strip.lengthFor(SMALLEST_PANE[side]),
        ),
      ),
    );
  const [width, height] = [lengthOf('x', 'width', 0), lengthOf('y', 'height', heading)];
  const divide = (
    strip: Strip,
    direction: 'x' | 'y',
    location: Location | undefined,
  ): number[][] =>
    direction === 'x'
      ? strip.divide(0, width, location && [location[0] * width, location[1] * width])
      : strip.divide(
          heading,
          height,
          location && [(1 - location[3]) * height, (1 - location[2]) * height],
        );
  const boxes = cells.map((cell) => {
    const { location } = cell.pane;
    const ends = (direction: 'x' | 'y'): number[] => {
      if (location) {
        return divide(stripOf(direction, [[cell]], [[cell], [cell]]), direction, location)[0];
      }
      return direction === outerWay
        ? divide(outer, direction, figure.location)[cell.group]
        : divide(inner[cell.group], direction, figure.location)[cell.place];
    };
    const [[left, right], [top, bottom]] = [ends('x'), ends('y')];
    return { left, top, right, bottom };
  });
  return { width, height, boxes };
}

export function layOut(figure: Figure): Layout {
  const { panes, counts, isByRows } = figure;
  const cells = cellsOf(figure);
  const [columns, rows] = isByRows
    ? [Math.max(...counts), counts.length]
    : [counts.length, Math.max(...counts)];
  const lettering = new Lettering(
    figure.font,
    columns > 2 || rows > 3 ? 0.72 : columns > 1 || rows > 2 ? 0.85 : 1,
  );
  // The only title among several panes is the whole figure's.
  const titles = panes.map(({ title }) => title).filter(({ text }) => text);
  const common = panes.length > 1 && titles.length === 1 ? titles[0] : undefined;
  const text = common && lettering.set('title', common, PAGE.width - 2 * BORDER);
  const sharing = cells.map((cell) => sharingOf(figure, cells, cell));
  for (let round = 1; ; round++) {
    const { width, height, boxes } = arrange(figure, cells, text ? heightOf(text) + BETWEEN : 0);
    const axes = panes.map(
      (pane, at) =>
        new Axes(viewOf(pane, boxes[at]), sharing[at], lettering, common ? NO_TITLE : pane.title),
    );
    let hasGrown = false;
    for (const part of ['margins', 'overhangs'] as const) {
      cells.forEach((cell, at) => {
        for (const [side, needed] of Object.entries(axes[at][part]) as [keyof Box, number][]) {
          hasGrown ||= needed > cell[part][side] + 1;
          cell[part][side] = Math.max(cell[part][side], needed);
        }
      });
    }
    if (hasGrown && round < ROUNDS) continue;
    const middle =
      (Math.min(...boxes.map(({ left }) => left)) + Math.max(...boxes.map(({ right }) => right))) /
      2;
    const title =
      text &&
      textAt(
        text,
        Math.min(middle, width - BORDER - text.width / 2),
        BORDER + text.ascent,
        0.5,
        common.color,
      );
    return { width, height, lettering, axes, title };
  }
}
