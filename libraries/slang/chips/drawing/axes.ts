/** A pane's frame, with the ticks, numbers and captions around it. */
import type { Caption } from '../figure.ts';
import type { Typeset } from '../text/typeset.ts';
import { heightOf, textAt, type Lettering } from './lettering.ts';
import {
  group,
  outlineOf,
  stroked,
  strokeOf,
  type Box,
  type Mark,
  type Polyline,
} from './scene.ts';
import { ticksOf, type Ticks } from './ticks.ts';
import type { View } from './view.ts';

const TICKS = { major: 8, minor: 4 };
const SPACES = { number: 7, caption: 9, title: 11 };
/** Keeps the captions of panes that touch apart. */
const CAPTION_CLEARANCE = 8;
const GRID_COLOR = 0xb0b0b0;

/** Which of a pane's axes a neighbour has too, and numbers for both. */
export type Sharing = Record<'x' | 'y', boolean>;

const most = (values: number[]): number => Math.max(0, ...values);

export class Axes {
  private readonly ticks: Record<'x' | 'y', Ticks>;
  private readonly captions: Record<'x' | 'y' | 'title', Typeset>;
  /** How far the numbers reach from the frame. */
  private readonly reach: Record<'x' | 'y', number>;

  constructor(
    readonly view: View,
    sharing: Sharing,
    private readonly lettering: Lettering,
    private readonly title: Caption,
  ) {
    const { pane } = view;
    const isFlat = pane.relief?.kind !== 'surface';
    const ticksAlong = (direction: 'x' | 'y'): Ticks => {
      const { valueSize: size, showsValues = !sharing[direction] } = pane[direction];
      const ticks = ticksOf(
        view[direction],
        direction === 'x' ? 'across' : 'upright',
        lettering.scale,
        (text) => lettering.set('number', { text, size }),
      );
      return showsValues && isFlat && pane.sides > 0 ? ticks : { ...ticks, numbers: [] };
    };
    const captionAlong = (direction: 'x' | 'y'): Typeset =>
      lettering.set(
        'caption',
        isFlat ? pane[direction].caption : { text: '', size: 1 },
        view[direction].length - CAPTION_CLEARANCE,
      );
    this.ticks = { x: ticksAlong('x'), y: ticksAlong('y') };
    this.captions = {
      x: captionAlong('x'),
      y: captionAlong('y'),
      title: lettering.set('title', title, view.x.length - CAPTION_CLEARANCE),
    };
    this.reach = {
      x: this.withSpace(
        'number',
        this.numbersAscent + most(this.ticks.x.numbers.map(({ text }) => text.descent)),
      ),
      y: this.withSpace('number', most(this.ticks.y.numbers.map(({ text }) => text.width))),
    };
  }

  private get numbersAscent(): number {
    return most(this.ticks.x.numbers.map(({ text }) => text.ascent));
  }

  /** Larger numbers stand further off, so that the two at a corner stay apart. */
  private spaceBefore(kind: keyof typeof SPACES): number {
    const { x, y } = this.view.pane;
    return (
      SPACES[kind] *
      this.lettering.scale *
      (kind === 'number' ? Math.max(x.valueSize, y.valueSize, 1) : 1)
    );
  }

  private withSpace(kind: keyof typeof SPACES, size: number): number {
    return size > 0 ? size + this.spaceBefore(kind) : 0;
  }

  /** The room that is needed on each side of the frame. */
  get margins(): Box {
    const { captions, reach } = this;
    // A surface's text goes right up to the edges of its pane, which must then touch no other.
    const least = this.view.pane.relief?.kind === 'surface' ? 2 : 0;
    return {
      left: least + reach.y + this.withSpace('caption', heightOf(captions.y)),
      bottom: least + reach.x + this.withSpace('caption', heightOf(captions.x)),
      top: least + this.withSpace('title', heightOf(captions.title)),
      right: least,
    };
  }

  /** How far the numbers at the ends of the axes stick out past the corners. */
  get overhangs(): Box {
    const { box, x, y } = this.view;
    const [across, upright] = [this.ticks.x.numbers, this.ticks.y.numbers];
    return {
      left: most(across.map(({ value, text }) => box.left - x.scale(value) + text.width / 2)),
      right: most(across.map(({ value, text }) => x.scale(value) + text.width / 2 - box.right)),
      top: most(upright.map(({ value, text }) => box.top - y.scale(value) + text.ascent)),
      bottom: most(upright.map(({ value, text }) => y.scale(value) + text.ascent / 2 - box.bottom)),
    };
  }

  drawGrid(): Mark[] {
    const { pane, box, x, y } = this.view;
    const lines = [
      ...(pane.x.hasGrid ? this.ticks.x.major : []).map((value) => [
        x.scale(value),
        box.top,
        x.scale(value),
        box.bottom,
      ]),
      ...(pane.y.hasGrid ? this.ticks.y.major : []).map((value) => [
        box.left,
        y.scale(value),
        box.right,
        y.scale(value),
      ]),
    ];
    const stroke = strokeOf(pane.gridPen, 0.8);
    if (pane.gridPen.color === 'default') stroke.color = GRID_COLOR;
    return lines.length > 0 ? [group('grid', [stroked(lines, stroke)])] : [];
  }

  drawFrame(): Mark[] {
    const { pane, box, x, y } = this.view;
    if (pane.sides === 0) return [];
    const { left, top, right, bottom } = box;
    const lines: Polyline[] = [];
    for (const kind of ['major', 'minor'] as const) {
      const length = TICKS[kind] * this.lettering.scale;
      const valuesOf = (ticks: Ticks): number[] =>
        ticks[kind].filter((value) => kind === 'major' || !ticks.major.includes(value));
      for (const at of valuesOf(this.ticks.x).map((value) => x.scale(value))) {
        lines.push([at, bottom, at, bottom - length]);
        if (pane.sides === 4) lines.push([at, top, at, top + length]);
      }
      for (const at of valuesOf(this.ticks.y).map((value) => y.scale(value))) {
        lines.push([left, at, left + length, at]);
        if (pane.sides === 4) lines.push([right, at, right - length, at]);
      }
    }
    const frame = pane.sides === 4 ? outlineOf(box) : [left, top, left, bottom, right, bottom];
    const stroke = strokeOf({ ...pane.frame, dash: 'solid' });
    return [group('frame', [stroked([frame], stroke)]), group('ticks', [stroked(lines, stroke)])];
  }

  /** `left` is how far out the y caption is, so that those of a column line up. */
  drawCaptions(left: number): Mark[] {
    const {
      view: { pane, box },
      captions,
      lettering,
    } = this;
    const [middle, centre] = [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
    const marks = [
      textAt(
        captions.x,
        middle,
        box.bottom + this.margins.bottom - captions.x.descent,
        0.5,
        pane.x.caption.color,
      ),
      textAt(
        captions.y,
        box.left - left + captions.y.ascent,
        centre,
        0.5,
        pane.y.caption.color,
        90,
      ),
      textAt(
        captions.title,
        middle,
        box.top - this.margins.top + captions.title.ascent,
        0.5,
        this.title.color,
      ),
    ];
    return marks.filter(({ text }) => text.width > 0).map((mark) => lettering.take(mark));
  }

  drawNumbers(): Mark[] {
    const {
      view: { pane, box, x, y },
      lettering,
    } = this;
    const space = this.spaceBefore('number');
    const baseline = box.bottom + space + this.numbersAscent;
    const across = this.ticks.x.numbers.flatMap(({ value, text }) =>
      lettering.takeIfFree(
        textAt(text, x.scale(value), baseline, 0.5, pane.x.valueColor ?? pane.frame.color),
      ),
    );
    const upright = this.ticks.y.numbers.flatMap(({ value, text }) =>
      lettering.takeIfFree(
        textAt(
          text,
          box.left - space,
          y.scale(value) + 0.35 * text.size,
          1,
          pane.y.valueColor ?? pane.frame.color,
        ),
      ),
    );
    return [group('x-numbers', across), group('y-numbers', upright)];
  }
}
