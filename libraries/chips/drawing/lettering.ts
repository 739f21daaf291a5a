import type { Caption } from '../figure.ts';
import { typeset, type Typeset } from '../text/typeset.ts';
import type { Color } from '../vocabulary.ts';
import { boundsOfText, grown, INKS, overlap, type Box, type TextMark } from './scene.ts';

/** In pixels, for a size of 1 in a figure of one pane. */
const SIZES = { number: 15, label: 16, caption: 17, title: 19 };

export const heightOf = ({ ascent, descent }: Typeset): number => ascent + descent;

export const textAt = (
  text: Typeset,
  x: number,
  y: number,
  anchor: TextMark['anchor'],
  color: Color,
  angle = 0,
): TextMark => ({ kind: 'text', text, x, y, anchor, angle, color: INKS[color] });

/** Sets the text of one figure, and remembers where it went. */
export class Lettering {
  private readonly taken: Box[] = [];

  constructor(
    private readonly font: string,
    /** Less than 1 where the panes are small. */
    readonly scale: number,
  ) {}

  /** It is made smaller if it would be longer than `room`. */
  set(
    role: keyof typeof SIZES,
    { text, size }: Pick<Caption, 'text' | 'size'>,
    room = Infinity,
  ): Typeset {
    const [font, pixels] = [role === 'number' ? '' : this.font, SIZES[role] * size * this.scale];
    const natural = typeset(text, pixels, font);
    return natural.width > room ? typeset(text, (pixels * room) / natural.width, font) : natural;
  }

  take(mark: TextMark): TextMark {
    this.taken.push(boundsOfText(mark));
    return mark;
  }

  /** For text that can be spared: nothing, if it would touch any other. */
  takeIfFree(mark: TextMark): TextMark[] {
    const box = grown(boundsOfText(mark), 2 * this.scale);
    return this.taken.some((other) => overlap(box, other)) ? [] : [this.take(mark)];
  }
}
