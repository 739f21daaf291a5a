import { SourceMapGenerator } from 'source-map';
import type { Origin } from '../ir/nodes.ts';
import { positionAt, type SourceFile } from '../source/file.ts';
import type { GeneratedText } from './generator.ts';

export interface SourceMap {
  version: number;
  file?: string;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

/**
 * With `nameOf`, the map is for our own linker, and every mark has a name. Linkers carry names
 * through and drop unmapped segments, so code from nowhere is then mapped to any place at all.
 */
export function sourceMapOf(
  { code, marks }: GeneratedText,
  nameOf?: (origin: Origin | undefined) => string,
): SourceMap {
  const generator = new SourceMapGenerator({ skipValidation: true });
  const files = new Set<SourceFile>();
  const lines = code.split('\n');
  const anywhere = nameOf && marks.find((mark) => mark.origin)?.origin!.span;
  marks.forEach(({ line, column, origin }, index) => {
    const span = origin?.span ?? anywhere;
    if (!span) return generator.addMapping({ generated: { line, column } } as never);
    const position = positionAt(span.file, span.start);
    const original = { line: position.line, column: position.column - 1 };
    const mapping = { original, source: span.file.name, name: nameOf?.(origin) };
    // A debugger stops at the start of a statement, which is where a line starts.
    const start = marks[index - 1]?.line === line ? column : lines[line - 1].search(/\S/);
    for (const at of new Set([start, column])) {
      generator.addMapping({ generated: { line, column: at }, ...mapping });
    }
    files.add(span.file);
  });
  for (const { name, text } of files) generator.setSourceContent(name, text);
  return generator.toJSON();
}
