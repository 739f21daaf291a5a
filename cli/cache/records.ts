/**
 * A list of byte strings in one file, under a checksum, since V8 crashes on cached code that is damaged. The file is
 * a CRC-32 of all that follows it, the number of parts, the length of each, and then the parts.
 */
import { crc32 } from 'node:zlib';

const WORD = 4;

/** V8 copies data that does not start at a multiple of eight bytes. */
const aligned = (offset: number): number => Math.ceil(offset / 8) * 8;

/** The checksum starts from `seed`, so that the file is whole only to a reader that has the same one. */
export function pack(parts: Uint8Array[], seed = 0): Buffer {
  const start = aligned(WORD * (2 + parts.length));
  const file = Buffer.alloc(parts.reduce((end, part) => aligned(end + part.length), start));
  file.writeUInt32LE(parts.length, WORD);
  let offset = start;
  parts.forEach((part, index) => {
    file.writeUInt32LE(part.length, WORD * (2 + index));
    file.set(part, offset);
    offset = aligned(offset + part.length);
  });
  file.writeUInt32LE(crc32(file.subarray(WORD), seed), 0);
  return file;
}

/** Undefined unless the file is whole. */
export function unpack(file: Buffer, seed = 0): Buffer[] | undefined {
  if (file.length < 2 * WORD || file.readUInt32LE(0) !== crc32(file.subarray(WORD), seed)) {
    return undefined;
  }
  const count = file.readUInt32LE(WORD);
  let offset = aligned(WORD * (2 + count));
  if (offset > file.length) return undefined;
  const parts: Buffer[] = [];
  for (let index = 0; index < count; index++) {
    const end = offset + file.readUInt32LE(WORD * (2 + index));
    parts.push(file.subarray(offset, end));
    offset = aligned(end);
  }
  return offset === file.length ? parts : undefined;
}
