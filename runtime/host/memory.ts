/** Files, input and the process, for hosts that have none: all of it is in memory. */
import { ByteReader, ByteWriter } from '../core/byte-streams.ts';
import { state } from '../core/state.ts';
import { encodeUtf8 } from '../core/unicode.ts';
import type { HostFile } from './file.ts';
import { hostOptions } from './options.ts';

export * from './unguarded.ts';

type Files = Record<string, string | Uint8Array>;

declare module '../core/state.ts' {
  interface ProgramState {
    /** The files, where the host has given none. */
    files?: Files;
    readInput?: HostFile['read'];
  }
}

export const bytesOf = (data: string | Uint8Array): Uint8Array =>
  typeof data === 'string' ? encodeUtf8(data) : data;

export function files(): Files {
  return hostOptions().files ?? (state.files ??= {});
}

const isKey = (key: string): boolean => Object.prototype.hasOwnProperty.call(files(), key);

/** `./a` is `a`, unless the host has a file that is spelled so. */
export function keyOf(path: string): string {
  return isKey(path) ? path : path.replace(/^(\.\/+)+(?=[^/])/, '');
}

export function fileExists(path: string): boolean {
  return isKey(keyOf(path));
}

function checkExists(path: string): void {
  if (!fileExists(path)) throw new Error('no such file or directory');
}

function readerOf(data: string | Uint8Array): HostFile['read'] {
  const bytes = bytesOf(data);
  const reader = new ByteReader(bytes, bytes.length);
  return (into) => {
    const piece = reader.take(into.length);
    into.set(piece);
    return piece.length;
  };
}

export function openFile(given: string, forWriting: boolean): HostFile {
  const path = keyOf(given);
  if (path === '__proto__') throw new Error('that name cannot be a file');
  const contents = new ByteWriter();
  const write = (data: string | Uint8Array): void => {
    contents.write(bytesOf(data));
    files()[path] = contents.bytes.subarray(0, contents.length);
  };
  if (forWriting) write('');
  checkExists(path);
  return { read: readerOf(files()[path]), write, close: () => undefined };
}

export function removeFile(path: string): void {
  checkExists(path);
  delete files()[keyOf(path)];
}

export function readStandardInput(into: Uint8Array): number {
  return (state.readInput ??= readerOf(hostOptions().stdin ?? ''))(into);
}

export function canInputBlock(): boolean {
  return false;
}

export function hostCommandLine(): string[] {
  return hostOptions().commandLine ?? [''];
}

export function environmentVariable(_name: string): string | undefined {
  return undefined;
}

export function variableNames(): string[] {
  return [];
}

/** Such a host never says that it is ending, and its files need no closing. */
export function atExit(_action: () => void): void {}

/** The host reports errors in callbacks by itself. */
export function catchUncaught(_report: (error: unknown) => void): void {}

/** Such a host cannot read its own code, and so has no table of positions. */
export function describeFailure(error: Error): string {
  return error.message;
}

/** These engines do not say. */
export function heapSize(): number {
  return Infinity;
}
