/**
 * The user's cache: a file for each key, named by a checksum of the key. The file holds the key too, so two keys with one
 * name only displace each other. A file is never changed, only replaced, so runs at the same time need no lock.
 * Whatever goes wrong here is a miss.
 */
import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  futimesSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  unlinkSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { pack, unpack } from './records.ts';

/**
 * The files whose names start with the same digit share these allowances, so that a write need look at only a sixteenth
 * of the folder. In all, that is 256 MB and 4,096 files.
 */
export const MOST_BYTES = 16 * 2 ** 20;
const MOST_FILES = 256;

/** The folder may hold other files, which are not ours to remove. */
const OWN_NAME = /^[\da-f]{8}\.cellc(\.\w+\.tmp)?$/;

/** A file's time of change says when it was last used, to within this. */
const HOUR = 3_600_000;
const WRITABLE_BY_OTHERS = 0o022;
const STICKY = 0o1000;

const isOurs = ({ uid }: Stats): boolean => !process.geteuid || uid === process.geteuid();

/** Windows has neither owners nor modes here; a user's profile is private there. */
const isPrivate = (status: Stats): boolean =>
  isOurs(status) && !(process.geteuid && status.mode & WRITABLE_BY_OTHERS);

/** Undefined if the system refuses. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code) return undefined;
    throw error;
  }
}

/** Under `sudo`, HOME may be another user's, who must not be left with a `.cache` of root's. */
function makeDirectory(path: string): void {
  if (existsSync(path)) return;
  let above = dirname(path);
  while (!existsSync(above) && above !== dirname(above)) above = dirname(above);
  const status = statSync(above);
  if (isOurs(status) || status.mode & STICKY) mkdirSync(path, { recursive: true, mode: 0o700 });
}

function readPrivateFile(path: string): Buffer | undefined {
  const { O_RDONLY, O_NOFOLLOW, O_NONBLOCK } = constants;
  const descriptor = openSync(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
  try {
    // Someone who can write to a folder above ours could swap ours after it has been checked.
    const status = fstatSync(descriptor);
    if (!status.isFile() || !isPrivate(status) || status.size > MOST_BYTES) return undefined;
    const now = new Date();
    if (now.getTime() - status.mtimeMs > HOUR) attempt(() => futimesSync(descriptor, now, now));
    return readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export class CacheFolder {
  private readonly atEnd: (() => void)[] = [];

  /** `scope` is part of every key. */
  constructor(
    private readonly path: string,
    private readonly scope: string,
  ) {}

  private get isUsable(): boolean {
    const status = statSync(this.path, { throwIfNoEntry: false });
    return !!status?.isDirectory() && isPrivate(status);
  }

  private entryFor(key: string): { label: Buffer; name: string } {
    const label = Buffer.from(`${this.scope}\n${key}`);
    return { label, name: `${crc32(label).toString(16).padStart(8, '0')}.cellc` };
  }

  read(key: string): Buffer[] | undefined {
    const { label, name } = this.entryFor(key);
    const path = join(this.path, name);
    const file = attempt(() => existsSync(path) && this.isUsable && readPrivateFile(path));
    const parts = file ? unpack(file) : undefined;
    return parts?.[0]?.equals(label) ? parts.slice(1) : undefined;
  }

  /** `makeParts` is not called if the folder cannot be used. */
  write(key: string, makeParts: () => Uint8Array[]): void {
    attempt(() => {
      makeDirectory(this.path);
      if (!this.isUsable) return;
      const { label, name } = this.entryFor(key);
      // Processes in different containers may have the same number.
      const unique = `${process.pid}_${process.hrtime.bigint().toString(36)}`;
      const temporary = join(this.path, `${name}.${unique}.tmp`);
      const descriptor = openSync(temporary, 'wx', 0o600);
      try {
        const file = pack([label, ...makeParts()]);
        if (file.length > MOST_BYTES) return;
        writeFileSync(descriptor, file);
        renameSync(temporary, join(this.path, name));
      } finally {
        closeSync(descriptor);
        if (existsSync(temporary)) unlinkSync(temporary);
      }
      this.trimAround(name);
    });
  }

  /**
   * V8 has code for a function once it has been called, so that is saved last. There is one listener, since Node warns
   * of many, and it goes first, since a program's own may end the process.
   */
  atExit(save: () => void): void {
    if (this.atEnd.push(save) > 1) return;
    process.prependListener('exit', () => this.atEnd.forEach((each) => each()));
  }

  /** Removes the least recently used of the files that share allowances with a new one. */
  private trimAround(newest: string): void {
    const files = readdirSync(this.path)
      .filter((name) => name[0] === newest[0] && OWN_NAME.test(name))
      .flatMap((name) => {
        const path = join(this.path, name);
        const status = lstatSync(path, { throwIfNoEntry: false });
        if (!status) return [];
        return { path, size: status.size, used: name === newest ? Infinity : status.mtimeMs };
      })
      .sort((a, b) => b.used - a.used);
    let bytes = 0;
    files.forEach(({ path, size }, index) => {
      bytes += size;
      if (bytes > MOST_BYTES || index >= MOST_FILES) attempt(() => unlinkSync(path));
    });
  }
}
