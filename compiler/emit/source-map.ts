import { SourceMapGenerator } from 'source-map';
import type { Origin } from '../ir/nodes.ts';
import { positionAt, type SourceFile } from '../source/file.ts';
import type { GeneratedText, Mark } from './generator.ts';

export interface SourceMap {
  version: number;
  file?: string;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

/** Visits each mark, and before the first of a line that line's start, where a debugger stops. */
export function forEachPlace({ code, marks }: GeneratedText, visit: (mark: Mark) => void): void {
  const lines = code.split('\n');
  marks.forEach((mark, index) => {
    const { line, column, origin } = mark;
    const start = marks[index - 1]?.line === line ? column : lines[line - 1].search(/\S/);
    if (start !== column) visit({ line, column: start, origin });
    visit(mark);
  });
}

/**
 * With `nameOf`, the map is for our own linker, and every mark has a name. Linkers carry names
 * through and drop unmapped segments, so code from nowhere is then mapped to any place at all.
 */
export function sourceMapOf(
  text: GeneratedText,
  nameOf?: (origin: Origin | undefined) => string,
): SourceMap {
  const generator = new SourceMapGenerator({ skipValidation: true });
  const files = new Set<SourceFile>();
  const anywhere = nameOf && text.marks.find((mark) => mark.origin)?.origin!.span;
  forEachPlace(text, ({ line, column, origin }) => {
    const generated = { line, column };
    const span = origin?.span ?? anywhere;
    if (!span) return generator.addMapping({ generated } as never);
    const position = positionAt(span.file, span.start);
    const original = { line: position.line, column: position.column - 1 };
    generator.addMapping({ generated, original, source: span.file.name, name: nameOf?.(origin) });
    files.add(span.file);
  });
  for (const { name, text } of files) generator.setSourceContent(name, text);
  return generator.toJSON();
}
