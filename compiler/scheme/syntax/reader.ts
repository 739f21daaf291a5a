/** Text to syntax. Sound text is read once; text with a fault is read again, by `recovery.ts`. */
import { TextReader } from '../../../runtime/core/text-streams.ts';
import { CompileError } from '../../source/diagnostics.ts';
import type { SourceFile } from '../../source/file.ts';
import { SyntaxReader, type ReadOptions } from './builder.ts';
import type { Syntax } from './objects.ts';
import { recover, type Reading } from './recovery.ts';

export type { Reading };

function recoverFrom(error: unknown, file: SourceFile, options: ReadOptions): Reading {
  if (!(error instanceof CompileError) || error.diagnostic.code === 'limit-exceeded') throw error;
  const reading = recover(file, options);
  if (reading.faults.length === 0) reading.faults.push(error.diagnostic);
  return reading;
}

export function readRecovering(file: SourceFile, options: ReadOptions): Reading {
  try {
    const forms = new SyntaxReader(file, new TextReader(file.text), options).readAll();
    return { forms, faults: [], damaged: [] };
  } catch (error) {
    return recoverFrom(error, file, options);
  }
}

/** Throws the first fault. */
export function readSource(file: SourceFile, options: ReadOptions): Syntax[] {
  const { forms, faults } = readRecovering(file, { ...options, errors: 1 });
  if (faults.length > 0) throw new CompileError(faults[0]);
  return forms;
}

/** Gives one top-level form each time it is called, and then undefined. It throws the first fault. */
export function formReader(file: SourceFile, options: ReadOptions): () => Syntax | undefined {
  const input = new TextReader(file.text);
  input.position = options.from ?? 0;
  const reader = new SyntaxReader(file, input, options);
  return () => {
    const rest = { ...options, errors: 1, from: input.position, foldCase: reader.foldCase };
    try {
      return reader.read();
    } catch (error) {
      throw new CompileError(recoverFrom(error, file, rest).faults[0]);
    }
  };
}

/** Whether the text stops in the middle of a datum, with no fault before that. */
export function endsInsideDatum(text: string, options: ReadOptions): boolean {
  try {
    new SyntaxReader({ name: '', text }, new TextReader(text), options).readAll();
    return false;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return /never closed|input ends/.test(error.message);
  }
}

/** Reads text from a library's image. Errors in it are reported where it is used. */
export function readLibraryText(text: string): Syntax[] {
  const file = { name: 'library', text };
  return new SyntaxReader(file, new TextReader(text), { nesting: Infinity }, false).readAll();
}
