import {
  closeSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import type { CompileOptions } from '../compiler/options.ts';
import { DEFAULT_LIMITS } from '../compiler/source/limits.ts';

const CHUNK = 0x10000;

/** It stops once it is past the limit on source, which is enough for the compiler to refuse it. */
export function readSourceFile(file: string | number, { limits }: CompileOptions): Uint8Array {
  const largest = limits?.sourceSize ?? DEFAULT_LIMITS.sourceSize;
  const descriptor = typeof file === 'number' ? file : openSync(file, 'r');
  const chunk = Buffer.allocUnsafe(CHUNK);
  const parts: Buffer[] = [];
  try {
    for (
      let size = 0, count;
      size <= largest && (count = readSync(descriptor, chunk)) > 0;
      size += count
    ) {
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

/** Writes every file beside its place before it replaces any, so a failure leaves the old ones. */
export function writeAll(files: Map<string, string>): void {
  const temporary = (path: string): string => `${path}.${process.pid}.tmp`;
  // A device such as /dev/stdout is written to, not replaced.
  const ordinary = [...files.keys()].filter(
    (path) => statSync(path, { throwIfNoEntry: false })?.isFile() ?? true,
  );
  try {
    for (const [path, text] of files) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(ordinary.includes(path) ? temporary(path) : path, text);
    }
    for (const path of ordinary) renameSync(temporary(path), path);
  } finally {
    for (const path of ordinary) rmSync(temporary(path), { force: true });
  }
}

/** By what is there, or by a trailing slash. */
export function isDirectory(path: string): boolean {
  return /[\\/]$/.test(path) || (statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false);
}

/** Leaves a file that is already right alone, so that nothing that watches it is disturbed. */
export function writeIfChanged(path: string, text: string): void {
  const old = readIfPresent(path, { limits: { sourceSize: Buffer.byteLength(text) } });
  if (!old || String(old) !== text) writeAll(new Map([[path, text]]));
}
