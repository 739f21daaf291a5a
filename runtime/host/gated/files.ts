/** The calls of `#system` that are about files, behind the gate. */
import * as plain from '#plain-system';
import { state } from '../../core/state.ts';
import { bytesOfString, decodeUtf8 } from '../../core/unicode.ts';
import { ParkableFile, type Parking } from '../system/parking.ts';
import {
  FILE_KIND,
  madeUpStatus,
  REGULAR_FILE,
  systemError,
  type FileStatus,
  type OpenMode,
} from '../system/records.ts';
import { DeviceFile, type Device } from './devices.ts';
import { demand, type AccessKind } from './gate.ts';

type Calls = typeof plain;

/** Behind a gate, a descriptor is a number of ours. These are above any of the system's. */
const FIRST_NUMBER = 2 ** 31;

/** Descriptors belong to the process, so all environments share one allowance. */
const parking: Parking = { calls: plain, held: [], mostHeld: 256 };
const opened = new Map<number, ParkableFile | DeviceFile>();
let nextNumber = FIRST_NUMBER;

export const textOf = (string: string): string =>
  decodeUtf8(bytesOfString(string), 0, string.length);

function deviceAt(path: string): [Device, address: string] | undefined {
  const [, name, address] = (state.gate && /^([\w-]+):(?:\/\/)?(.*)$/s.exec(path)) ?? [];
  const device = state.gate?.devices.get(name);
  return device && [device, textOf(address)];
}

/** The call goes on with the path that was asked about, and not with the links that led there. */
function allowed(path: string, kinds: AccessKind[], followsLast = true): string {
  if (!state.gate) return path;
  if (deviceAt(path)) throw systemError('ENOTSUP', 'a port can only be opened');
  if (path === '') throw systemError('ENOENT');
  const real = plain.realPath(path, followsLast);
  for (const kind of kinds) demand(kind, textOf(real));
  return real;
}

const readable = (path: string, followsLast = true): string => allowed(path, ['read'], followsLast);
const writable = (path: string, followsLast = true): string =>
  allowed(path, ['write'], followsLast);
/** Under another name, a file might be read or written where it now may not. */
const movable = (path: string): string => allowed(path, ['read', 'write'], false);

function deviceFile(descriptor: number): DeviceFile | undefined {
  const file = opened.get(descriptor);
  return file instanceof DeviceFile ? file : undefined;
}

export function realDescriptor(descriptor: number): number {
  if (descriptor < FIRST_NUMBER) return descriptor;
  const file = opened.get(descriptor);
  if (file instanceof ParkableFile) return file.descriptor;
  throw systemError('EBADF');
}

function openAllowed(path: string, mode: OpenMode, permissions: number): ParkableFile {
  const changes = mode.writes || mode.creates || mode.truncates;
  const kinds: AccessKind[] = changes ? (mode.reads ? ['read', 'write'] : ['write']) : ['read'];
  const real = allowed(path, kinds);
  const file = new ParkableFile(parking, plain.openDescriptor(real, mode, permissions), mode);
  const status = plain.statusOf(file.descriptor);
  if ((status.mode & FILE_KIND) === REGULAR_FILE) file.allowParking(real, status.ino);
  return file;
}

export const openDescriptor: Calls['openDescriptor'] = (path, mode, permissions) => {
  if (!state.gate) return plain.openDescriptor(path, mode, permissions);
  const device = deviceAt(path);
  const file = device ? new DeviceFile(...device, mode) : openAllowed(path, mode, permissions);
  opened.set(nextNumber, file);
  return nextNumber++;
};

export const readDescriptor: Calls['readDescriptor'] = (descriptor, count, position, waits) =>
  deviceFile(descriptor)?.read(count, position) ??
  plain.readDescriptor(realDescriptor(descriptor), count, position, waits);

export const writeDescriptor: Calls['writeDescriptor'] = (descriptor, data, position) => {
  const device = deviceFile(descriptor);
  if (device) device.write(data, position);
  else plain.writeDescriptor(realDescriptor(descriptor), data, position);
};

export const closeDescriptor: Calls['closeDescriptor'] = (descriptor) => {
  const file = opened.get(descriptor);
  if (!file) return plain.closeDescriptor(realDescriptor(descriptor));
  opened.delete(descriptor);
  file.close();
};

export function statusOf(file: string | number, followsLinks = true): FileStatus {
  if (typeof file === 'number') {
    return deviceFile(file)?.status() ?? plain.statusOf(realDescriptor(file));
  }
  if (deviceAt(file)) return madeUpStatus(false, 0);
  return plain.statusOf(readable(file, followsLinks), followsLinks);
}

export const lockDescriptor: Calls['lockDescriptor'] = (descriptor, ...rest) =>
  plain.lockDescriptor(realDescriptor(descriptor), ...rest);
export const volumeOf: Calls['volumeOf'] = (file) =>
  plain.volumeOf(typeof file === 'number' ? realDescriptor(file) : readable(file));
export const pathOfDescriptor: Calls['pathOfDescriptor'] = (descriptor) =>
  readable(plain.pathOfDescriptor(realDescriptor(descriptor)));
export const namesIn: Calls['namesIn'] = (path) => plain.namesIn(readable(path));
export const linkTarget: Calls['linkTarget'] = (path) => plain.linkTarget(readable(path, false));
export const realPath: Calls['realPath'] = (path, followsLast) =>
  plain.realPath(readable(path, followsLast), followsLast);
export const checkAccess: Calls['checkAccess'] = (path, mode) =>
  plain.checkAccess(readable(path), mode);
export const unlinkPath: Calls['unlinkPath'] = (path) => plain.unlinkPath(writable(path, false));
export const renamePath: Calls['renamePath'] = (from, to) =>
  plain.renamePath(movable(from), writable(to, false));
export const makeDirectory: Calls['makeDirectory'] = (path, permissions) =>
  plain.makeDirectory(writable(path), permissions);
export const removeDirectory: Calls['removeDirectory'] = (path) =>
  plain.removeDirectory(writable(path, false));
export const makeFifo: Calls['makeFifo'] = (path, permissions) =>
  plain.makeFifo(writable(path), permissions);
export const changeMode: Calls['changeMode'] = (path, permissions) =>
  plain.changeMode(writable(path), permissions);
export const changeTimes: Calls['changeTimes'] = (path, ...times) =>
  plain.changeTimes(writable(path), ...times);
export const changeOwner: Calls['changeOwner'] = (path, user, group, followsLinks) =>
  plain.changeOwner(writable(path, followsLinks), user, group, followsLinks);

/** What a symbolic link leads to is asked about whenever it is followed. */
export const makeLink: Calls['makeLink'] = (target, path, isSymbolic) =>
  plain.makeLink(isSymbolic ? target : movable(target), writable(path, false), isSymbolic);
