/** Reading and writing files and ports. */
import { hasDevice } from '#host';
import { checkTransient } from '#limits';
import { flushOutputs } from '../../core/program.ts';
import { MOST_BYTES } from '../../core/sizes.ts';
import { bytesOfString, encodeUtf8, stringOfBytes } from '../../core/unicode.ts';
import {
  DIRECTORY,
  FILE_KIND,
  REGULAR_FILE,
  UNAVAILABLE,
  type OpenMode,
} from '../../host/system/records.ts';
import { fail, outOfMemory, scriptError, typeError, unsupported } from '../errors.ts';
import { CONTENTS } from '../formatting.ts';
import { BINARY, FILE, INT, STRING } from '../kinds.ts';
import { toData, toText } from '../printing.ts';
import { kindOf } from '../scalars.ts';
import { binaryOf, bytesOf } from '../types/binaries.ts';
import { blockOf, isBlock } from '../types/blocks.ts';
import { Context } from '../types/contexts.ts';
import { isOpen, Port, type Device } from '../types/ports.ts';
import {
  derived,
  growNumbers,
  Store,
  viewOf,
  type NumberItems,
  type NumberSeries,
} from '../types/series.ts';
import {
  areAscii,
  fileOf,
  isText,
  stringOf,
  stringOfUtf8,
  textOfElements,
  writeBytes,
  textOf,
  textOfBytes,
} from '../types/strings.ts';
import type { Value } from '../values.ts';
import { asCount } from './arguments.ts';
import { append, clear } from './editing.ts';
import { head } from './positions.ts';
import * as system from '#system';

const NEW_FILE_PERMISSIONS = 0o666;
/** A file is read in pieces that an engine frees quickly. */
const PIECE_SIZE = 0x10000;
const LARGEST_READ = 0x100000;

/** As the host's calls take it. */
export const nameForSystem = (text: string): string => stringOfBytes(encodeUtf8(text));
export const textFromSystem = (name: string): string => textOfBytes(bytesOfString(name));

/** Makes a failure of the host's an error of Boron's, by default with the system's own message. */
export function accessing<Result>(action: () => Result, message?: string): Result {
  try {
    return action();
  } catch (error) {
    const { code, message: given } = error as NodeJS.ErrnoException;
    if (typeof code !== 'string') throw error;
    if (code === UNAVAILABLE) unsupported('On this host, that');
    const known = { ENOENT: 'no such file or directory', EEXIST: 'file exists' }[code];
    const reason = known ?? /^\w+: ([^,]+)/.exec(given)?.[1] ?? given;
    return fail('Access', message ?? reason[0].toUpperCase() + reason.slice(1));
  }
}

export const isDirectoryMode = (mode: number): boolean => (mode & FILE_KIND) === DIRECTORY;

function bytesToWrite(data: Value): string {
  if (kindOf(data) === BINARY) return stringOfBytes(bytesOf(data as NumberSeries));
  if (!isText(data) && !(data instanceof Context)) {
    typeError('write expected binary!/string!/context! data');
  }
  return isText(data) && areAscii(viewOf(data))
    ? textOfElements(data)
    : nameForSystem(toText(data));
}

class FileDevice implements Device {
  /** Null where the system keeps it, as for a pipe. */
  private position: number | null;

  constructor(
    private readonly descriptor: number,
    appends = false,
  ) {
    const isRegular =
      descriptor > 2 && (system.statusOf(descriptor).mode & FILE_KIND) === REGULAR_FILE;
    this.position = isRegular && !appends ? 0 : null;
  }

  /** Without a size it gives the rest of a file, or what a stream has ready. */
  read(size: number | undefined, toEnd = this.position !== null): Uint8Array | null {
    flushOutputs();
    const all = new Store<NumberItems>(new Uint8Array(0), 0, '16');
    const { position } = this;
    const rest =
      position === null || size! <= PIECE_SIZE
        ? 0
        : system.statusOf(this.descriptor).size - position;
    for (let left = size ?? Infinity; left > 0;) {
      const count = Math.min(left, toEnd ? PIECE_SIZE : LARGEST_READ);
      const piece = accessing(() =>
        system.readDescriptor(this.descriptor, count, this.position, true),
      );
      if (this.position !== null) this.position += piece.length;
      const start = all.length;
      const expected = Math.max(start + piece.length, Math.min(rest, size ?? rest));
      checkTransient(expected);
      if (expected > MOST_BYTES) outOfMemory();
      growNumbers(all, expected);
      writeBytes(piece, all.items as Uint8Array, start);
      all.length += piece.length;
      left = piece && toEnd ? left - piece.length : 0;
    }
    return all.length > 0 ? (all.items.subarray(0, all.length) as Uint8Array) : null;
  }

  write(data: Value): void {
    const bytes = bytesToWrite(data);
    flushOutputs();
    accessing(() => system.writeDescriptor(this.descriptor, bytes, this.position));
    if (this.position !== null) this.position += bytes.length;
  }

  seek(offset: number, from: 'head' | 'tail' | 'here'): void {
    if (this.position === null) scriptError('cannot seek in this port');
    const base =
      from === 'tail' ? system.statusOf(this.descriptor).size : from === 'here' ? this.position : 0;
    this.position = Math.max(base + offset, 0);
  }

  close(): void {
    if (this.descriptor > 2) system.closeDescriptor(this.descriptor);
  }
}

function openDevice(path: string, mode: OpenMode, message?: string): FileDevice {
  const opened = (): number =>
    system.openDescriptor(nameForSystem(path), mode, NEW_FILE_PERMISSIONS);
  return new FileDevice(accessing(opened, message), mode.appends);
}

function using<Result>(device: FileDevice, use: (device: FileDevice) => Result): Result {
  try {
    return use(device);
  } finally {
    device.close();
  }
}

export function open(
  from: Value,
  onlyReads?: Value,
  onlyWrites?: Value,
  isNew?: Value,
  neverWaits?: Value,
): Value {
  const kind = kindOf(from);
  if (kind === INT) {
    const descriptor = asCount(from, 1);
    if (descriptor < 0 || descriptor > 2) scriptError('Cannot open std file ' + descriptor);
    return new Port(new FileDevice(descriptor));
  }
  const writes = !onlyReads || !!onlyWrites;
  const mode = {
    reads: !onlyWrites || !!onlyReads,
    writes,
    creates: writes,
    truncates: !!isNew,
    neverWaits: !!neverWaits,
  };
  if (kind === FILE) return new Port(openDevice(toText(from), mode));
  if (kind !== STRING && !isBlock(from)) typeError('make port! expected int!/string!/file!/block!');
  const [, scheme] = (kind === STRING ? /^(\w+):\/\// : /^([a-z]\w*)/i).exec(toText(from)) ?? [];
  if (!scheme) {
    scriptError('make port! expected ' + (kind === STRING ? 'URL' : 'device word in block'));
  }
  if (hasDevice(scheme)) {
    const path = kind === STRING ? toText(from) : toText(from).replace(/ |$/, ':');
    return new Port(openDevice(path, mode));
  }
  if (/^(tcp|udp)s?$/.test(scheme)) unsupported('A network port');
  return scriptError(`Port type ${scheme} does not exist`);
}

export function readBytes(path: string, size?: number): Uint8Array | null {
  const device = openDevice(path, { reads: true, writes: false }, 'could not access file ' + path);
  return using(device, () => device.read(size, true));
}

function namesInDirectory(path: string): Value {
  try {
    return blockOf(system.namesIn(nameForSystem(path)).map((name) => fileOf(textFromSystem(name))));
  } catch {
    // It is a file, or reading it will give the error.
    return undefined;
  }
}

export function read(
  source: Value,
  asText?: Value,
  hasBuffer?: Value,
  buffer?: Value,
  appends?: Value,
  growing?: Value,
  hasSize?: Value,
  size?: Value,
): Value {
  const target = hasBuffer ? buffer : appends ? growing : undefined;
  if ((hasBuffer || appends) && kindOf(target) !== BINARY && kindOf(target) !== STRING) {
    typeError('read /into expected binary!/string! buffer');
  }
  const count = hasSize ? asCount(size, 8) : undefined;
  let data: Uint8Array | Value;
  if (source instanceof Port) {
    if (!isOpen(source)) scriptError('cannot read from closed port');
    data = source.device.read(count);
  } else {
    if (!isText(source)) typeError('read expected file!/string!/port! source');
    data = namesInDirectory(textOf(source)) ?? readBytes(textOf(source), count);
  }
  if (hasBuffer) clear(head(target));
  if (!(data instanceof Uint8Array)) return data;
  if (!target) return derived(asText ? stringOfUtf8(data) : binaryOf(data));
  return append(target, isText(target) ? stringOfUtf8(data) : binaryOf(data));
}

export function write(target: Value, data: Value, appends?: Value): void {
  if (target instanceof Port) {
    if (!isOpen(target)) scriptError('cannot write to closed port');
    return target.device.write(data);
  }
  if (!isText(target)) typeError('write expected file!/string!/port! dest');
  // Bad data must not cost the old file its contents.
  if (!isText(data) && kindOf(data) !== BINARY) bytesToWrite(data);
  const mode = {
    reads: false,
    writes: true,
    creates: true,
    truncates: !appends,
    appends: !!appends,
  };
  using(openDevice(textOf(target), mode, 'could not open ' + textOf(target)), (file) =>
    file.write(data),
  );
}

export function save(target: Value, data: Value): void {
  write(target, stringOf(toData(data, CONTENTS).replace(/\n?$/, '\n')));
}
