import { deflate } from '../../../runtime/slang/index.ts';
import { Crc, CRC_32 } from '../chksum/crc.ts';
import { COLOR_TYPES, FILTER_COUNT, predicted, SIGNATURE, type Picture } from './format.ts';

const CHUNK_OVERHEAD = 12;

/** Each row gets the filter that leaves the smallest differences, as the standard suggests. */
function filteredRows({ width, height, channels, samples }: Picture): Uint8Array {
  const size = width * channels;
  const rows = new Uint8Array((size + 1) * height);
  const trial = new Int8Array(size);
  let previous: Picture['samples'] = new Uint8Array(size);
  for (let y = 0; y < height; y++) {
    const row = samples.subarray(y * size, (y + 1) * size);
    let least = Infinity;
    for (let filter = 0; filter < FILTER_COUNT && least > 0; filter++) {
      let cost = 0;
      for (let at = 0; at < size && cost < least; at++) {
        const left = at < channels ? 0 : row[at - channels];
        const corner = at < channels ? 0 : previous[at - channels];
        trial[at] = row[at] - predicted(filter, left, previous[at], corner);
        cost += Math.abs(trial[at]);
      }
      if (cost >= least) continue;
      least = cost;
      rows[y * (size + 1)] = filter;
      rows.set(trial, y * (size + 1) + 1);
    }
    previous = row;
  }
  return rows;
}

function headerOf({ width, height, channels }: Picture): Uint8Array {
  const header = new Uint8Array(13);
  const view = new DataView(header.buffer);
  view.setUint32(0, width);
  view.setUint32(4, height);
  header.set([8, COLOR_TYPES[channels]], 8);
  return header;
}

/** The bytes of a PNG file. The picture must have at least one pixel. */
export function encodePng(picture: Picture): Uint8Array {
  const chunks = Object.entries({
    IHDR: headerOf(picture),
    IDAT: deflate(filteredRows(picture)),
    IEND: new Uint8Array(0),
  });
  const size = chunks.reduce((total, [, data]) => total + data.length + CHUNK_OVERHEAD, 0);
  const file = new Uint8Array(SIGNATURE.length + size);
  const view = new DataView(file.buffer);
  file.set(SIGNATURE);
  let at = SIGNATURE.length;
  for (const [name, data] of chunks) {
    const end = at + 8 + data.length;
    view.setUint32(at, data.length);
    for (let letter = 0; letter < 4; letter++) file[at + 4 + letter] = name.charCodeAt(letter);
    file.set(data, at + 8);
    view.setUint32(end, new Crc(CRC_32).update(file.subarray(at + 4, end)).value());
    at = end + 4;
  }
  return file;
}
