/** `FD_Type`, and the calls of POSIX that take one. */
import * as system from '#system';
import { release, type Finalizer } from '../../core/finalizers.ts';
import { systemError } from '../../host/system/records.ts';
import { BString } from '../values/binary-strings.ts';
import { coerce } from '../values/coercion.ts';
import { asInt } from '../values/conversion.ts';
import type { Reference } from '../values/references.ts';
import { CHAR, dataType, type DataType } from '../values/types.ts';
import { boxBoolean, type Raw, type Value } from '../values/values.ts';
import {
  addChannel,
  channelAt,
  closeChannel,
  findChannel,
  openChannel,
  Channel,
} from './channels.ts';
import { looking, statusOfCall, trying } from './errno.ts';
import { boxCount, modeOf } from './standard-io.ts';
import { closeWhenCollected, Stream } from './streams.ts';

export const DESCRIPTOR: DataType = /* @__PURE__ */ dataType<Descriptor>('FD_Type', 9, {
  make: (operands) => new Descriptor(asInt(operands[0] ?? -1)),
  binary({ symbol }, left, right) {
    if (left !== right || !/^[=!]=$/.test(symbol)) return undefined;
    return {
      result: CHAR,
      apply: (a, b) => boxBoolean((numberOf(a) === numberOf(b)) === (symbol === '==')),
    };
  },
});

class Descriptor {
  readonly type: DataType = DESCRIPTOR;
  /** Only one that the script has opened is closed when it is collected. */
  finalizer: Finalizer | undefined = undefined;
  /** The stream that it was taken from, which is not closed with it. */
  stream: Stream | undefined = undefined;

  constructor(public number: number) {}
}

const asDescriptor = (value: Value): Descriptor => coerce(value, DESCRIPTOR) as Descriptor;
const channelOf = (value: Value): Channel => channelAt(numberOf(asDescriptor(value)));

/** Of a stream, a descriptor or an integer; -1 once it is closed. */
export function numberOf(file: Value): number {
  if (file instanceof Stream) return file.isOpen ? file.number : -1;
  return file instanceof Descriptor
    ? file.stream
      ? numberOf(file.stream)
      : file.number
    : asInt(file);
}

function owning(number: number): Descriptor {
  const descriptor = new Descriptor(number);
  descriptor.finalizer = closeWhenCollected(descriptor, number);
  return descriptor;
}

/** Its end for reading, and its end for writing. */
export function newPipe(): Value[] | null {
  const ends = trying(null, system.makePipe);
  const channelFor = (end: number, at: number): Channel =>
    new Channel(end, { reads: at === 0, writes: at === 1 });
  return ends && ends.map((end, at) => owning(addChannel(channelFor(end, at))));
}

/** The flags are Linux's. */
export function openDescriptor(path: string, flags: number, permissions = 0o777): Value {
  const [creates, isExclusive, truncates, appends, neverWaits] = [64, 128, 512, 1024, 2048].map(
    (bit) => (flags & bit) !== 0,
  );
  const mode = {
    reads: (flags & 3) !== 1,
    writes: (flags & 3) !== 0,
    creates,
    isExclusive,
    truncates,
    appends,
    neverWaits,
  };
  return looking(null, () => owning(openChannel(path, mode, permissions)));
}

export const closeNumber = (number: number): number => statusOfCall(() => closeChannel(number));

export function closeDescriptor(file: Value): number {
  const descriptor = asDescriptor(file);
  const status = descriptor.stream ? 0 : closeNumber(descriptor.number);
  if (descriptor.finalizer) release(descriptor.finalizer);
  descriptor.number = -1;
  return status;
}

export function descriptorOfStream(stream: Stream): Value {
  const descriptor = new Descriptor(stream.number);
  descriptor.stream = stream;
  return stream.isOpen ? descriptor : null;
}

export function streamOfDescriptor(file: Value, flags: string): Value {
  const stream = new Stream(numberOf(asDescriptor(file)), modeOf(flags));
  stream.owner = file as Descriptor;
  return trying(null, () => stream.channel && stream);
}

export function readDescriptor(file: Value, target: Reference, count: number): Value {
  const data = looking(undefined, () => channelOf(file).read(count));
  if (data === undefined) return -1;
  target.set(new BString(data));
  return boxCount(data.length);
}

export function writeDescriptor(file: Value, data: string): Value {
  if (file instanceof Descriptor) file.stream?.flush();
  return trying(-1, () => (channelOf(file).write(data), boxCount(data.length)));
}

export const seekDescriptor = (file: Value, offset: Raw, whence: number): number =>
  looking(-1, () => channelOf(file).seek(Number(offset), whence));
export const duplicate = (file: Value): Value =>
  trying(null, () => owning(addChannel(channelOf(file))));
export const duplicateAs = (file: Value, number: number): number =>
  looking(-1, () => addChannel(channelOf(file), number));

export function isTerminal(file: Value): boolean {
  const channel = findChannel(numberOf(file));
  return !!channel && system.isTerminal(channel.descriptor);
}

export function terminalName(file: Value = 0): string | null {
  return trying(null, () => {
    if (!isTerminal(file)) throw systemError('ENOTTY');
    return system.pathOfDescriptor(channelAt(numberOf(file)).descriptor);
  });
}

export function lockFile(file: Value, operation: number): number {
  return statusOfCall(() => {
    const channel = channelAt(numberOf(file));
    const kind = ({ 1: 'shared', 2: 'exclusive', 8: 'unlock' } as const)[operation & ~4];
    if (!kind) throw systemError('EINVAL');
    system.lockDescriptor(channel.descriptor, kind, !(operation & 4));
    channel.origin = undefined;
  });
}
