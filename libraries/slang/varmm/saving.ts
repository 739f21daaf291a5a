/** Writing a file so that a failure leaves the old one whole. */
import {
  bytesOfString,
  changeMode,
  checkAccess,
  concatenatePaths,
  describeErrno,
  fileStatus,
  gzip,
  isOfKind,
  linkStatus,
  OPEN_ERROR,
  openStream,
  readLink,
  readWholeFile,
  removePath,
  renamePath,
  stringOfBytes,
  WRITE_ERROR,
  type Stream,
  type Struct,
} from '../../../runtime/slang/index.ts';
import { fault } from './faults.ts';
import { exists } from './source.ts';

/** A string has a code unit for each byte. */
type Piece = string | Uint8Array;

const MAY_WRITE = 2;
const MOST_LINKS = 40;
/** A file in memory is copied at each write, so writes are few. */
const WRITE_SIZE = 0x800000;

const modeOf = (status: Struct | null): number => (status?.$st_mode as number | undefined) ?? 0;
const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

function behindLinks(path: string): string {
  for (let left = MOST_LINKS; isOfKind('lnk', modeOf(linkStatus(path))); left--) {
    if (left === 0) fault(OPEN_ERROR, 'Too many levels of symbolic links');
    path = concatenatePaths(folderOf(path), readLink(path) ?? fault(OPEN_ERROR, describeErrno()));
  }
  return path;
}

/** Closes the stream, and gives the reason if anything failed. */
function pour(pieces: Piece[], stream: Stream): string | undefined {
  stream.capacity = WRITE_SIZE;
  const isWritten = pieces.every((piece) =>
    stream.write(typeof piece === 'string' ? piece : stringOfBytes(piece)),
  );
  return stream.close() === 0 && isWritten ? undefined : describeErrno();
}

/** For a device, or a folder that takes no new file. What was there is put back after a failure. */
function overwrite(path: string, pieces: Piece[], old: string | undefined): void {
  const open = (): Stream => openStream(path, 'w') ?? fault(OPEN_ERROR, describeErrno());
  const reason = pour(pieces, open());
  if (reason === undefined) return;
  if (old !== undefined) pour([old], open());
  fault(WRITE_ERROR, reason);
}

function spareNameBeside(path: string): string {
  const name = `${folderOf(path)}.varmm-${Math.random().toString(36).slice(2)}`;
  return exists(name) ? spareNameBeside(path) : name;
}

/** The contents go to a new file, which then takes the name. A name in `.gz` is compressed. */
export function saveFile(name: string, contents: Piece[]): void {
  const pieces = name.endsWith('.gz')
    ? [gzip(contents.map((piece) => (typeof piece === 'string' ? bytesOfString(piece) : piece)))]
    : contents;
  const mode = modeOf(fileStatus(name));
  if (mode && (!isOfKind('reg', mode) || /^\/dev\/(std|fd\/)/.test(name))) {
    return overwrite(name, pieces, undefined);
  }
  if (mode && checkAccess(name, MAY_WRITE) !== 0) fault(OPEN_ERROR, describeErrno());
  const path = behindLinks(name);
  const spare = spareNameBeside(path);
  const stream = openStream(spare, 'wx');
  if (!stream) return overwrite(path, pieces, readWholeFile(path));
  if (mode && mode !== modeOf(fileStatus(spare))) changeMode(spare, mode & 0o777);
  const reason =
    pour(pieces, stream) ?? (renamePath(spare, path) === 0 ? undefined : describeErrno());
  if (reason === undefined) return;
  removePath(spare);
  fault(WRITE_ERROR, reason);
}
