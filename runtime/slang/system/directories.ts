/** Files by name. */
import * as system from '#system';
import { state } from '../../core/state.ts';
import { arrayOfElements, type NdArray } from '../arrays/arrays.ts';
import { INVALID_PARAMETER, raise } from '../control/errors.ts';
import { structOf, type Struct } from '../values/structs.ts';
import { LONG, STRING, UINT, ULONG } from '../values/types.ts';
import { Scalar, type Value } from '../values/values.ts';
import { channelAt } from './channels.ts';
import { numberOf } from './descriptors.ts';
import { looking, statusOfCall, trying } from './errno.ts';

/** By the top four bits of a mode: the name that `stat_is` takes, and the letter that `ls` shows. */
const KINDS: Record<number, [string, string] | undefined> = {
  1: ['fifo', 'p'],
  2: ['chr', 'c'],
  4: ['dir', 'd'],
  6: ['blk', 'b'],
  8: ['reg', '-'],
  10: ['lnk', 'l'],
  12: ['sock', 's'],
};
const LONGEST_NAME = 255;

const long = (value: number): Value => new Scalar(LONG, value);
const unsigned = (value: number): Value => new Scalar(ULONG, value);
const subjectOf = (file: Value): string | number =>
  typeof file === 'string' ? file : channelAt(numberOf(file)).descriptor;

export function fileStatus(file: Value, followsLinks = true): Struct | null {
  const status = looking(null, () => system.statusOf(subjectOf(file), followsLinks));
  return (
    status &&
    structOf({
      st_dev: long(status.dev),
      st_ino: long(status.ino),
      st_mode: status.mode,
      st_nlink: long(status.nlink),
      st_uid: new Scalar(UINT, status.uid),
      st_gid: new Scalar(UINT, status.gid),
      st_rdev: long(status.rdev),
      st_size: unsigned(status.size),
      st_atime: unsigned(status.atime),
      st_mtime: unsigned(status.mtime),
      st_ctime: unsigned(status.ctime),
      st_opt_attrs: 0,
    })
  );
}

export const linkStatus = (path: string): Struct | null => fileStatus(path, false);

export function volumeStatus(file: Value): Struct | null {
  const status = looking(null, () => system.volumeOf(subjectOf(file)));
  return (
    status &&
    structOf({
      f_bsize: unsigned(status.bsize),
      f_frsize: unsigned(status.bsize),
      f_blocks: unsigned(status.blocks),
      f_bfree: unsigned(status.bfree),
      f_bavail: unsigned(status.bavail),
      f_files: unsigned(status.files),
      f_ffree: unsigned(status.ffree),
      f_favail: unsigned(status.ffree),
      f_fsid: unsigned(0),
      f_flag: unsigned(0),
      f_namemax: unsigned(LONGEST_NAME),
    })
  );
}

export function isOfKind(name: string, mode: number): boolean {
  if (!/^(sock|fifo|blk|chr|reg|lnk|dir)$/.test(name)) {
    raise(INVALID_PARAMETER, 'stat_is: Unrecognized type: ' + name);
  }
  return KINDS[(mode >> 12) & 15]?.[0] === name;
}

export function describeMode(mode: number): string {
  const permissions = 'rwxrwxrwx'.replace(/./g, (letter, at: number) => {
    const isSpecial = letter === 'x' && mode & (0o4000 >> ((at - 2) / 3));
    return isSpecial ? (at === 8 ? 't' : 's') : mode & (0o400 >> at) ? letter : '-';
  });
  return (KINDS[(mode >> 12) & 15]?.[1] ?? '?') + permissions;
}

export const listDirectory = (path: string): NdArray | null =>
  looking(null, () => arrayOfElements(STRING, system.namesIn(path)));
export const currentDirectory = (): string | null =>
  trying(null, () => system.workingDirectory().replace(/\/?$/, '/'));
export const readLink = (path: string): string | null =>
  trying(null, () => system.linkTarget(path));

export function removePath(path: string): number {
  return statusOfCall(() =>
    (isOfKind('dir', system.statusOf(path, false).mode)
      ? system.removeDirectory
      : system.unlinkPath)(path),
  );
}

function statusOfChange(call: () => unknown): number {
  state.mayHaveChangedFiles = true;
  return statusOfCall(call);
}

export const renamePath = (from: string, to: string): number =>
  statusOfChange(() => system.renamePath(from, to));
export const makeDirectory = (path: string, mode = 0o777): number =>
  statusOfCall(() => system.makeDirectory(path, mode));
export const removeDirectory = (path: string): number =>
  statusOfCall(() => system.removeDirectory(path));
export const changeDirectory = (path: string): number =>
  statusOfChange(() => system.changeDirectory(path));
export const checkAccess = (path: string, mode: number): number =>
  statusOfCall(() => system.checkAccess(path, mode));
export const changeMode = (path: string, mode: number): number =>
  statusOfCall(() => system.changeMode(path, mode));
export const changeOwner = (path: string, user: number, group: number): number =>
  statusOfCall(() => system.changeOwner(path, user, group, true));
export const changeLinkOwner = (path: string, user: number, group: number): number =>
  statusOfCall(() => system.changeOwner(path, user, group, false));
export const changeTimes = (path: string, accessed: number, modified: number): number =>
  statusOfCall(() => system.changeTimes(path, accessed, modified));
export const makeSymbolicLink = (target: string, path: string): number =>
  statusOfCall(() => system.makeLink(target, path, true));
export const makeHardLink = (target: string, path: string): number =>
  statusOfCall(() => system.makeLink(target, path, false));
export const makeFifo = (path: string, mode: number): number =>
  statusOfCall(() => system.makeFifo(path, mode));
export const changeMask = (mask: number): number =>
  trying(-1, () => system.changeMask(mask & 0o777));
