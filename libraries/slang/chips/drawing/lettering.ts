import type { Caption } from '../figure.ts';
import { typeset, type Typeset } from '../text/typeset.ts';
import type { Color } from '../vocabulary.ts';
import { boundsOfText, grown, INKS, overlap, type Box, type TextMark } from './scene.ts';

/** In pixels, for a size of 1 in a figure of one pane. */
const SIZES = { number: 15, label: 16, caption: 17, title: 19 };

const MOST_SHRINKAGE = 0.75;
const MOST_LINES = 3;
const SLICES = 24;

export const heightOf = ({ ascent, descent }: Typeset): number => ascent + descent;

export const textAt = (
  text: Typeset,
  x: number,
  y: number,
  anchor: TextMark['anchor'],
  color: Color,
  angle = 0,
): TextMark => ({ kind: 'text', text, x, y, anchor, angle, color: INKS[color] });

/** One upright box around slanted text would hold much that is free, so that gets several. */
export function boxesOf(mark: TextMark): Box[] {
  const length = mark.angle % 90 === 0 ? 1 : SLICES;
  return Array.from({ length }, (_, at) => boundsOfText(mark, at / length, (at + 1) / length));
}

/** Sets the text of one figure, and remembers where it went. */
export class Lettering {
  private readonly taken: Box[] = [];

  constructor(
    readonly font: string,
    /** Less than 1 where the panes are small. */
    readonly scale: number,
  ) {}

  /** What would be longer than `room` is made a little smaller, or else broken into lines. */
  set(
    role: keyof typeof SIZES,
    { text, size }: Pick<Caption, 'text' | 'size'>,
    room = Infinity,
  ): Typeset {
    const pixels = SIZES[role] * size * this.scale;
    const font = role === 'number' ? '' : this.font;
    for (let lines = 1; ; lines++) {
      const setting = { font, lines, isCentred: role !== 'label' };
      const natural = typeset(text, pixels, setting);
      if (natural.width <= room) return natural;
      const shrinkage = room / natural.width;
      if (shrinkage >= MOST_SHRINKAGE || lines === MOST_LINES || role === 'label') {
        return typeset(text, pixels * shrinkage, setting);
      }
    }
  }

  take(mark: TextMark, boxes = boxesOf(mark)): TextMark {
    this.taken.push(...boxes);
    return mark;
  }

  /** For text that can be spared: nothing, if it would touch any other. */
  takeIfFree(mark: TextMark): TextMark[] {
    const { left, right, ...rest } = grown(boundsOfText(mark), this.scale);
    const box = { ...rest, left: left - 2 * this.scale, right: right + 2 * this.scale };
    return this.taken.some((other) => overlap(box, other)) ? [] : [this.take(mark)];
  }
}
