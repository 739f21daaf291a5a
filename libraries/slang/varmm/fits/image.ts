/** FITS images. */
import { newArray, type NdArray } from '../../../../runtime/slang/index.ts';
import { badData, unsupported } from '../faults.ts';
import { CHUNK, type Source } from '../source.ts';
import type { Block } from './blocks.ts';
import { withCorner } from './coordinates.ts';
import { encodingOf, NumberDecoder, storages, viewOf } from './encodings.ts';
import type { Header } from './header.ts';

export interface Image {
  /** The last index runs along the first axis. */
  pixels: NdArray;
  header: Header;
}

/** For each axis, the first pixel wanted, from 0, and how many. */
export type Section = { first: number; count: number }[];

const MOST_AXES = 7;

/** An index as a place along each side, the fastest first. */
export function placesOf(index: number, sides: number[]): number[] {
  return sides.map((side) => {
    const place = index % side;
    index = (index - place) / side;
    return place;
  });
}

/** Where a section's pixel is in the whole image. */
export function offsetIn(axes: number[], section: Section, index: number): number {
  const sides = section.map(({ count }) => count);
  return placesOf(index, sides).reduceRight(
    (offset, place, at) => offset * axes[at] + section[at].first + place,
    0,
  );
}

export function readPixels(
  source: Source,
  { header, axes, start, size }: Block,
  section: Section,
  wantsNaN: boolean,
): Image {
  if (size === 0) badData('it has a header but no pixels');
  if (axes.length > MOST_AXES) unsupported(`an array has at most ${MOST_AXES} dimensions`);
  const storage = storages().find(({ bitpix }) => bitpix === header.number('BITPIX'))!;
  const encoding = encodingOf(storage, header, ['BSCALE', 'BZERO', 'BLANK'], wantsNaN);
  const decoder = new NumberDecoder(encoding);
  const pixels = newArray(encoding.type, section.map(({ count }) => count).reverse());

  // Axes that are taken whole, and the one after them, make one run in the file.
  const cut = section.findIndex(({ count }, at) => count < axes[at]);
  const run = cut < 0 ? pixels.length : section.slice(0, cut + 1).reduce((a, b) => a * b.count, 1);
  for (let done = 0; done < pixels.length;) {
    const offset = offsetIn(axes, section, done);
    const width = Math.min(run - (done % run), CHUNK / storage.size);
    const view = viewOf(source.bytes(start + offset * storage.size, width * storage.size));
    decoder.decode({ view, offsets: [0], shift: 0, width }, pixels, done);
    done += width;
  }
  const corner = section.map(({ first }) => first);
  return { pixels, header: withCorner(header, corner) };
}
