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

/** `nameOf` gives each mapping a name. A linker carries names through, so they can hold data. */
export function sourceMapOf(
  { code, marks }: GeneratedText,
  nameOf?: (origin: Origin) => string,
): SourceMap {
  const generator = new SourceMapGenerator({ skipValidation: true });
  const files = new Set<SourceFile>();
  const lines = code.split('\n');
  marks.forEach(({ line, column, origin }, index) => {
    if (!origin) return generator.addMapping({ generated: { line, column } } as never);
    const { file, start } = origin.span;
    const position = positionAt(file, start);
    const original = { line: position.line, column: position.column - 1 };
    const add = (at: number): void =>
      generator.addMapping({
        generated: { line, column: at },
        original,
        source: file.name,
        name: nameOf?.(origin),
      });
    // A debugger stops at the start of a statement, which is where a line starts.
    if (marks[index - 1]?.line !== line) add(lines[line - 1].search(/\S/));
    add(column);
    files.add(file);
  });
  for (const { name, text } of files) generator.setSourceContent(name, text);
  return generator.toJSON();
}
