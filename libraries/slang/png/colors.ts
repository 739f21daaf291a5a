/** Channels, shades of gray, and maps from those to colours. */
import {
  arrayOfElements,
  asArray,
  asDouble,
  elementAt,
  INT,
  INVALID_PARAMETER,
  NdArray,
  newArray,
  OPEN_ERROR,
  raise,
  select,
  state,
  STRING,
  UCHAR,
  type DataType,
  type Qualifiers,
  type Value,
} from '../../../runtime/slang/index.ts';
import { doublesOf } from '../conventions.ts';
import { COLOR_STOPS } from './color-stops.ts';

declare module '../../../runtime/core/state.ts' {
  interface ProgramState {
    colorMaps?: Map<string, NdArray>;
  }
}

const colorMaps = (): Map<string, NdArray> => (state.colorMaps ??= new Map());

/** Works on each number of an array, or on one. */
function eachPixel(image: Value, type: DataType, convert: (pixel: number) => number): Value {
  const [pixels, result] = [doublesOf(image), newArray(type, asArray(image).dims)];
  const numbers = result.numbers();
  for (let at = 0; at < pixels.length; at++) numbers[at] = convert(pixels[at]);
  return image instanceof NdArray ? result : elementAt(result, 0);
}

export const alphaOf = (image: Value): Value => eachPixel(image, UCHAR, (pixel) => pixel >> 24);
export const redOf = (image: Value): Value => eachPixel(image, UCHAR, (pixel) => pixel >> 16);
export const greenOf = (image: Value): Value => eachPixel(image, UCHAR, (pixel) => pixel >> 8);
export const blueOf = (image: Value): Value => eachPixel(image, UCHAR, (pixel) => pixel);

export function grayOf(qualifiers: Qualifiers, image: Value): Value {
  const weights = qualifiers?.$wghts ? doublesOf(qualifiers.$wghts) : [1, 1, 1];
  if (weights.length !== 3) raise(INVALID_PARAMETER, 'wghts must have three numbers');
  const [red, green, blue] = weights;
  return eachPixel(image, UCHAR, (pixel) => {
    const sum =
      red * ((pixel >> 16) & 0xff) + green * ((pixel >> 8) & 0xff) + blue * (pixel & 0xff);
    return sum / (red + green + blue);
  });
}

function interpolated(stops: string): NdArray {
  const colors: number[] = [];
  for (const stop of stops.trim().split(/\s+/)) {
    const [index, color] = [parseInt(stop, 10), parseInt(stop.slice(-6), 16)];
    const [start, from] = [colors.length - 1, colors.at(-1) ?? color];
    for (let at = start + 1; at <= index; at++) {
      const share = (at - start) / (index - start);
      const channel = (shift: number): number =>
        Math.round(((from >> shift) & 0xff) * (1 - share) + ((color >> shift) & 0xff) * share);
      colors.push((channel(16) << 16) | (channel(8) << 8) | channel(0));
    }
  }
  return arrayOfElements(INT, colors);
}

export function colorMapNamed(name: string): NdArray {
  if (!colorMaps().has(name)) {
    if (!Object.hasOwn(COLOR_STOPS, name)) raise(OPEN_ERROR, `Unable to load colormap ${name}.map`);
    colorMaps().set(name, interpolated(COLOR_STOPS[name]));
  }
  return colorMaps().get(name)!;
}

export const addColorMap = (name: string, colors: NdArray): unknown =>
  colorMaps().set(name, colors);
export const colorMapNames = (): NdArray =>
  arrayOfElements(STRING, [...new Set([...Object.keys(COLOR_STOPS), ...colorMaps().keys()])]);

function finiteRange(numbers: Float64Array): [number, number] {
  let least = Infinity;
  let most = -Infinity;
  for (const number of numbers) {
    if (!Number.isFinite(number)) continue;
    if (number < least) least = number;
    if (number > most) most = number;
  }
  return [least, most];
}

/** What is not finite gets the first colour, and an image of one shade the middle one. */
export function colored(qualifiers: Qualifiers, image: Value, map: Value = 'gray'): Value {
  const colors = typeof map === 'string' ? colorMapNamed(map) : asArray(map);
  const [least, most] = finiteRange(doublesOf(image));
  const [low, high] = [asDouble(qualifiers?.$gmin ?? least), asDouble(qualifiers?.$gmax ?? most)];
  const last = colors.length - 1;
  const indices = eachPixel(image, INT, (shade) => {
    if (!Number.isFinite(shade)) return 0;
    if (low === high) return last >> 1;
    return Math.min(last, Math.max(0, Math.round(((shade - low) * last) / (high - low))));
  });
  const chosen = asArray(select(colors, [asArray(indices)]));
  if (!(image instanceof NdArray)) return elementAt(chosen, 0);
  chosen.setShape(image.dims);
  return chosen;
}
