/** Directories, the environment, time and other programs. */
import { elapsedMicroseconds } from '#host';
import { flushOutputs } from '../../core/program.ts';
import { bytesOfString, stringOfBytes } from '../../core/unicode.ts';
import { typeError, unsupported } from '../errors.ts';
import { run } from '../evaluator.ts';
import { BINARY, CHAR, DATE, FILE, STRING } from '../kinds.ts';
import { toText } from '../printing.ts';
import { unexpected } from '../raising.ts';
import { kindOf, secondsOrRealOf } from '../scalars.ts';
import { binaryOf, bytesOf } from '../types/binaries.ts';
import { blockOf, isBlock, itemsOf } from '../types/blocks.ts';
import { isNone } from '../types/constants.ts';
import { newContext, slotFor } from '../types/contexts.ts';
import { isOpen, Port } from '../types/ports.ts';
import type { NumberSeries } from '../types/series.ts';
import { derivedString, fileOf, stringOf, textOf } from '../types/strings.ts';
import { dateType, Seconds, timeType } from '../types/times.ts';
import { coordOf } from '../types/tuples.ts';
import { atomOf, isWord, valueOfWord, wordOf } from '../types/words.ts';
import type { Value } from '../values.ts';
import { asBlock, asCount, asString, asText } from './arguments.ts';
import { append } from './editing.ts';
import { accessing, isDirectoryMode, nameForSystem, textFromSystem } from './files.ts';
import * as system from '#system';

const pathOf = (path: Value, position = 1): string => nameForSystem(asText(path, position));

function statusOf(name: string): ReturnType<typeof system.statusOf> | undefined {
  try {
    return system.statusOf(name);
  } catch {
    return undefined;
  }
}

export const exists = (path: Value): boolean => statusOf(pathOf(path)) !== undefined;

export function isDirectory(path: Value): Value {
  const status = statusOf(pathOf(path));
  return status ? isDirectoryMode(status.mode) : null;
}

export function fileInformation(path: Value): Value {
  const status = statusOf(pathOf(path));
  if (!status) return null;
  const { mode, size, mtime } = status;
  const kind = { 8: 'file', 4: 'dir', 10: 'link', 12: 'socket' }[mode >> 12] ?? 'other';
  const permissions = coordOf([6, 3, 0, 9].map((shift) => (mode >> shift) & 7));
  return blockOf([wordOf(kind), size, new Seconds(dateType, mtime), path, permissions]);
}

export function makeDirectory(path: Value, withParents?: Value): void {
  const names = pathOf(path).split('/');
  for (let count = withParents ? 1 : names.length; count <= names.length; count++) {
    const name = names.slice(0, count).join('/') || '/';
    if (!isDirectoryMode(statusOf(name)?.mode ?? 0)) {
      accessing(() => system.makeDirectory(name, 0o755));
    }
  }
}

export function changeDirectory(path: Value): void {
  accessing(() => system.changeDirectory(pathOf(path)));
}

export function currentDirectory(): Value {
  return fileOf(textFromSystem(system.workingDirectory()).replace(/\/?$/, '/'));
}

export function deleteFile(path: Value): void {
  accessing(() => (isDirectory(path) ? system.removeDirectory : system.unlinkPath)(pathOf(path)));
}

export function rename(from: Value, to: Value): void {
  accessing(() => system.renamePath(pathOf(from), pathOf(to, 2)));
}

export function withFileLock(file: Value, body: Value, neverWaits?: Value): Value {
  const block = asBlock(body, 2);
  const name = kindOf(file) === FILE ? pathOf(file) : unexpected(file, 1);
  const descriptor = accessing(() =>
    system.openDescriptor(name, { reads: true, writes: true, creates: true }, 0o666),
  );
  const lock = (): boolean => {
    try {
      system.lockDescriptor(descriptor, 'exclusive', !neverWaits);
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return false;
      throw error;
    }
  };
  try {
    return accessing(lock) && run(block);
  } finally {
    system.closeDescriptor(descriptor);
  }
}

export function getEnvironment(name: Value): Value {
  const value = system.environmentValue(pathOf(asString(name, 1)));
  return value === null ? null : stringOf(textFromSystem(value));
}

export function setEnvironment(name: Value, value: Value): Value {
  const text = isNone(value) ? undefined : toText(value);
  system.setEnvironment(pathOf(asString(name, 1)), text && nameForSystem(text));
  return text === undefined ? null : derivedString(text);
}

export function environs(): Value {
  const context = newContext();
  const fields: [string, Value][] = [
    ['version', coordOf([2, 0, 8])],
    ['os', wordOf('Linux')],
    ['arch', wordOf('x86_64')],
    ['big-endian', false],
  ];
  for (const [name, value] of fields) slotFor(context, atomOf(name)).value = value;
  return context;
}

export function hostname(socket: Value): Value {
  if (!isNone(socket)) setAddress();
  return stringOf(textFromSystem(accessing(system.systemNames)[1]));
}

export function setAddress(): never {
  return unsupported('A network port');
}

/** The clock's microseconds come from a timer, since `Date` has only milliseconds. */
let clockOffset: number | undefined;

export function now(asDate?: Value): Value {
  const elapsed = elapsedMicroseconds() / 1e6;
  const drift = Date.now() / 1000 - elapsed;
  if (clockOffset === undefined || Math.abs(drift - clockOffset) > 1) clockOffset = drift;
  return new Seconds(asDate ? dateType : timeType, clockOffset + elapsed);
}

/** JavaScript cannot count cycles, so this is the least time of one turn, in nanoseconds. */
export function cpuCycles(count: Value, body: Value): Value {
  let least = Infinity;
  for (let left = asCount(count, 1); left > 0; left--) {
    const start = elapsedMicroseconds();
    run(asBlock(body, 2));
    least = Math.min(least, elapsedMicroseconds() - start);
  }
  return least === Infinity ? 0 : least * 1000;
}

function durationOf(value: Value): number | undefined {
  return kindOf(value) === CHAR || kindOf(value) === DATE ? undefined : secondsOrRealOf(value);
}

export function sleep(duration: Value): void {
  flushOutputs();
  system.pause(Math.max(durationOf(duration) ?? typeError('sleep expected int!/double!/time!'), 0));
}

const POLL_SECONDS = 0.001;

export function wait(target: Value): Value {
  const values = (isBlock(target) ? itemsOf(target) : [target]).map((item) =>
    isWord(item) ? valueOfWord(item) : item,
  );
  const ports = values.filter((value): value is Port => value instanceof Port && isOpen(value));
  const seconds = values.reduce<number>(
    (least, value) => Math.min(least, durationOf(value) ?? Infinity),
    Infinity,
  );
  if (ports.length === 0 && seconds === Infinity) {
    typeError('wait expected int!/double!/time!/block!/port!');
  }
  flushOutputs();
  for (const end = elapsedMicroseconds() / 1e6 + seconds; ;) {
    const ready = ports.filter(({ device }) => device.isReady?.() ?? true)[0];
    const left = end - elapsedMicroseconds() / 1e6;
    if (ready || left <= 0) return ready ?? null;
    system.pause(ports.length > 0 ? Math.min(left, POLL_SECONDS) : left);
  }
}

/**
 * As Boron splits a command. `\"` is a quote, and no other backslash is special. A word starts at its
 * first character that is neither blank nor a quote, and a closing quote drops the rest of it.
 */
function wordsOfCommand(command: string): string[] {
  const words: string[] = [];
  let isQuoted = false;
  let place: 'between' | 'within' | 'after' = 'between';
  for (const piece of command.match(/\\"|[^]/g) ?? []) {
    const isBlank = /[ \t\n]/.test(piece);
    if (piece === '"') {
      isQuoted = !isQuoted;
      if (place === 'within' && !isQuoted) place = 'after';
    } else if (isBlank && !isQuoted) place = 'between';
    else if (!isBlank && place === 'between') {
      place = 'within';
      words.push('');
    }
    if (place === 'within') words[words.length - 1] += piece.slice(-1);
  }
  return words;
}

/** No shell is used. */
export function execute(
  command: Value,
  hasInput?: Value,
  input?: Value,
  keepsOutput?: Value,
  output?: Value,
  keepsErrors?: Value,
  errors?: Value,
  spawns?: Value,
  wantsPort?: Value,
): Value {
  if (kindOf(command) !== STRING) return false;
  if (wantsPort) unsupported('execute/port');
  const words = wordsOfCommand(textOf(command as NumberSeries));
  if (words.length === 0) return null;
  flushOutputs();
  if (spawns) return accessing(() => system.startProgram(words));
  const given = !hasInput
    ? undefined
    : kindOf(input) === BINARY
      ? stringOfBytes(bytesOf(input as NumberSeries))
      : pathOf(input, 3);
  const ended = accessing(() => system.runProgram(words, given, !!keepsOutput, !!keepsErrors));
  const keep = (buffer: Value, bytes: string): Value =>
    append(
      buffer,
      kindOf(buffer) === BINARY ? binaryOf(bytesOfString(bytes)) : stringOf(textFromSystem(bytes)),
    );
  if (keepsOutput) keep(output, ended.output);
  if (keepsErrors) keep(errors, ended.errors);
  return ended.status;
}
