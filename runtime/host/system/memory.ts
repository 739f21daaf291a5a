/** `#system` for hosts whose files are in memory, with no directories and no processes. */
import { elapsedMicroseconds, readStandardInput, writeStandardBytes } from '#host';
import { bytesOfString, decodeUtf8, stringOfBytes } from '../../core/unicode.ts';
import { fileExists, files, bytesOf, keyOf } from '../memory.ts';
import type * as node from './node.ts';
import {
  madeUpStatus,
  systemError,
  UNAVAILABLE,
  type FileStatus,
  type OpenMode,
} from './records.ts';

type Calls = typeof node;

const FIRST_DESCRIPTOR = 3;
const LARGEST_READ = 0x10000;

interface OpenFile {
  name: string;
  appends: boolean;
  /** What its last write left, whose buffer has room to grow. */
  written?: Uint8Array;
}

const opened: (OpenFile | undefined)[] = [];
const environment: Record<string, string | undefined> = /* @__PURE__ */ Object.create(null);

function unavailable(): never {
  throw systemError(UNAVAILABLE, 'this host has no such call');
}

const nameOf = (path: string): string => keyOf(decodeUtf8(bytesOfString(path), 0, path.length));

function contentsOf(name: string): Uint8Array {
  if (!fileExists(name)) throw systemError('ENOENT');
  return bytesOf(files()[name]);
}

export function openDescriptor(path: string, mode: OpenMode): number {
  const name = nameOf(path);
  if (name === '__proto__') throw systemError('EINVAL');
  if (mode.isExclusive && fileExists(name)) throw systemError('EEXIST');
  if (fileExists(name) ? mode.truncates : mode.creates) files()[name] = new Uint8Array(0);
  files()[name] = contentsOf(name);
  return FIRST_DESCRIPTOR + opened.push({ name, appends: !!mode.appends }) - 1;
}

function fileOf(descriptor: number): OpenFile {
  const file = opened[descriptor - FIRST_DESCRIPTOR];
  if (!file) throw systemError('EBADF');
  return file;
}

export function readDescriptor(descriptor: number, count: number, position: number | null): string {
  if (descriptor !== 0) {
    return stringOfBytes(
      contentsOf(fileOf(descriptor).name).subarray(position!, position! + count),
    );
  }
  const into = new Uint8Array(Math.min(count, LARGEST_READ));
  return stringOfBytes(into.subarray(0, readStandardInput(into)));
}

export function writeDescriptor(descriptor: number, data: string, position: number | null): void {
  if (descriptor === 1 || descriptor === 2) {
    return writeStandardBytes(bytesOfString(data), descriptor);
  }
  const file = fileOf(descriptor);
  const old = contentsOf(file.name);
  const start = file.appends ? old.length : position!;
  const length = Math.max(old.length, start + data.length);
  // Bytes that the host has seen never change, so only what follows them is written in place.
  const grows = old === file.written && start >= old.length;
  const fits = grows && length <= old.buffer.byteLength;
  const contents = new Uint8Array(
    fits ? old.buffer : new ArrayBuffer(grows ? 2 * length : length),
    0,
    length,
  );
  if (!fits) contents.set(old);
  contents.set(bytesOfString(data), start);
  files()[file.name] = file.written = contents;
}

export const closeDescriptor = (descriptor: number): unknown =>
  delete opened[descriptor - FIRST_DESCRIPTOR];

export function statusOf(file: string | number): FileStatus {
  const isStandard = typeof file === 'number' && file < FIRST_DESCRIPTOR;
  const size = isStandard
    ? 0
    : contentsOf(typeof file === 'number' ? fileOf(file).name : nameOf(file)).length;
  return madeUpStatus(!isStandard, size);
}

export const checkAccess = (path: string): unknown => contentsOf(nameOf(path));

export function unlinkPath(path: string): void {
  checkAccess(path);
  delete files()[nameOf(path)];
}

export function renamePath(from: string, to: string): void {
  const contents = contentsOf(nameOf(from));
  closeDescriptor(openDescriptor(to, { reads: false, writes: true, creates: true }));
  unlinkPath(from);
  files()[nameOf(to)] = contents;
}

/** A path with slashes in it implies its directories. */
export function namesIn(path: string): string[] {
  const prefix = (path + '/').replace(/^\.\/+/, '').replace(/\/+$/, '/');
  const names = Object.keys(files())
    .map((name) => stringOfBytes(bytesOf(name)))
    .filter((name) => name.indexOf(prefix) === 0)
    .map((name) => name.slice(prefix.length).split('/')[0]);
  if (prefix && names.length === 0) throw systemError('ENOENT');
  return names.filter((name, at) => name && names.indexOf(name) === at);
}

export const realPath = (path: string): string => stringOfBytes(bytesOf(nameOf(path)));
export const hasUtf8Locale = (): boolean => true;
export const isTerminal = (): boolean => false;
export const workingDirectory = (): string => '.';
export const screenSize: Calls['screenSize'] = () => [];
export const environmentValue = (name: string): string | null => environment[name] ?? null;
export const environmentNames = (): string[] => Object.keys(environment);

export function setEnvironment(name: string, value: string | undefined): void {
  if (value === undefined) delete environment[name];
  else environment[name] = value;
}

/** Such a host cannot block, so this spins. */
export function pause(seconds: number): void {
  for (const end = elapsedMicroseconds() + seconds * 1e6; elapsedMicroseconds() < end;);
}

export const usageOf: Calls['usageOf'] = (children) => ({
  user: children ? 0 : elapsedMicroseconds() / 1e6,
  system: 0,
  counts: [],
});

export {
  unavailable as changeDirectory,
  unavailable as changeMask,
  unavailable as changeMode,
  unavailable as changeOwner,
  unavailable as changeTimes,
  unavailable as identity,
  unavailable as linkTarget,
  unavailable as lockDescriptor,
  unavailable as makeDirectory,
  unavailable as makeFifo,
  unavailable as makeLink,
  unavailable as makePipe,
  unavailable as openPipe,
  unavailable as pathOfDescriptor,
  unavailable as priorityOf,
  unavailable as processField,
  unavailable as removeDirectory,
  unavailable as runCommand,
  unavailable as runProgram,
  unavailable as serveThread,
  unavailable as startChild,
  unavailable as startProgram,
  unavailable as statusFields,
  unavailable as startThread,
  unavailable as setEcho,
  unavailable as setIdentity,
  unavailable as setPriorityOf,
  unavailable as setSignalIgnored,
  unavailable as signalProcess,
  unavailable as systemNames,
  unavailable as volumeOf,
};
