/** A drawing, in CSS pixels from the top left, that each file format can write out. */
import type { Pen } from '../figure.ts';
import type { Typeset } from '../text/typeset.ts';
import type { Color, Dash } from '../vocabulary.ts';

/** x, y, x, y and so on. One that ends where it starts is closed. */
export type Polyline = number[];

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Colours are 0xRRGGBB. */
export interface Stroke {
  color: number;
  width: number;
  dashes: number[];
}

export interface PathMark {
  kind: 'path';
  lines: Polyline[];
  stroke?: Stroke;
  fill?: number;
}

/** `x` and `y` are on the baseline, at the fraction `anchor` of the width. The angle is anticlockwise. */
export interface TextMark {
  kind: 'text';
  text: Typeset;
  x: number;
  y: number;
  anchor: 0 | 0.5 | 1;
  angle: number;
  color: number;
}

/** Ink wherever a bit is set. Each row starts a byte, with its first pixel in the highest bit. */
export interface MaskMark {
  kind: 'mask';
  left: number;
  top: number;
  columns: number;
  rows: number;
  bits: Uint8Array;
  color: number;
}

export interface GroupMark {
  kind: 'group';
  role: string;
  marks: Mark[];
  clip?: Box;
}

/** Its SVG is kept, so that what has not changed costs little to show again. */
export type Mark = (PathMark | TextMark | MaskMark | GroupMark) & { svg?: string };

/** A part of a figure, with its last drawing and all that this depended on. */
export interface Drawable<Drawing> {
  drawn?: { key: string; drawing: Drawing };
}

export function remembered<Drawing>(
  part: Drawable<Drawing>,
  key: string,
  draw: () => Drawing,
): Drawing {
  if (part.drawn?.key !== key) part.drawn = { key, drawing: draw() };
  return part.drawn.drawing;
}

export interface Scene {
  width: number;
  height: number;
  title: string;
  /** For the formats that go to a press. */
  isCmyk: boolean;
  marks: Mark[];
}

/** How many pixels of a mask or a PNG file there are to one of the scene. */
export const DENSITY = 2;
export const PAPER = 0xffffff;

/** Dark enough to read on paper. */
export const INKS: Record<Color, number> = {
  black: 0x000000,
  blue: 0x1f4fd8,
  cyan: 0x00a5c0,
  default: 0x000000,
  green: 0x14933c,
  magenta: 0xc81eb4,
  red: 0xdc1e1e,
  white: PAPER,
  yellow: 0xe0b000,
};

const PATTERNS: Record<Dash, number[]> = {
  solid: [],
  dot: [1.2, 3],
  dash: [6, 4],
  longdash: [13, 5],
  dotdash: [1.2, 3, 6, 3],
  dotlongdash: [1.2, 4, 13, 4],
  dashlongdash: [6, 4, 13, 4],
};

const THINNEST = 0.25;

export function strokeOf({ color, width, dash }: Pen, weight = 1): Stroke {
  const scaled = Math.max(width * weight, THINNEST);
  return {
    color: INKS[color],
    width: scaled,
    dashes: PATTERNS[dash].map((length) => length * Math.max(scaled, 1)),
  };
}

export const channelsOf = (color: number): number[] => [
  color >> 16,
  (color >> 8) & 255,
  color & 255,
];
export const colorOfChannels = (channels: number[]): number =>
  channels.reduce((color, channel) => (color << 8) | Math.round(channel), 0);

export const stroked = (lines: Polyline[], stroke: Stroke): PathMark => ({
  kind: 'path',
  lines,
  stroke,
});
export const group = (role: string, marks: Mark[], clip?: Box): GroupMark => ({
  kind: 'group',
  role,
  marks,
  clip,
});

export const isClosed = (line: Polyline): boolean =>
  line.length > 4 && line[0] === line.at(-2) && line[1] === line.at(-1);

export const outlineOf = ({ left, top, right, bottom }: Box): Polyline => [
  left,
  top,
  right,
  top,
  right,
  bottom,
  left,
  bottom,
  left,
  top,
];

export const grown = ({ left, top, right, bottom }: Box, by: number): Box => ({
  left: left - by,
  top: top - by,
  right: right + by,
  bottom: bottom + by,
});

export const overlap = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

export const contains = ({ left, top, right, bottom }: Box, x: number, y: number): boolean =>
  x >= left && x <= right && y >= top && y <= bottom;

/** Takes a line from the text's own coordinates to the scene's. */
export function placed({ text, x, y, anchor, angle }: TextMark, line: Polyline): Polyline {
  const [cosine, sine] = [Math.cos, Math.sin].map((of) => of((angle * Math.PI) / 180));
  return line.map((_, at) => {
    const [along, down] = [line[at & ~1] - anchor * text.width, line[at | 1]];
    return at & 1 ? y - along * sine + down * cosine : x + along * cosine + down * sine;
  });
}

export function boundsOf(lines: Polyline[]): Box {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const line of lines) {
    for (let at = 0; at < line.length; at += 2) {
      box.left = Math.min(box.left, line[at]);
      box.right = Math.max(box.right, line[at]);
      box.top = Math.min(box.top, line[at + 1]);
      box.bottom = Math.max(box.bottom, line[at + 1]);
    }
  }
  return box;
}

/** Of the part between two fractions of its width. */
export function boundsOfText(mark: TextMark, from = 0, to = 1): Box {
  const { width, ascent, descent } = mark.text;
  return boundsOf([
    placed(
      mark,
      outlineOf({ left: from * width, top: -ascent, right: to * width, bottom: descent }),
    ),
  ]);
}

/** To a hundredth of a pixel, which is as fine as any format needs. */
export const rounded = (value: number): number => Math.round(value * 100) / 100;

export function inGray(mark: Mark): Mark {
  const gray = (color: number): number => {
    const [red, green, blue] = channelsOf(color);
    return Math.round(0.3 * red + 0.59 * green + 0.11 * blue) * 0x010101;
  };
  if (mark.kind === 'group') return group(mark.role, mark.marks.map(inGray), mark.clip);
  if (mark.kind !== 'path') return { ...mark, svg: undefined, color: gray(mark.color) };
  const { stroke, fill } = mark;
  return {
    kind: 'path',
    lines: mark.lines,
    stroke: stroke && { ...stroke, color: gray(stroke.color) },
    fill: fill && gray(fill),
  };
}
