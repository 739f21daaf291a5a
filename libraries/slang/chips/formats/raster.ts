/** A scene as a PNG file. */
import { encodePng } from '../../png/encoder.ts';
import { cover, polygonsOfStroke, scaled } from '../drawing/coverage.ts';
import {
  channelsOf,
  DENSITY,
  type Box,
  type Mark,
  type MaskMark,
  type Polyline,
  type Scene,
} from '../drawing/scene.ts';
import { pathsOfText } from '../text/typeset.ts';

export const isInked = ({ bits, columns }: MaskMark, column: number, row: number): boolean =>
  (bits[row * ((columns + 7) >> 3) + (column >> 3)] & (128 >> (column & 7))) !== 0;

export function pngOf(scene: Scene): Uint8Array {
  const [width, height] = [scene.width * DENSITY, scene.height * DENSITY];
  const samples = new Uint8ClampedArray(3 * width * height).fill(255);

  function brushOf(color: number): (x: number, y: number, amount: number) => void {
    const [red, green, blue] = channelsOf(color);
    return (x, y, amount) => {
      const at = 3 * (y * width + x);
      samples[at] += (red - samples[at]) * amount;
      samples[at + 1] += (green - samples[at + 1]) * amount;
      samples[at + 2] += (blue - samples[at + 2]) * amount;
    };
  }

  function paintMask(mask: MaskMark, clip: Box): void {
    const brush = brushOf(mask.color);
    const [left, top] = [mask.left * DENSITY, mask.top * DENSITY];
    for (let y = Math.max(top, clip.top); y < Math.min(top + mask.rows, clip.bottom); y++) {
      for (let x = Math.max(left, clip.left); x < Math.min(left + mask.columns, clip.right); x++) {
        if (isInked(mask, x - left, y - top)) brush(x, y, 1);
      }
    }
  }

  function paint(mark: Mark, clip: Box): void {
    const fill = (polygons: Polyline[], color: number): void =>
      cover(scaled(polygons, DENSITY), clip, brushOf(color));
    if (mark.kind === 'mask') paintMask(mark, clip);
    else if (mark.kind === 'text') for (const path of pathsOfText(mark)) paint(path, clip);
    else if (mark.kind === 'group') {
      const own = mark.clip && Object.entries(mark.clip).map(([side, at]) => [side, at * DENSITY]);
      for (const each of mark.marks) paint(each, own ? Object.fromEntries(own) : clip);
    } else {
      if (mark.fill !== undefined) fill(mark.lines, mark.fill);
      if (mark.stroke) fill(polygonsOfStroke(mark.lines, mark.stroke), mark.stroke.color);
    }
  }

  for (const mark of scene.marks) paint(mark, { left: 0, top: 0, right: width, bottom: height });
  return encodePng({ width, height, channels: 3, samples });
}
