/**
 * `#system` gives the calls of POSIX, as far as a host has them. Paths and data are strings with a code
 * unit for each byte. A call that fails throws an error whose `code` is a name such as `ENOENT`, or
 * `UNAVAILABLE` if the host has no such call.
 */
export const UNAVAILABLE = 'UNAVAILABLE';

export function systemError(code: string, message = code): Error {
  return Object.defineProperty(new Error(message), 'code', { value: code });
}

export interface OpenMode {
  reads: boolean;
  writes: boolean;
  appends?: boolean;
  creates?: boolean;
  truncates?: boolean;
  isExclusive?: boolean;
  neverWaits?: boolean;
}

/** Times are in seconds. */
export type FileStatus = Record<
  'dev' | 'ino' | 'mode' | 'nlink' | 'uid' | 'gid' | 'rdev' | 'size' | 'atime' | 'mtime' | 'ctime',
  number
>;

export type VolumeStatus = Record<
  'bsize' | 'blocks' | 'bfree' | 'bavail' | 'files' | 'ffree',
  number
>;

/** Seconds of user and system time, and the counts that follow them in `struct rusage`. */
export interface Usage {
  user: number;
  system: number;
  counts: number[];
}

/** A child's standard input, output and error. */
export type Streams = (number | 'ignore')[];

export interface Pipe {
  descriptor: number;
  /** Waits for the command to end, and gives its status as `wait` would. */
  wait(): number;
}

export interface Child {
  id: number;
  /** Its status as `waitpid` would give it, or undefined while it runs. */
  status(): number | undefined;
}

/** How a program ended, with what it wrote if that was asked for. */
export interface Ending {
  status: number;
  output: string;
  errors: string;
}

/** One end of the connection between two threads. */
export interface Channel {
  send(message: Uint8Array): void;
  /** Waits for a message. Undefined once the other end has closed. */
  receive(): Uint8Array | undefined;
  isReady(): boolean;
  close(): void;
  /** Waits for a child thread to end. */
  join(): void;
}

export const FILE_KIND = 0o170000;
export const REGULAR_FILE = 0o100000;
export const DIRECTORY = 0o40000;

/** For what is not on a disk. */
export function madeUpStatus(isRegular: boolean, size: number): FileStatus {
  const mode = isRegular ? 0o100644 : 0o20666;
  return {
    dev: 0,
    ino: 0,
    mode,
    nlink: 1,
    uid: 0,
    gid: 0,
    rdev: 0,
    size,
    atime: 0,
    mtime: 0,
    ctime: 0,
  };
}
