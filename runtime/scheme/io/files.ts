import { fileExists, removeFile } from '#host';
import type { Failure } from '../../core/errors.ts';
import { decodingReader, openForBytes, openForReading, openForText } from '../../core/files.ts';
import type { OpenFile } from '../../core/files.ts';
import { addFinalizer, release } from '../../core/finalizers.ts';
import { signal } from '../control/errors.ts';
import { Port } from './ports.ts';
import { string, type SchemeString } from '../data/strings.ts';

/** Does `operation` on a path, and turns the host's error into a file error. */
export function onFile<Result>(
  who: string,
  path: SchemeString,
  operation: (path: string) => Result,
): Result {
  try {
    return operation(path.toString());
  } catch (error) {
    if ((error as Failure).fatal) throw error;
    return signal('file', string(`${who}: ${(error as Error).message}:`), [path]);
  }
}

function releaser(port: Port, file: OpenFile<unknown>): () => void {
  const finalizer = addFinalizer(port, file.close);
  return () => release(finalizer);
}

function owning(port: Port, file: OpenFile<unknown>): Port {
  port.release = releaser(port, file);
  return port;
}

export function openInputFile(path: SchemeString): Port {
  const file = onFile('open-input-file', path, openForReading);
  return owning(new Port(decodingReader(file.stream), null), file);
}

export function openBinaryInputFile(path: SchemeString): Port {
  const file = onFile('open-binary-input-file', path, openForReading);
  return owning(new Port(null, null, file.stream), file);
}

export function openOutputFile(path: SchemeString): Port {
  const file = onFile('open-output-file', path, openForText);
  return owning(new Port(null, file.stream), file);
}

export function openBinaryOutputFile(path: SchemeString): Port {
  const file = onFile('open-binary-output-file', path, openForBytes);
  return owning(new Port(null, null, null, file.stream), file);
}

export function isExistingFile(path: SchemeString): boolean {
  return onFile('file-exists?', path, fileExists);
}

export function deleteFile(path: SchemeString): void {
  onFile('delete-file', path, removeFile);
}
