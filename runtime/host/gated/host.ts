/** `#host` behind the gate. */
import * as plain from '#plain-host';
import { failure } from '../../core/errors.ts';
import { state } from '../../core/state.ts';
import { lineWriter } from '../../core/text-streams.ts';
import { traceback } from '../../core/traceback.ts';
import { bytesOfString, stringOfBytes } from '../../core/unicode.ts';
import type { HostFile } from '../file.ts';
import * as memory from '../memory.ts';
import { DIRECTORY, FILE_KIND, REGULAR_FILE } from '../system/records.ts';
import * as system from './system.ts';

export {
  catchUncaught,
  decodeText,
  elapsedMicroseconds,
  endProgram,
  heapSize,
  STACK_FUEL,
  writeStandardBytes,
  writeStandardStream,
} from '#plain-host';

const NEW_FILE_PERMISSIONS = 0o666;

/** An embedded script has the input and the arguments that its host gives. */
export const readStandardInput = (into: Uint8Array): number =>
  state.host ? memory.readStandardInput(into) : plain.readStandardInput(into);
export const canInputBlock = (): boolean => !state.host && plain.canInputBlock();
export const openStandardOutput: typeof plain.openStandardOutput = (sink, encoding) =>
  state.host ? lineWriter(sink) : plain.openStandardOutput(sink, encoding);
export const hostCommandLine = (): string[] =>
  state.host ? memory.hostCommandLine() : plain.hostCommandLine();
export const atExit = (action: () => void): void => (state.gate?.atExit ?? plain.atExit)(action);

/** All of an embedded script's code was compiled in this process, so any host has its positions. */
export const describeFailure = (error: Error): string =>
  state.host
    ? [error.message, ...traceback(error, () => undefined)].join('\n')
    : plain.describeFailure(error);

const stringOf = (data: string | Uint8Array): string => stringOfBytes(memory.bytesOf(data));

export const environmentVariable = (name: string): string | undefined => {
  const value = system.environmentValue(stringOf(name));
  return value === null ? undefined : system.textOf(value);
};

export const variableNames = (): string[] => system.environmentNames().map(system.textOf);

/** "ENOENT: no such file or directory, open 'x'" becomes "no such file or directory". */
function plainly<Result>(operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    const { code, message } = error as Error & { code?: string };
    if (!code) throw error;
    const reason = message.replace(/^E[A-Z]+: ([^,]*).*$/s, '$1');
    throw new Error(code === 'ENOENT' ? 'no such file or directory' : reason, { cause: error });
  }
}

export function openFile(path: string, forWriting: boolean): HostFile {
  if (!state.gate) return plain.openFile(path, forWriting);
  const mode = {
    reads: !forWriting,
    writes: forWriting,
    creates: forWriting,
    truncates: forWriting,
  };
  const descriptor = plainly(() =>
    system.openDescriptor(stringOf(path), mode, NEW_FILE_PERMISSIONS),
  );
  const close = (): void => system.closeDescriptor(descriptor);
  const kind = system.statusOf(descriptor).mode & FILE_KIND;
  if (kind === DIRECTORY) {
    close();
    throw new Error('it is a directory');
  }
  let done = 0;
  const position = (): number | null => (kind === REGULAR_FILE ? done : null);
  return {
    read(into) {
      const data = system.readDescriptor(descriptor, into.length, position(), true);
      into.set(bytesOfString(data));
      done += data.length;
      return data.length;
    },
    write(given) {
      const data = stringOf(given);
      system.writeDescriptor(descriptor, data, position());
      done += data.length;
    },
    close,
  };
}

/** A file that may not be read is not there. */
export function fileExists(path: string): boolean {
  if (!state.gate) return plain.fileExists(path);
  try {
    return !!system.statusOf(stringOf(path));
  } catch (error) {
    if (!(error as { code?: string }).code) throw error;
    return false;
  }
}

export function removeFile(path: string): void {
  if (state.gate) plainly(() => system.unlinkPath(stringOf(path)));
  else plain.removeFile(path);
}

export const hasDevice = (name: string): boolean => !!state.gate?.devices.has(name);

export function checkJavaScript(resource: string): void {
  const name = String(resource);
  if (state.gate && !state.gate.allows('javascript', name)) {
    throw failure(`permission denied for JavaScript: ${name}`);
  }
}

/** The names that lead from an object to its class, and from there to `Function`. */
const REFLECTIVE = /^(constructor|prototype|__\w+__)$/;

export function checkProperty(target: unknown, name: PropertyKey): void {
  const isPlain = typeof name === 'number' || (typeof name === 'string' && !REFLECTIVE.test(name));
  if (typeof target !== 'object' || !isPlain) checkJavaScript(name as string);
}
