import type { GeneratedCode, PositionTable } from '../../runtime/core/traceback.ts';
import type { Origin } from '../ir/nodes.ts';
import { positionAt } from '../source/file.ts';
import type { GeneratedText } from './generator.ts';

export const NO_SITE = -1;

/** The index of `key` in a list, where `make()` is put if it is new. */
function interner<Item>(items: Item[]): (key: string, make: () => Item) => number {
  const indices = new Map<string, number>();
  return (key, make) => {
    if (!indices.has(key)) indices.set(key, items.push(make()) - 1);
    return indices.get(key)!;
  };
}

/** Builds the table that tracebacks are made from. */
export class PositionTableBuilder {
  readonly table: PositionTable = { files: [], procedures: [], sites: [], lines: {} };
  private readonly file = interner(this.table.files);
  private readonly procedure = interner(this.table.procedures);
  private readonly site = interner(this.table.sites);

  private readonly sitesOfOrigins = new Map<Origin, number>();

  constructor(private readonly showFile: (name: string) => string = (name) => name) {}

  siteOf(origin: Origin | undefined): number {
    if (!origin) return NO_SITE;
    const known = this.sitesOfOrigins.get(origin);
    if (known !== undefined) return known;
    const { file, start } = origin.span;
    const { line, column } = positionAt(file, start);
    const site: PositionTable['sites'][number] = [
      this.file(file.name, () => this.showFile(file.name)),
      line,
      column,
      this.procedure(origin.procedure, () => origin.procedure),
      this.siteOf(origin.caller),
    ];
    const index = this.site(site.join(), () => site);
    this.sitesOfOrigins.set(origin, index);
    return index;
  }

  /** The positions of a line must come in order. The column counts from 0. */
  add(line: number, column: number, site: number): void {
    const { lines } = this.table;
    if (site !== (lines[line]?.at(-1) ?? NO_SITE)) (lines[line] ??= []).push(column + 1, site);
  }
}

/** What tracebacks need of code that runs in this process, after `linesBefore` other lines. */
export function generatedCode({ code, marks }: GeneratedText, linesBefore = 0): GeneratedCode {
  const builder = new PositionTableBuilder();
  for (const { line, column, origin } of marks) {
    builder.add(line + linesBefore, column, builder.siteOf(origin));
  }
  const sourceOf = (name: string): string | undefined =>
    marks.find(({ origin }) => origin?.span.file.name === name)?.origin!.span.file.text;
  return { text: '\n'.repeat(linesBefore) + code, positions: builder.table, sourceOf };
}
