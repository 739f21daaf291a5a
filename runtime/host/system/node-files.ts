import { fs } from '../node-fs.ts';
import { blocking, writeStandardStream } from '../node.ts';
import { systemError, type FileStatus, type OpenMode, type VolumeStatus } from './records.ts';

const bytesOf = (string: string): Buffer => Buffer.from(string, 'latin1');
export const textOf = (string: string): string => bytesOf(string).toString();
export const stringOf = (text: string): string => Buffer.from(text).toString('latin1');

export function openDescriptor(path: string, mode: OpenMode, permissions: number): number {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_APPEND, O_CREAT, O_TRUNC, O_EXCL, O_NONBLOCK } =
    fs.constants;
  const access = mode.writes ? (mode.reads ? O_RDWR : O_WRONLY) : O_RDONLY;
  const extras = [
    mode.appends && O_APPEND,
    mode.creates && O_CREAT,
    mode.truncates && O_TRUNC,
    mode.isExclusive && O_EXCL,
    mode.neverWaits && O_NONBLOCK,
  ];
  return fs.openSync(
    bytesOf(path),
    extras.reduce<number>((flags, extra) => flags | (extra || 0), access),
    permissions,
  );
}

/** With no position, it goes on from where the descriptor is. */
export function readDescriptor(
  descriptor: number,
  count: number,
  position: number | null,
  waits: boolean,
): string {
  const buffer = Buffer.allocUnsafe(count);
  const read = (): number => fs.readSync(descriptor, buffer, 0, count, position);
  return buffer.toString('latin1', 0, waits ? blocking(read) : read());
}

export function writeDescriptor(descriptor: number, data: string, position: number | null): void {
  const bytes = bytesOf(data);
  if (position === null && (descriptor === 1 || descriptor === 2)) {
    return writeStandardStream(descriptor, bytes);
  }
  for (let done = 0; done < bytes.length;) {
    done += blocking(() =>
      fs.writeSync(
        descriptor,
        bytes,
        done,
        bytes.length - done,
        position === null ? null : position + done,
      ),
    );
  }
}

export const closeDescriptor = (descriptor: number): void => fs.closeSync(descriptor);
export const isTerminal = (descriptor: number): boolean =>
  process.getBuiltinModule('node:tty').isatty(descriptor);
export const pathOfDescriptor = (descriptor: number): string =>
  linkTarget(`/proc/self/fd/${descriptor}`);

export function statusOf(file: string | number, followsLinks = true): FileStatus {
  const found =
    typeof file === 'number'
      ? fs.fstatSync(file)
      : (followsLinks ? fs.statSync : fs.lstatSync)(bytesOf(file));
  const [atime, mtime, ctime] = [found.atimeMs, found.mtimeMs, found.ctimeMs].map((time) =>
    Math.floor(time / 1000),
  );
  return { ...found, atime, mtime, ctime };
}

export const volumeOf = (file: string | number): VolumeStatus =>
  fs.statfsSync(typeof file === 'number' ? `/dev/fd/${file}` : bytesOf(file));
export const namesIn = (path: string): string[] => fs.readdirSync(bytesOf(path), 'latin1');
export const linkTarget = (path: string): string => fs.readlinkSync(bytesOf(path), 'latin1');
export const unlinkPath = (path: string): void => fs.unlinkSync(bytesOf(path));
export const renamePath = (from: string, to: string): void =>
  fs.renameSync(bytesOf(from), bytesOf(to));
export const makeDirectory = (path: string, permissions: number): unknown =>
  fs.mkdirSync(bytesOf(path), permissions);
export const removeDirectory = (path: string): void => fs.rmdirSync(bytesOf(path));
export const checkAccess = (path: string, mode: number): void => fs.accessSync(bytesOf(path), mode);
export const changeMode = (path: string, permissions: number): void =>
  fs.chmodSync(bytesOf(path), permissions);
export const changeTimes = (path: string, accessed: number, modified: number): void =>
  fs.utimesSync(bytesOf(path), accessed, modified);

export function changeOwner(
  path: string,
  user: number,
  group: number,
  followsLinks: boolean,
): void {
  (followsLinks ? fs.chownSync : fs.lchownSync)(bytesOf(path), user, group);
}

export function makeLink(target: string, path: string, isSymbolic: boolean): void {
  (isSymbolic ? fs.symlinkSync : fs.linkSync)(bytesOf(target), bytesOf(path));
}

const MOST_LINKS = 40;

/** Absolute, and with no link in it, whether or not there is such a file. */
export function realPath(path: string, followsLast: boolean): string {
  const { dirname, join, parse, resolve, sep } = process.getBuiltinModule('node:path');
  let done = workingDirectory();
  let pending: string[] = [];
  const follow = (next: string): void => {
    const { root } = parse(next);
    if (root) done = resolve(root);
    pending = [...next.slice(root.length).split(sep === '/' ? '/' : /[\\/]/), ...pending];
  };
  follow(path);
  for (let links = 0; pending.length > 0;) {
    done = join(done, pending.shift()!);
    const isFollowed = followsLast || pending.length > 0;
    if (!isFollowed || !isLink(done)) continue;
    if (++links > MOST_LINKS) throw systemError('ELOOP');
    const target = linkTarget(done);
    done = dirname(done);
    follow(target);
  }
  return done;
}

function isLink(path: string): boolean {
  try {
    return fs.lstatSync(bytesOf(path)).isSymbolicLink();
  } catch {
    return false;
  }
}

export const workingDirectory = (): string => stringOf(process.cwd());
export const changeDirectory = (path: string): void => process.chdir(textOf(path));
export const changeMask = (mask: number): number => process.umask(mask);
