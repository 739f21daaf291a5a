/** Images as arrays of integers: alpha in the top byte, then red, green and blue; or gray, then alpha. */
import {
  bytesOfString,
  INVALID_PARAMETER,
  newArray,
  OPEN_ERROR,
  raise,
  READ_ERROR,
  readWholeFile,
  stringOfBytes,
  UCHAR,
  UINT,
  USHORT,
  writeWholeFile,
  type NdArray,
  type Value,
} from '../../../runtime/slang/index.ts';
import { assignIfWanted } from '../conventions.ts';
import { decodePng, isPng, PngFault } from './decoder.ts';
import { encodePng } from './encoder.ts';
import { COLOR_TYPES, type Picture } from './format.ts';

export * from './colors.ts';

/** Where each channel is in a pixel's integer, by how many there are. */
const SHIFTS = { 1: [0], 2: [8, 0], 3: [16, 8, 0], 4: [16, 8, 0, 24] };

function pictureIn(path: string): Picture {
  const file = bytesOfString(readWholeFile(path) ?? '');
  if (!isPng(file)) raise(OPEN_ERROR, `Unable to open ${path} as a png file`);
  try {
    return decodePng(file);
  } catch (error) {
    if (!(error instanceof PngFault)) throw error;
    return raise(READ_ERROR, `Unable to read ${path}: ${error.message}`);
  }
}

function read(path: string, typeTarget: Value | undefined, isFlipped: boolean): NdArray {
  const { width, height, channels, samples } = pictureIn(path);
  const image = newArray(channels === 1 ? UCHAR : channels === 2 ? USHORT : UINT, [height, width]);
  const [pixels, shifts] = [image.numbers(), SHIFTS[channels]];
  for (let y = 0, from = 0; y < height; y++) {
    const start = (isFlipped ? height - 1 - y : y) * width;
    for (let at = start; at < start + width; at++) {
      let pixel = 0;
      for (let part = 0; part < channels; part++) pixel |= samples[from++] << shifts[part];
      pixels[at] = pixel;
    }
  }
  assignIfWanted(typeTarget, COLOR_TYPES[channels]);
  return image;
}

function write(path: string, image: NdArray, hasAlpha: boolean, isFlipped: boolean): void {
  if (image.dims.length !== 2) raise(INVALID_PARAMETER, 'Expecting a 2-d array');
  const { rank } = image.element;
  if (rank === 0 || rank > UINT.rank) {
    raise(INVALID_PARAMETER, 'Expecting an 8, 16, or 32 bit integer array');
  }
  if (image.length === 0) raise(INVALID_PARAMETER, 'A PNG image needs at least one pixel');
  const [height, width] = image.dims;
  const channels = ((rank > USHORT.rank ? 3 : 1) + +hasAlpha) as Picture['channels'];
  // A byte has room only for the gray, so it is opaque.
  const isOpaque = hasAlpha && rank <= UCHAR.rank;
  const [pixels, shifts] = [image.numbers(), SHIFTS[channels]];
  const samples = new Uint8Array(image.length * channels);
  for (let y = 0, to = 0; y < height; y++) {
    const start = (isFlipped ? height - 1 - y : y) * width;
    for (let at = start; at < start + width; at++) {
      const pixel = isOpaque ? (pixels[at] << 8) | 0xff : pixels[at];
      for (let part = 0; part < channels; part++) samples[to++] = pixel >> shifts[part];
    }
  }
  writeWholeFile(path, stringOfBytes(encodePng({ width, height, channels, samples })));
}

export const readImage = (path: string, type?: Value): NdArray => read(path, type, false);
export const readFlipped = (path: string, type?: Value): NdArray => read(path, type, true);
export const writeImage = (path: string, image: NdArray, alpha = 0): void =>
  write(path, image, alpha !== 0, false);
export const writeFlipped = (path: string, image: NdArray, alpha = 0): void =>
  write(path, image, alpha !== 0, true);
