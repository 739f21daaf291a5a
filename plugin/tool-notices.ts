/**
 * Keeps the licences in cellc's own files in what a build tool writes. Vite's minifier drops every
 * comment, and Rollup and terser drop one along with the statement after it. esbuild needs no help.
 */
import type { WebpackCompiler } from 'unplugin';
import { isOwnFile } from './modules.ts';
import { missingNotices, noticesOfChunk, noticesOfFile, withNotices } from './notices.ts';

type Output =
  | { type: 'asset' }
  | { type: 'chunk'; code: string; modules: Record<string, { code: string | null }> };

/** A hook for Rollup and Vite, which call it after they minify. */
export function generateBundle(_options: unknown, bundle: Record<string, Output>): void {
  for (const output of Object.values(bundle)) {
    if (output.type !== 'chunk') continue;
    const notices = noticesOfChunk(output, isOwnFile);
    if (notices.length > 0) output.code = withNotices(output.code, notices);
  }
}

/** A module of webpack's is a file, or several modules that it has joined. */
interface WebpackModule {
  resource?: string;
  modules?: WebpackModule[];
}

const filesOf = ({ resource, modules }: WebpackModule): string[] =>
  modules?.flatMap(filesOf) ?? (resource ? [resource] : []);

export function keepNoticesInWebpack(compiler: WebpackCompiler): void {
  const { Compilation, sources } = compiler.webpack;
  const afterMinifying = {
    name: 'cellc',
    stage: Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE + 1,
  };
  compiler.hooks.compilation.tap('cellc', (compilation) => {
    if (!compilation.options.optimization.minimize) return;
    compilation.hooks.processAssets.tap(afterMinifying, () => {
      for (const chunk of compilation.chunks) {
        const script = [...chunk.files].find((name) => /\.[cm]?js(\?|$)/.test(name));
        const asset = script && compilation.getAsset(script);
        if (!asset) continue;
        // A notice inside a function lasts as long as that does, and only the minifier knows how long.
        const notices = (compilation.chunkGraph.getChunkModules(chunk) as WebpackModule[])
          .flatMap(filesOf)
          .filter(isOwnFile)
          .flatMap(noticesOfFile)
          .filter(({ owner }) => owner === undefined);
        const texts = [script, asset.info.related?.license ?? []]
          .flat()
          .map((name) => compilation.getAsset(name)?.source.source());
        const missing = missingNotices(texts.join(), notices);
        if (missing) {
          compilation.updateAsset(script, new sources.ConcatSource(asset.source, missing));
        }
      }
    });
  });
}
