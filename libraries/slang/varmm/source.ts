/** A file's contents, read a part at a time. */
import {
  bytesOfString,
  describeErrno,
  fileStatus,
  isOfKind,
  OPEN_ERROR,
  openStream,
  READ_ERROR,
  stringOfBytes,
  trying,
  unbox,
  type Stream,
} from '../../../runtime/slang/index.ts';
import { fault } from './faults.ts';
import { gunzip, GZIP_MARK } from './gzip.ts';

/** Both ways to read give less only at the end. */
export interface Source {
  readonly size: number;
  /** With a code unit for each byte. */
  text(offset: number, count: number): string;
  bytes(offset: number, count: number): Uint8Array;
}

/** How much a reader takes at once. */
export const CHUNK = 0x10000;

const cannotRead = (): never => fault(READ_ERROR, describeErrno());

export function inMemory(all: Uint8Array): Source {
  const bytes = (offset: number, count: number): Uint8Array => all.subarray(offset, offset + count);
  return { size: all.length, bytes, text: (offset, count) => stringOfBytes(bytes(offset, count)) };
}

function onDisk({ channel }: Stream, size: number): Source {
  function text(offset: number, count: number): string {
    const wanted = Math.min(count, size - offset);
    let found = '';
    while (found.length < wanted) {
      const piece = trying(undefined, () => {
        channel.seek(offset + found.length, 0);
        return channel.read(Math.min(wanted - found.length, CHUNK));
      });
      if (piece === '') fault(READ_ERROR, 'the file shrank while it was being read');
      found += piece ?? cannotRead();
    }
    return found;
  }
  function bytes(offset: number, count: number): Uint8Array {
    const all = new Uint8Array(Math.max(0, Math.min(count, size - offset)));
    for (let done = 0; done < all.length; done += CHUNK) {
      const piece = text(offset + done, Math.min(CHUNK, all.length - done));
      for (let at = 0; at < piece.length; at++) all[done + at] = piece.charCodeAt(at);
    }
    return all;
  }
  return { size, text, bytes };
}

function sourceOf(stream: Stream): Source {
  const status = fileStatus(stream) ?? cannotRead();
  const size = Number(unbox(status.$st_size!));
  if (size > 0 && isOfKind('reg', status.$st_mode as number)) return onDisk(stream, size);
  const all = stream.read(Infinity);
  return stream.hasFailed ? cannotRead() : inMemory(bytesOfString(all));
}

export const exists = (path: string): boolean => fileStatus(path) !== null;

/** A file that starts as gzip's do is inflated, whatever its name. */
export function withSource<Result>(path: string, use: (source: Source) => Result): Result {
  const stream = openStream(path, 'r') ?? fault(OPEN_ERROR, describeErrno());
  try {
    const source = sourceOf(stream);
    const isPacked = source.text(0, 2) === GZIP_MARK;
    return use(isPacked ? inMemory(gunzip(source.bytes(0, source.size))) : source);
  } finally {
    stream.close();
  }
}
