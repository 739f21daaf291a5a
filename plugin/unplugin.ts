/** The one plugin behind `cellc/vite`, `cellc/rollup`, `cellc/webpack` and `cellc/esbuild`. */
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import {
  createUnplugin,
  type UnpluginInstance,
  type UnpluginMessage,
  type UnpluginOptions,
} from 'unplugin';
import type { GeneratedText } from '../compiler/emit/generator.ts';
import { sourceMapOf } from '../compiler/emit/source-map.ts';
import type { CompileOptions } from '../compiler/options.ts';
import type { Diagnostic } from '../compiler/source/diagnostics.ts';
import { renderDiagnostic } from '../compiler/source/render.ts';
import { Compilations, type Compile } from './compilations.ts';
import { writeIfChanged } from './files.ts';
import { compileModule, internalModule, isImplementation, isSource, pathOf } from './modules.ts';
import { generateBundle, keepNoticesInWebpack } from './tool-notices.ts';

export interface PluginOptions extends Pick<
  CompileOptions,
  'lang' | 'searchPath' | 'features' | 'optimize' | 'limits'
> {
  /** The default is `node` where the tool says that it builds for Node, and otherwise `browser`. */
  target?: 'node' | 'browser';
  /** False stops it writing `shape.sld.d.ts` beside each `shape.sld` that JavaScript imports. */
  declarations?: boolean;
}

/** Vite's queries that ask for a file's text or address, and not its code. */
const AS_ASSET = /[?&](raw|url|inline)\b/;

function messageOf(diagnostic: Diagnostic): UnpluginMessage & { frame: string } {
  const { file, line, column, message, hint, code } = diagnostic;
  return {
    // Not every tool shows the location.
    message: `${file}:${line}:${column}: ${message}${hint ? ` (${hint})` : ''} [${code}]`,
    id: file,
    loc: { file, line, column: column - 1 },
    frame: renderDiagnostic(diagnostic).split('\n').slice(1, 3).join('\n'),
  };
}

function factory(options: PluginOptions | undefined = {}): UnpluginOptions {
  let toolTarget: 'node' | 'browser' = 'browser';
  /** Vite serves a page and a server from one plugin, and says which on each call. */
  const targetIn = (context: unknown): 'node' | 'browser' => {
    const consumer = (context as { environment?: { config: { consumer: string } } }).environment
      ?.config.consumer;
    return options.target ?? (consumer === 'server' ? 'node' : toolTarget);
  };
  /** A library is found from the file that first asked for it, and its own imports may be too. */
  const roots = new Set((options.searchPath ?? []).map((directory) => resolve(directory)));
  /** Those that this build has met so far. A fresh build would know no others, so a compilation that had these serves. */
  const rootsMet = new Set<string>();
  const compilations = new Compilations();
  const compile: Compile = (contents, own) =>
    compilations.compile(contents, own, (before) =>
      [...rootsMet].every(
        (root) => before?.includes(root) || root === resolve(dirname(own.filename!)),
      ),
    );
  /** As JSON, since a tool may change the map that it is given. */
  const maps = new WeakMap<GeneratedText, string>();

  return {
    name: 'cellc',
    enforce: 'pre',
    buildStart: () => rootsMet.clear(),
    resolveId(specifier, importer) {
      if (
        !importer ||
        !specifier.startsWith('.') ||
        !isSource(specifier) ||
        !isImplementation(specifier)
      ) {
        return internalModule(specifier, targetIn(this));
      }
      return resolve(dirname(pathOf(importer)), specifier);
    },
    loadInclude: (id) => isSource(id) && !AS_ASSET.test(id),
    load(id) {
      const path = pathOf(id);
      const compilation = compileModule(
        id,
        {
          ...options,
          target: targetIn(this),
          isImported: true,
          searchPath: [...roots],
        },
        compile,
      );
      const { output, diagnostics, declarations } = compilation;
      for (const root of compilation.roots) {
        roots.add(resolve(root));
        rootsMet.add(resolve(root));
      }
      for (const file of [path, ...compilation.files]) {
        if (existsSync(file)) this.addWatchFile(resolve(file));
      }
      for (const each of diagnostics) {
        if (each.severity === 'error') this.error(messageOf(each));
        // A library's facade has the same source as its implementation, which does the warning.
        else if (declarations === undefined && resolve(each.file) === resolve(path)) {
          this.warn(messageOf(each));
        }
      }
      if (!output) return 'export {};';
      if (
        declarations !== undefined &&
        options.declarations !== false &&
        !path.includes('node_modules')
      ) {
        writeIfChanged(`${path}.d.ts`, declarations);
      }
      if (!maps.has(output)) maps.set(output, JSON.stringify(sourceMapOf(output)));
      return { code: output.code, map: JSON.parse(maps.get(output)!) };
    },
    rollup: { generateBundle },
    vite: { generateBundle },
    webpack(compiler) {
      keepNoticesInWebpack(compiler);
      if (
        [compiler.options.target].flat().some((each) => /node|electron\d*-main/.test(each || ''))
      ) {
        toolTarget = 'node';
      }
    },
    esbuild: {
      // What `resolveId` gives would go in a namespace of the plugin's own, where files do not load.
      onResolveFilter: /^$/,
      setup(build) {
        build.onResolve({ filter: /^cellc\/internal\// }, ({ path }) => ({
          path: internalModule(path, targetIn({})),
          sideEffects: false,
        }));
      },
      loader: (_code, id) => (isSource(id) ? 'js' : 'default'),
      config({ platform }) {
        if (platform === 'node') toolTarget = 'node';
      },
    },
  };
}

export const cellcPlugin: UnpluginInstance<PluginOptions | undefined, false> =
  createUnplugin(factory);
