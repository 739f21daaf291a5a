/** What the reader and the writer of PNG share. Nothing here, or in those two, needs the runtime. */
export const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

/** Rows from the top, with a byte for each channel: gray; gray and alpha; RGB; or RGB and alpha. */
export interface Picture {
  width: number;
  height: number;
  channels: 1 | 2 | 3 | 4;
  samples: Uint8Array | Uint8ClampedArray;
}

/** The header's number for a picture with that many channels. */
export const COLOR_TYPES = { 1: 0, 2: 4, 3: 2, 4: 6 };

export const FILTER_COUNT = 5;

/** What a filter expects a byte to be, given its neighbours. */
export function predicted(filter: number, left: number, above: number, corner: number): number {
  if (filter < 3) return filter === 0 ? 0 : filter === 1 ? left : above;
  if (filter === 3) return (left + above) >> 1;
  const fromLeft = Math.abs(above - corner);
  const fromAbove = Math.abs(left - corner);
  const fromCorner = Math.abs(left + above - 2 * corner);
  if (fromLeft <= fromAbove && fromLeft <= fromCorner) return left;
  return fromAbove <= fromCorner ? above : corner;
}
