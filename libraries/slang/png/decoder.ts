/** Reads any PNG, as eight bits a channel. A palette is looked up, and a transparent colour becomes alpha. */
import { checkAllocation, inflateStart, joinedBytes } from '../../../runtime/slang/index.ts';
import { Crc, CRC_32 } from '../chksum/crc.ts';
import { FILTER_COUNT, predicted, SIGNATURE, type Picture } from './format.ts';

/** What is wrong with a file. */
export class PngFault extends Error {}

/** By colour type: the samples of a pixel, and the depths that they may have. */
const LAYOUTS: Record<number, [samples: Picture['channels'], depths: number[]] | undefined> = {
  0: [1, [1, 2, 4, 8, 16]],
  2: [3, [8, 16]],
  3: [1, [1, 2, 4, 8]],
  4: [2, [8, 16]],
  6: [4, [8, 16]],
};
const INDEXED = 3;
const GREATEST_COMPRESSION = 1032;
const ADLER_SIZE = 4;

type Pass = [left: number, top: number, across: number, down: number];

const ADAM7: Pass[] = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

function fault(message: string): never {
  throw new PngFault(message);
}

const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const isPng = (file: Uint8Array): boolean =>
  SIGNATURE.every((byte, at) => file[at] === byte);

/** The contents of the chunks of each name, joined. */
function chunksOf(file: Uint8Array): (name: string) => Uint8Array | undefined {
  const [view, found] = [viewOf(file), new Map<string, Uint8Array[]>()];
  for (let at = SIGNATURE.length; !found.has('IEND');) {
    const end = at + 8 + (at + 8 <= file.length ? view.getUint32(at) : 0);
    if (end + 4 > file.length) fault(`it is cut short in the chunk at byte ${at}`);
    const name = String.fromCharCode(...file.subarray(at + 4, at + 8));
    const isIntact =
      !/^(IHDR|PLTE|IDAT|tRNS)$/.test(name) ||
      new Crc(CRC_32).update(file.subarray(at + 4, end)).value() === view.getUint32(end);
    if (!isIntact) fault(`the ${name} chunk at byte ${at} fails its check`);
    if (!found.has(name)) found.set(name, []);
    found.get(name)!.push(file.subarray(at + 8, end));
    at = end + 4;
  }
  return (name) => {
    const pieces = found.get(name);
    return pieces && joinedBytes(pieces);
  };
}

function inflated(data: Uint8Array, size: number): Uint8Array {
  if (size > data.length * GREATEST_COMPRESSION) fault('it has too little data for its size');
  // Each chunk has been checked, so the stream's own sum is passed over, as is any data after the picture.
  const rows =
    inflateStart(data.subarray(0, -ADLER_SIZE), size) ?? fault('its compressed data is damaged');
  return rows.length < size ? fault('it has too little data for its size') : rows;
}

function unfilter(filter: number, row: Uint8Array, previous: Uint8Array, stride: number): void {
  if (filter >= FILTER_COUNT) fault('a row has an unknown filter');
  for (let at = 0; filter > 0 && at < row.length; at++) {
    const left = at < stride ? 0 : row[at - stride];
    row[at] += predicted(filter, left, previous[at], at < stride ? 0 : previous[at - stride]);
  }
}

function sampleAt(row: Uint8Array, index: number, depth: number): number {
  if (depth >= 8) return depth === 8 ? row[index] : (row[2 * index] << 8) | row[2 * index + 1];
  const bit = index * depth;
  return (row[bit >>> 3] >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
}

export function decodePng(file: Uint8Array): Picture {
  const chunk = chunksOf(file);
  const header = chunk('IHDR');
  if (header?.length !== 13) fault('it has no header');
  const [width, height] = [viewOf(header).getUint32(0), viewOf(header).getUint32(4)];
  const [depth, colorType, compression, filtering, interlacing] = header.subarray(8);
  const [count, depths] = LAYOUTS[colorType] ?? fault('its colour type is unknown');
  const isSound = width && height && depths.includes(depth) && !compression && !filtering;
  if (!isSound || interlacing > 1) fault('its header is not valid');
  const palette = colorType === INDEXED ? (chunk('PLTE') ?? fault('it has no palette')) : undefined;
  const clear = count % 2 === 1 ? chunk('tRNS') : undefined;
  const channels = ((palette ? 3 : count) + (clear ? 1 : 0)) as Picture['channels'];

  const passes = (interlacing ? ADAM7 : [[0, 0, 1, 1]]).map(([left, top, across, down]) => {
    const columns = Math.ceil((width - left) / across);
    const rows = columns > 0 ? Math.ceil((height - top) / down) : 0;
    return {
      left,
      top,
      across,
      down,
      columns,
      rows,
      size: Math.ceil((columns * count * depth) / 8),
    };
  });
  checkAllocation(width * height);
  const needed = passes.reduce((total, { rows, size }) => total + rows * (size + 1), 0);
  const data = inflated(chunk('IDAT') ?? fault('it has no image data'), needed);
  const samples = new Uint8Array(width * height * channels);

  function putPixel(row: Uint8Array, column: number, to: number): void {
    if (palette) {
      const index = sampleAt(row, column, depth);
      for (let part = 0; part < 3; part++) samples[to + part] = palette[3 * index + part];
      if (clear) samples[to + 3] = clear[index] ?? 0xff;
      return;
    }
    for (let part = 0; part < count; part++) {
      const sample = sampleAt(row, column * count + part, depth);
      samples[to + part] = depth === 16 ? sample >> 8 : (sample * 0xff) / ((1 << depth) - 1);
      if (clear && sample !== sampleAt(clear, part, 16)) samples[to + count] = 0xff;
    }
  }

  let at = 0;
  for (const { left, top, across, down, columns, rows, size } of passes) {
    let previous: Uint8Array = new Uint8Array(size);
    for (let y = 0; y < rows; y++, at += size + 1) {
      const row = data.subarray(at + 1, at + 1 + size);
      unfilter(data[at], row, previous, Math.ceil((count * depth) / 8));
      const start = ((top + y * down) * width + left) * channels;
      if (depth === 8 && channels === count && across === 1) samples.set(row, start);
      else for (let x = 0; x < columns; x++) putPixel(row, x, start + x * across * channels);
      previous = row;
    }
  }
  return { width, height, channels, samples };
}
