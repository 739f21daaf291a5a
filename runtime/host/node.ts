/** The host for Node. Every host module has the same exports. */
import { exitProgram, type Failure } from '../core/errors.ts';
import type { Encoding, TextOutput } from '../core/text-streams.ts';
import { POSITIONS_COMMENT, traceback, type GeneratedCode } from '../core/traceback.ts';
import type { HostFile } from './file.ts';
import { fs } from './node-fs.ts';
import { sharedOutput } from './node-output.ts';
import { hostOptions } from './options.ts';

export * from './unguarded.ts';

/** In 8-byte slots. V8's default stack holds about 125,000; nested activations share the rest. */
export const STACK_FUEL = 48_000;

const STATUS_OF_ERROR = 70;
/** What a shell reports for a process that SIGPIPE ended. */
export const STATUS_OF_CLOSED_PIPE = 141;
const RETRY_MILLISECONDS = 2;

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** Another process may have made a standard stream non-blocking. */
export function blocking(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN' && codeOf(error) !== 'EINTR') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

export function writeAll(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let written = 0; written < bytes.length;) {
    written += blocking(() => fs.writeSync(descriptor, bytes, written));
  }
}

export function writeStandardStream(descriptor: 1 | 2, data: string | Uint8Array): void {
  const sink = hostOptions()[descriptor === 1 ? 'stdout' : 'stderr'];
  if (sink) return sink(typeof data === 'string' ? data : decodeText(data, 0, data.length));
  try {
    writeAll(descriptor, data);
  } catch (error) {
    if (codeOf(error) === 'EPIPE') exitProgram(STATUS_OF_CLOSED_PIPE);
    throw error;
  }
}

export function writeStandardBytes(bytes: Uint8Array, descriptor: 1 | 2 = 1): void {
  writeStandardStream(descriptor, bytes);
}

export function readStandardInput(into: Uint8Array): number {
  try {
    return blocking(() => fs.readSync(0, into));
  } catch (error) {
    if (codeOf(error) === 'EOF') return 0;
    throw error;
  }
}

export function canInputBlock(): boolean {
  return !fs.fstatSync(0).isFile();
}

/** `sink` is for hosts that take text. */
export function openStandardOutput(_sink: (text: string) => void, encoding: Encoding): TextOutput {
  return sharedOutput(writeStandardBytes, encoding);
}

/** "ENOENT: no such file or directory, open 'x'" becomes "no such file or directory". */
function plainly<Result>(operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw new Error((error as Error).message.replace(/^\w+: (.*?), \w+ '.*$/s, '$1'), {
      cause: error,
    });
  }
}

export function openFile(path: string, forWriting: boolean): HostFile {
  const descriptor = plainly(() => fs.openSync(path, forWriting ? 'w' : 'r'));
  if (fs.fstatSync(descriptor).isDirectory()) {
    fs.closeSync(descriptor);
    throw new Error('it is a directory');
  }
  return {
    read: (into) => blocking(() => fs.readSync(descriptor, into)),
    write: (data) => writeAll(descriptor, data),
    close: () => fs.closeSync(descriptor),
  };
}

export function fileExists(path: string): boolean {
  return fs.existsSync(path);
}

export function removeFile(path: string): void {
  plainly(() => fs.unlinkSync(path));
}

export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start).toString();
}

export function hostCommandLine(): string[] {
  return process.argv.slice(1);
}

export function environmentVariable(name: string): string | undefined {
  const value = process.env[name];
  return typeof value === 'string' ? value : undefined;
}

export function variableNames(): string[] {
  return Object.keys(process.env);
}

let heapLimit: number | undefined;

/** In bytes: the most that the heap may grow to. */
export function heapSize(): number {
  return (heapLimit ??= process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit);
}

/** From an arbitrary start; it never goes back. */
export function elapsedMicroseconds(): number {
  return Math.floor(process.uptime() * 1e6);
}

/** From a bundle's source map, which need not have been shipped. */
function sourceIn(readMap: () => string, file: string): string | undefined {
  try {
    const { sources, sourcesContent } = JSON.parse(readMap()) as Record<string, string[]>;
    const tail = `/${file.replace(/^(\.\.\/)+/, '')}`;
    return sourcesContent[sources.findIndex((source) => `/${source}`.endsWith(tail))];
  } catch {
    return undefined;
  }
}

function readBundle(name: string): GeneratedCode | undefined {
  try {
    const read = (path: string): string =>
      fs.readFileSync(path.startsWith('file:') ? new URL(path) : path, 'utf8');
    const text = read(name);
    const at = text.lastIndexOf('\n' + POSITIONS_COMMENT);
    if (at < 0) return undefined;
    const [json] = text.slice(at + 1 + POSITIONS_COMMENT.length).split('\n', 1);
    return {
      text,
      positions: JSON.parse(json),
      sourceOf: (file) => sourceIn(() => read(`${name}.map`), file),
    };
  } catch {
    // Frames of code that cannot be read are left out, like those of the runtime.
    return undefined;
  }
}

export function atExit(action: () => void): void {
  process.once('exit', () => {
    try {
      action();
    } catch (error) {
      endProgram(error as Failure);
    }
  });
}

/** For errors in callbacks and in promises that nothing waits for. */
export function catchUncaught(report: (error: unknown) => void): void {
  process.on('uncaughtException', report);
}

/** The message and traceback of an error that does not end the program. */
export function describeFailure(error: Failure): string {
  return [error.message, ...traceback(error, readBundle)].join('\n');
}

export function endProgram(thrown?: Failure): void {
  if (thrown === undefined) return;
  const error: Failure = thrown instanceof Error ? thrown : new Error(String(thrown));
  if (error.exitStatus !== undefined) process.exit(error.exitStatus);
  const heading = error.report ?? `error: ${error.message}`;
  writeAll(2, [heading, ...traceback(error, readBundle), error.notes ?? ''].join('\n'));
  process.exit(error.status ?? STATUS_OF_ERROR);
}
