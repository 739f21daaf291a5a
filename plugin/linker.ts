/** Links a compiled program with the parts of the runtime that it uses. */
import { readFileSync } from 'node:fs';
import { basename, dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rollup, type Plugin } from 'rollup';
import { SourceMapConsumer, SourceMapGenerator } from 'source-map';
import { compileSource } from '../compiler/compile.ts';
import { NO_SITE, PositionTableBuilder } from '../compiler/emit/positions.ts';
import { sourceMapOf, type SourceMap } from '../compiler/emit/source-map.ts';
import {
  EVALUATOR_SPECIFIER,
  RUNTIME_SPECIFIER,
  type CompileOptions,
  type InternalOptions,
} from '../compiler/options.ts';
import type { Contents } from '../compiler/source/decoding.ts';
import type { Diagnostic } from '../compiler/source/diagnostics.ts';
import { POSITIONS_COMMENT } from '../runtime/core/traceback.ts';
import { readIfPresent, writeAll } from './files.ts';

export interface LinkOptions extends CompileOptions, InternalOptions {
  filename: string;
  output: string;
}

const own = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const ENTRY = '\0cellc-entry';
const SITE = 'cellc site ';

export async function link(contents: Contents, options: LinkOptions): Promise<Diagnostic[]> {
  const { output, diagnostics } = compileSource(contents, { readFile: readIfPresent, ...options });
  if (!output) return diagnostics;
  const home = dirname(options.filename);
  const positions = new PositionTableBuilder((name) => relative(home, name));
  const map = sourceMapOf(output, (origin) => SITE + positions.siteOf(origin));
  map.sources = map.sources.map((name) => resolve(name));
  const plugin: Plugin = {
    name: 'cellc',
    resolveId: (id) =>
      id === ENTRY
        ? resolve(options.filename)
        : id === RUNTIME_SPECIFIER
          ? own('./runtime/node.js')
          : id === EVALUATOR_SPECIFIER
            ? own('./evaluator.js')
            : id.startsWith('node:')
              ? false
              : null,
    load: (id) =>
      id === resolve(options.filename) ? { code: output.code, map } : readFileSync(id, 'utf8'),
  };
  const bundle = await rollup({
    input: ENTRY,
    plugins: [plugin],
    treeshake: { moduleSideEffects: 'no-external', propertyReadSideEffects: false },
    onwarn: () => {},
  });
  const [chunk] = (
    await bundle.generate({ format: 'es', file: options.output, sourcemap: 'hidden' })
  ).output;
  const clean = new SourceMapGenerator({ file: basename(options.output), skipValidation: true });
  await SourceMapConsumer.with(chunk.map as SourceMap as never, null, (consumer) => {
    consumer.eachMapping(({ generatedLine: line, generatedColumn: column, name }) => {
      positions.add(
        line,
        column,
        name?.startsWith(SITE) ? Number(name.slice(SITE.length)) : NO_SITE,
      );
    });
  });
  const code = `${chunk.code}${POSITIONS_COMMENT}${JSON.stringify(positions.table)}\n`;
  writeAll(
    new Map([
      [options.output, code],
      [`${options.output}.map`, clean.toString()],
    ]),
  );
  return diagnostics;
}
