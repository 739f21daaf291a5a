import { TextReader } from '../../runtime/core/text-streams.ts';
import { replacePlaceholder } from '../../runtime/scheme/read.ts';
import { DatumReader, type DatumBuilder } from '../../runtime/scheme/reader.ts';
import { Unique } from '../../runtime/scheme/values.ts';
import { checkEncoding } from '../source/decoding.ts';
import { CompileError, refuse } from '../source/diagnostics.ts';
import type { SourceFile, Span } from '../source/file.ts';
import { raiseLimitHint } from '../source/limits.ts';
import { pastedCharacterHint } from '../source/spelling.ts';
import { toDatum } from './datum.ts';
import { identifier, list, literal, vector, type Syntax } from './syntax.ts';

function builder(file: SourceFile, maxDepth: number, hasSpans: boolean): DatumBuilder<Syntax> {
  const span = (start: number, end: number): Span | undefined =>
    hasSpans ? { file, start, end } : undefined;
  const token = (start: number, end: number): Span | undefined => {
    if (file.isMisencoded) checkEncoding({ file, start, end });
    return span(start, end);
  };
  return {
    maxDepth,
    atom: (value, start, end) => literal(value, token(start, end)),
    symbol: (name, start, end) => identifier(name, token(start, end)),
    list: (items, tail, start, end) => list(items, tail, span(start, end)),
    vector: (items, start, end) => vector(items, span(start, end)),
    placeholder: (start, end) => literal(new Unique('#<circular code>'), span(start, end)),
    labelled(syntax, placeholder) {
      if (syntax.kind !== 'list' && syntax.kind !== 'vector') return;
      syntax.datum = toDatum(syntax);
      if (placeholder?.kind !== 'literal') return;
      replacePlaceholder(syntax.datum, placeholder.value);
      placeholder.value = syntax.datum;
    },
    fail(message, start, end) {
      const where = { file, start, end };
      checkEncoding(where);
      if (message.includes('nested')) {
        refuse('limit-exceeded', message, where, raiseLimitHint('nesting'));
      }
      return refuse('bad-syntax', message, where, pastedCharacterHint(file.text.slice(start, end)));
    },
  };
}

export interface ReadOptions {
  nesting: number;
  foldCase?: boolean;
  /** Where in the text to start. */
  from?: number;
}

/** Gives one top-level form each time it is called, and then undefined. */
export function formReader(
  file: SourceFile,
  options: ReadOptions,
  hasSpans = true,
): () => Syntax | undefined {
  const input = new TextReader(file.text);
  input.position = options.from ?? 0;
  const reader = new DatumReader(
    input,
    builder(file, options.nesting, hasSpans),
    options.foldCase ?? false,
  );
  return () => {
    try {
      return reader.read();
    } catch (error) {
      if (error instanceof CompileError || !(error instanceof Error)) throw error;
      // A number that is too large to make.
      return refuse('bad-syntax', error.message, {
        file,
        start: input.position - 1,
        end: input.position,
      });
    }
  };
}

function readAll(next: () => Syntax | undefined): Syntax[] {
  const forms: Syntax[] = [];
  for (let form = next(); form; form = next()) forms.push(form);
  return forms;
}

export function readSource(file: SourceFile, options: ReadOptions): Syntax[] {
  return readAll(formReader(file, options));
}

/** Reads text from a library's image. Errors in it are reported where it is used. */
export function readLibraryText(text: string): Syntax[] {
  return readAll(formReader({ name: 'library', text }, { nesting: Infinity }, false));
}
