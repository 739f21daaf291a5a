/** Scheme's text as plain data, for a host that reads it and runs nothing. */
import type { Value } from '../../../runtime/scheme/values.ts';
import type { SourceFile } from '../../source/file.ts';
import { DEFAULT_LIMITS } from '../../source/limits.ts';
import { syntaxText } from '../syntax/datum.ts';
import type { Syntax } from '../syntax/objects.ts';
import { endsInsideDatum, readSource } from '../syntax/reader.ts';

export type Datum =
  | { kind: 'symbol'; name: string }
  | { kind: 'atom'; value: Value }
  | { kind: 'list' | 'vector'; items: Datum[]; tail: Datum | undefined }
  | { kind: 'circular'; text: string };

export function datumOf(syntax: Syntax): Datum {
  if (syntax.kind === 'identifier') return { kind: 'symbol', name: syntax.name };
  if (syntax.kind === 'literal') return { kind: 'atom', value: syntax.value };
  const { kind, datum, bareItems, bareTail } = syntax;
  const text = datum ? syntaxText(syntax) : '';
  if (text.includes('#0=')) return { kind: 'circular', text };
  return { kind, items: bareItems.map(datumOf), tail: bareTail && datumOf(bareTail) };
}

/** Throws a `CompileError` at the first fault. */
export function readData(file: SourceFile): Datum[] {
  return readSource(file, DEFAULT_LIMITS).map(datumOf);
}

/** False if more lines are needed. */
export function isComplete(text: string): boolean {
  return !endsInsideDatum(text, DEFAULT_LIMITS);
}
