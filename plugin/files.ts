import {
  closeSync,
  existsSync,
  fchmodSync,
  fchownSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  type Stats,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { CompileOptions } from '../compiler/options.ts';
import { DEFAULT_LIMITS } from '../compiler/source/limits.ts';
import { blocking, readStandardInput, writeAll as writeDescriptor } from '../runtime/host/node.ts';

const CHUNK = 0x10000;

/** It stops once it is past the limit on source, which is enough for the compiler to refuse it. */
export function readSourceFile(file: string | number, { limits }: CompileOptions): Uint8Array {
  const largest = limits?.sourceSize ?? DEFAULT_LIMITS.sourceSize;
  const descriptor = typeof file === 'number' ? file : openSync(file, 'r');
  const chunk = Buffer.allocUnsafe(CHUNK);
  const read = (): number =>
    descriptor === 0 ? readStandardInput(chunk) : blocking(() => readSync(descriptor, chunk));
  const parts: Buffer[] = [];
  try {
    for (let size = 0, count; size <= largest && (count = read()) > 0; size += count) {
      parts.push(Buffer.from(chunk.subarray(0, count)));
    }
  } finally {
    if (descriptor !== file) closeSync(descriptor);
  }
  return Buffer.concat(parts);
}

/** Undefined if there is no such file. */
export function readIfPresent(path: string, options: CompileOptions): Uint8Array | undefined {
  try {
    return readSourceFile(path, options);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR' || code === 'EISDIR') return undefined;
    throw error;
  }
}

/** Where the links at the end of a path lead, whether or not there is a file there yet. */
function linkTargetOf(path: string): string {
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()
    ? linkTargetOf(resolve(realpathSync(dirname(path)), readlinkSync(path)))
    : path;
}

/** The file takes the mode of `like`, and its owner if we may give it away. */
function writeFile(path: string, text: string, like?: Stats): void {
  const descriptor = openSync(path, 'w', like?.mode);
  try {
    writeDescriptor(descriptor, text);
    if (like && process.geteuid?.() === 0) {
      tolerating(() => fchownSync(descriptor, like.uid, like.gid));
    }
    if (like) tolerating(() => fchmodSync(descriptor, like.mode));
  } finally {
    closeSync(descriptor);
  }
}

/** Some file systems have no owners or modes. */
function tolerating(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (!['EPERM', 'ENOTSUP', 'EINVAL'].includes((error as NodeJS.ErrnoException).code!)) {
      throw error;
    }
  }
}

/** Writes every file beside its place before it replaces any, so a failure leaves the old ones. */
export function writeAll(files: Map<string, string>): void {
  const temporary = (path: string): string => `${path}.${process.pid}.tmp`;
  const replaced = new Set<string>();
  try {
    for (const [path, text] of files) {
      const old = statSync(path, { throwIfNoEntry: false });
      // A device such as /dev/stdout is written to, not replaced.
      if (old && !old.isFile()) {
        writeFile(path, text);
        continue;
      }
      const target = linkTargetOf(path);
      mkdirSync(dirname(target), { recursive: true });
      replaced.add(target);
      writeFile(temporary(target), text, old);
    }
    for (const path of replaced) renameSync(temporary(path), path);
  } finally {
    for (const path of replaced) rmSync(temporary(path), { force: true });
  }
}

/** With no link in it, if there is such a file. */
export function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

/** By what is there, or by a trailing slash. */
export function isDirectory(path: string): boolean {
  return /[\\/]$/.test(path) || (statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false);
}

/** Whether it is a plain file with just this text. */
export function hasText(path: string, text: string): boolean {
  try {
    const status = statSync(path);
    return (
      status.isFile() &&
      status.size === Buffer.byteLength(text) &&
      readFileSync(path, 'utf8') === text
    );
  } catch {
    return false;
  }
}

/** Leaves a file that is already right alone, so that nothing that watches it is disturbed. */
export function writeIfChanged(path: string, text: string): void {
  if (!hasText(path, text)) writeAll(new Map([[path, text]]));
}
