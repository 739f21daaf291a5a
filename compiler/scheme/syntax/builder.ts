/** The runtime's reader, set to make syntax objects. It stops at the first fault. */
import type { TextReader } from '../../../runtime/core/text-streams.ts';
import { replacePlaceholder } from '../../../runtime/scheme/io/read.ts';
import { DatumReader, type DatumBuilder } from '../../../runtime/scheme/io/reader.ts';
import { Unique } from '../../../runtime/scheme/values.ts';
import { checkEncoding } from '../../source/decoding.ts';
import { CompileError, refuse } from '../../source/diagnostics.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { raiseLimitHint } from '../../source/limits.ts';
import { pastedCharacterHint } from '../../source/spelling.ts';
import { toDatum } from './datum.ts';
import { identifier, list, literal, vector, type Syntax } from './objects.ts';
import { NO_SCOPES } from './scopes.ts';

export interface ReadOptions {
  nesting: number;
  /** How many faults are worth finding. */
  errors?: number;
  foldCase?: boolean;
  /** Where in the text to start. */
  from?: number;
}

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
    symbol: (name, start, end) => identifier(name, NO_SCOPES, token(start, end)),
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

export class SyntaxReader extends DatumReader<Syntax> {
  /** `source` gives the text of `file`, or a part of it. */
  constructor(
    private readonly file: SourceFile,
    private readonly source: TextReader,
    { nesting, foldCase = false }: ReadOptions,
    hasSpans = true,
  ) {
    super(source, builder(file, nesting, hasSpans), foldCase);
  }

  override read(): Syntax | undefined {
    try {
      return super.read();
    } catch (error) {
      if (error instanceof CompileError || !(error instanceof Error)) throw error;
      // A number that is too large to make.
      const end = this.source.consumed + this.source.position;
      return refuse('bad-syntax', error.message, { file: this.file, start: end - 1, end });
    }
  }

  readAll(): Syntax[] {
    const forms: Syntax[] = [];
    for (let form = this.read(); form; form = this.read()) forms.push(form);
    return forms;
  }
}
