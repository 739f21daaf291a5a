/** `fopen` and the rest of C's stdio. */
import { checkAllocation } from '#limits';
import { openPipe } from '#system';
import { addFinalizer } from '../../core/finalizers.ts';
import type { OpenMode } from '../../host/system/records.ts';
import { arrayOfElements, elementAt, valuesOf, type NdArray } from '../arrays/arrays.ts';
import { asBytes, BSTRING, BString } from '../values/binary-strings.ts';
import { bytesOfString } from '../../core/unicode.ts';
import { asArray, asInt, asString } from '../values/conversion.ts';
import { INVALID_PARAMETER, OPEN_ERROR, raise, WRITE_ERROR } from '../control/errors.ts';
import type { Reference } from '../values/references.ts';
import type { Qualifiers } from '../values/structs.ts';
import { arrayOfBytes, bytesOfArray, sizeOfType } from '../text/bytes.ts';
import { format, type Format } from '../text/format.ts';
import { withoutLeadingSpace } from '../text/numbers.ts';
import { STRING, UINT, type DataType } from '../values/types.ts';
import { Scalar, type Raw, type Value } from '../values/values.ts';
import { addChannel, Channel, inheritedStreams, openChannel } from './channels.ts';
import { describeErrno, looking, trying } from './errno.ts';
import { closeWhenCollected, Stream, withoutTrailingSpace } from './streams.ts';

const UNBUFFERED = 2;
const LINE_BUFFERED = 1;

export const boxCount = (count: number): Value => new Scalar(UINT, count);

export function modeOf(flags: string): OpenMode {
  const unknown = /[^rwaA+bx]/.exec(flags);
  if (unknown) raise(INVALID_PARAMETER, `File flag ${unknown[0]} is not supported`);
  const writes = /[wa]/.test(flags);
  const isBoth = /\+/.test(flags);
  return {
    reads: !writes || isBoth,
    writes: writes || isBoth,
    creates: writes,
    truncates: /w/.test(flags),
    appends: /a/.test(flags),
    isExclusive: /x/.test(flags),
  };
}

export function openStream(path: string, flags: string): Stream | null {
  const mode = modeOf(flags);
  const stream = looking(null, () => new Stream(openChannel(path, mode), mode));
  if (stream) stream.finalizer = closeWhenCollected(stream, stream.number);
  return stream;
}

export function openCommand(command: string, flags: string): Stream | null {
  const writes = modeOf(flags).writes;
  const mode = { reads: !writes, writes };
  const pipe = looking(null, () => openPipe(command, writes, inheritedStreams()));
  if (!pipe) return null;
  const stream = new Stream(addChannel(new Channel(pipe.descriptor, mode)), mode);
  stream.wait = pipe.wait;
  // To close it is to wait for the command, so that is left until the program ends.
  stream.finalizer = addFinalizer(stream, () => stream.close());
  return stream;
}

export const closeStream = (stream: Stream): number => stream.close();
export const flushStream = (stream: Stream): number =>
  stream.isOpen && stream.mode.writes && stream.flush() ? 0 : -1;
export const isAtEnd = (stream: Stream): number => (stream.isOpen ? +stream.isAtEnd : -1);
export const hasFailed = (stream: Stream): number => (stream.isOpen ? +stream.hasFailed : -1);
export const clearFailure = (stream: Stream): unknown =>
  (stream.isAtEnd = stream.hasFailed = false);
export const seekStream = (stream: Stream, offset: Raw, whence: number): number =>
  stream.seek(Number(offset), whence) ? 0 : -1;
export const streamPosition = (stream: Stream): number => trying(-1, () => stream.position);

export function setBuffering(stream: Stream, mode: number, size: number): number {
  if (!stream.isOpen || mode >>> 0 > UNBUFFERED) return -1;
  stream.capacity = mode === UNBUFFERED ? 0 : size > 0 ? size : stream.capacity;
  stream.isLineBuffered = mode === LINE_BUFFERED;
  return 0;
}

export const putString = (string: string, stream: Stream): number =>
  stream.write(string) ? string.length : -1;
export const putFormatted = (stream: Stream, conversions: Format, values: Value[]): number =>
  putString(format(conversions, values), stream);

export function putLines(lines: NdArray, stream: Stream): number {
  if (!stream.isOpen || !stream.mode.writes) return -1;
  return valuesOf(lines).filter((line) => line === null || stream.write(asString(line))).length;
}

export function putValues(value: Value, stream: Stream): Value {
  const isText = typeof value === 'string' || value instanceof BString;
  const array = isText ? undefined : asArray(value);
  const bytes = array ? bytesOfArray(array) : asBytes(value);
  return stream.write(bytes) ? boxCount((array ?? bytes).length) : -1;
}

export function getLine(target: Reference, stream: Stream): number {
  const line = stream.readLine();
  if (line === undefined) return -1;
  target.set(line);
  return line.length;
}

export function getLines(qualifiers: Qualifiers, stream: Stream, most = Infinity): NdArray | null {
  if (!stream.canRead) return null;
  const trim = asInt(qualifiers?.$trim ?? 0);
  const lines: string[] = [];
  for (let line; lines.length !== most && (line = stream.readLine()) !== undefined;) {
    if (trim & 1) line = withoutTrailingSpace(line);
    checkAllocation(lines.push(trim & 2 ? withoutLeadingSpace(line) : line));
  }
  return arrayOfElements(STRING, lines);
}

export function getValues(target: Reference, type: DataType, count: number, stream: Stream): Value {
  const isText = type === STRING || type === BSTRING;
  const size = isText ? 1 : sizeOfType(type);
  const bytes = stream.read(count * size);
  const found = Math.floor(bytes.length / size);
  if (!stream.canRead || (found === 0 && count > 0)) return -1;
  const array = isText ? undefined : arrayOfBytes(type, bytes.slice(0, found * size));
  target.set(!array ? new BString(bytes) : found === 1 ? elementAt(array, 0) : array);
  return boxCount(found);
}

export const getBytes = (target: Reference, count: number, stream: Stream): Value =>
  getValues(target, BSTRING, count, stream);

/** Undefined if it cannot be read. */
export function readWholeFile(path: string): string | undefined {
  const stream = openStream(path, 'r');
  const contents = stream?.read(Infinity);
  stream?.close();
  return stream?.hasFailed ? undefined : contents;
}

export function readSourceFile(path: string): Uint8Array | undefined {
  const contents = readWholeFile(path);
  return contents === undefined ? undefined : bytesOfString(contents);
}

export function writeWholeFile(path: string, contents: string): void {
  const stream =
    openStream(path, 'w') ?? raise(OPEN_ERROR, `Unable to open ${path}: ${describeErrno()}`);
  const isWritten = stream.write(contents);
  if (stream.close() !== 0 || !isWritten) {
    raise(WRITE_ERROR, `Error writing to ${path}: ${describeErrno()}`);
  }
}
