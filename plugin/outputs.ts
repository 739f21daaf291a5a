/** The files for one linked chunk: its code, its source map, and the positions for tracebacks. */
import { existsSync } from 'node:fs';
import { basename, dirname, parse, relative, resolve, sep } from 'node:path';
import type { OutputChunk } from 'rollup';
import { SourceMapConsumer, SourceMapGenerator, type RawSourceMap } from 'source-map';
import { quote } from '../compiler/emit/estree.ts';
import { NO_SITE, PositionTableBuilder } from '../compiler/emit/positions.ts';
import { forEachPlace } from '../compiler/emit/source-map.ts';
import type { Origin } from '../compiler/ir/nodes.ts';
import { positionAt, type SourceFile } from '../compiler/source/file.ts';
import { POSITIONS_COMMENT, siteAt, type PositionTable } from '../runtime/core/traceback.ts';
import type { Splice } from './large-modules.ts';
import { isSource } from './modules.ts';
import { missingNotices, noticesOfChunk } from './notices.ts';

/** What cellc adds to a source map, for `cellc trace`. */
export interface TraceData extends PositionTable {
  /** The site that each resume function continues, by the function's name in the bundle. */
  waiting: Record<string, number>;
}

const ORIGIN_PREFIX = 'cellc origin ';
const NOWHERE = 'cellc nowhere';

const withSlashes = (path: string): string => path.replaceAll(sep, '/');

/** A line of JSON, in which no string can end the comment or a script element. */
export function dataComment(prefix: string, data: object): string {
  return (
    prefix + JSON.stringify(data).replace(/"(?:[^"\\]|\\.)*"/g, (text) => quote(JSON.parse(text)))
  );
}

/**
 * Origins pass through the linker and the minifier as the names in a source map. Each module numbers its own, so that an
 * edit of one leaves the maps of the others as they are in Rollup's cache.
 */
export class Origins {
  private readonly byModule: Origin[][] = [];

  constructor(private readonly ids: string[]) {}

  namerFor(id: string): (origin: Origin | undefined) => string {
    const module = this.ids.indexOf(id);
    const own: Origin[] = (this.byModule[module] = []);
    return (origin) => (origin ? `${ORIGIN_PREFIX}${module} ${own.push(origin) - 1}` : NOWHERE);
  }

  named(name: string | null): Origin | undefined {
    if (!name?.startsWith(ORIGIN_PREFIX)) return undefined;
    const [module, index] = name.slice(ORIGIN_PREFIX.length).split(' ').map(Number);
    return this.byModule[module]?.[index];
  }
}

export interface Placement {
  path: string;
  /** The directory that tracebacks name files from. */
  home: string;
  /** The bundle is to print its own tracebacks. */
  carriesPositions: boolean;
  isInternal(source: string): boolean;
  /** Code that was put in after linking, which the chunk's map knows nothing of. */
  splice: Splice | undefined;
  /** For the runtime of unbundled modules, the comment that says what they take from it. */
  record: string | undefined;
}

/** A path that climbs to the root would tell where the project is, and differ between machines. */
function sourceName(source: string, { path, home }: Placement): string {
  const top = (each: string): string =>
    resolve(each)
      .slice(parse(resolve(each)).root.length)
      .split(sep)[0];
  return withSlashes(relative(top(source) === top(path) ? dirname(path) : home, source));
}

function waitingFunctions(code: string, table: PositionTable): Record<string, number> {
  const sites = new Map<string, number>();
  code.split('\n').forEach((text, index) => {
    for (const match of text.matchAll(/\bfunction ([\w$]+)\(/g)) {
      sites.set(
        match[1],
        sites.has(match[1]) ? NO_SITE : siteAt(table, index + 1, match.index + match[0].length),
      );
    }
  });
  return Object.fromEntries([...sites].filter(([, site]) => site !== NO_SITE));
}

function mapSplice(
  { text, line: first, offset, added }: Splice,
  positions: PositionTableBuilder,
  generator: SourceMapGenerator,
  placement: Placement,
): void {
  const names = new Map<SourceFile, string>();
  const nowhere = (line: number, column: number): void => {
    positions.add(line, column, NO_SITE);
    generator.addMapping({ generated: { line, column } } as never);
  };
  nowhere(first, 0);
  forEachPlace(text, ({ line, column, origin }) => {
    if (!origin) return nowhere(line + offset, column);
    const { file, start } = origin.span;
    if (!names.has(file)) names.set(file, sourceName(resolve(file.name), placement));
    const position = positionAt(file, start);
    positions.add(line + offset, column, positions.siteOf(origin));
    generator.addMapping({
      generated: { line: line + offset, column },
      original: { line: position.line, column: position.column - 1 },
      source: names.get(file)!,
    });
  });
  nowhere(first + added, 0);
  for (const [file, name] of names) generator.setSourceContent(name, file.text);
}

export async function filesOfChunk(
  chunk: OutputChunk,
  origins: Origins,
  placement: Placement,
): Promise<[string, string][]> {
  const { path, home, splice } = placement;
  const { code } = splice ?? chunk;
  const positions = new PositionTableBuilder((name) => withSlashes(relative(home, name)));
  const generator = new SourceMapGenerator({ file: basename(path), skipValidation: true });
  await SourceMapConsumer.with(chunk.map as unknown as RawSourceMap, null, (consumer) => {
    const names = new Map<string, string | undefined>();
    for (const source of consumer.sources) {
      const absolute = resolve(dirname(path), decodeURIComponent(source));
      if (placement.isInternal(absolute)) continue;
      names.set(source, sourceName(absolute, placement));
      generator.setSourceContent(names.get(source)!, consumer.sourceContentFor(source, true) ?? '');
    }
    let wasMapped = false;
    consumer.eachMapping((mapping) => {
      const moved = splice && mapping.generatedLine > splice.line ? splice.added : 0;
      const generated = { line: mapping.generatedLine + moved, column: mapping.generatedColumn };
      const origin = origins.named(mapping.name);
      positions.add(generated.line, generated.column, positions.siteOf(origin));
      const source = mapping.name === NOWHERE ? undefined : names.get(mapping.source);
      const original = { line: mapping.originalLine, column: mapping.originalColumn };
      if (source) {
        generator.addMapping({
          generated,
          original,
          source,
          name: origin ? undefined : mapping.name,
        });
      } else if (wasMapped) generator.addMapping({ generated } as never);
      wasMapped = source !== undefined;
    });
  });

  if (splice) mapSplice(splice, positions, generator, placement);

  const notices = noticesOfChunk(chunk, (id) => !isSource(id) && existsSync(id));
  const { table } = positions;
  const trace: TraceData = { ...table, waiting: waitingFunctions(code, table) };
  const comments = [
    ...(placement.record ? [placement.record] : []),
    ...(placement.carriesPositions ? [dataComment(POSITIONS_COMMENT, table)] : []),
    `//# sourceMappingURL=${encodeURIComponent(basename(path))}.map`,
  ];
  return [
    [`${path}.map`, `${JSON.stringify({ ...generator.toJSON(), x_cellc: trace })}\n`],
    [
      path,
      `${(code.trimEnd() + missingNotices(code, notices)).trimEnd()}\n${comments.join('\n')}\n`,
    ],
  ];
}
