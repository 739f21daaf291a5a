/** Links compiled modules with the parts of the runtime that they use. */
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { parse } from 'acorn';
import { rollup, type OutputChunk, type OutputOptions, type Plugin } from 'rollup';
import type { Compilation } from '../compiler/compile.ts';
import { camelCase, isReserved } from '../compiler/emit/names.ts';
import { sourceMapOf } from '../compiler/emit/source-map.ts';
import type { Target } from '../compiler/options.ts';
import { diagnostic, type Diagnostic } from '../compiler/source/diagnostics.ts';
import { isStackOverflow, stackTooSmall } from '../compiler/source/limits.ts';
import { LargeModule } from './large-modules.ts';
import { es5, minifier } from './lowering.ts';
import {
  INTERNAL_SPECIFIERS,
  internalModule,
  isImplementation,
  isLibraryCode,
  isSource,
  pathOf,
} from './modules.ts';
import { INTERNAL_PREFIX, needsOf } from './needs.ts';
import { filesOfChunk, Origins } from './outputs.ts';
import { BuildError } from './problems.ts';
import type { LinkMemory } from './rebuilding.ts';
import { isRuntime, partOfRuntime } from './runtime-parts.ts';
import type { SharedRuntime } from './shared-runtime.ts';

export type Format = 'esm' | 'cjs' | 'iife';

export interface LinkPlan {
  /** Each module's id is the absolute path of its source, perhaps with a query. */
  modules: Map<string, Compilation>;
  /** The ids that are loaded from outside, by the paths to write them to. */
  entries: Map<string, string[]>;
  /** For a build with a file for each source file: the path that a module goes to, and what they share. */
  unbundled?: { pathOfModule(id: string): string; runtime: SharedRuntime };
  target: Target;
  format: Format;
  minify: boolean;
  largestLinked?: number | undefined;
  memory?: LinkMemory | undefined;
}

export interface Linked {
  files: [path: string, text: string][];
  diagnostics: Diagnostic[];
  /** The JavaScript files that went in. */
  inputs: string[];
}

const JOINED = '\0cellc-entries:';
const RUNTIME_ENTRY = '\0cellc-runtime';

/** A script has no `import`, and may be run where there is no `require`. */
const builtinInScript = (id: string): string =>
  `(typeof require === "function" ? require : process.getBuiltinModule)(${JSON.stringify(id)})`;

/** A lone module that is too large for Rollup, unless some later step has to see all the code. */
function largeModuleOf(plan: LinkPlan): LargeModule | undefined {
  const [{ output, javaScriptImports }, ...others] = plan.modules.values();
  // The stub passes on the values of imports, and those of JavaScript modules must stay live.
  if (javaScriptImports.size > 0) return undefined;
  const isPlain = !plan.unbundled && !plan.minify && plan.target !== 'es5';
  return output && isPlain && others.length === 0
    ? LargeModule.of(output, plan.largestLinked)
    : undefined;
}

/** By each runtime's file, the exports that are wanted. Undefined if other code than the generated may import some. */
function runtimeNamesOf({
  modules,
  unbundled,
  target,
}: LinkPlan): Map<string, string[]> | undefined {
  const compilations = [...modules.values()];
  if (compilations.some(({ javaScriptImports }) => javaScriptImports.size > 0)) return undefined;
  const needs =
    unbundled?.runtime.needs ??
    compilations.flatMap(({ output }) => needsOf(output?.code ?? '', target));
  const names = new Map<string, string[]>();
  for (const need of new Set(needs)) {
    const [module, name] = need.split(':');
    const path = internalModule(INTERNAL_PREFIX + module, target)!;
    if (name === '*' || !isRuntime(path)) return undefined;
    names.set(path, [...(names.get(path) ?? []), name]);
  }
  return names;
}

function sources(
  plan: LinkPlan,
  origins: Origins,
  diagnostics: Diagnostic[],
  large: LargeModule | undefined,
): Plugin {
  const { modules, entries, target } = plan;
  const runtimeNames = runtimeNamesOf(plan);
  return {
    name: 'cellc',
    async resolveId(specifier, importer) {
      const internal = internalModule(specifier, target);
      if (internal) return { id: internal, moduleSideEffects: false };
      if (specifier === RUNTIME_ENTRY || specifier.startsWith(JOINED) || modules.has(specifier)) {
        return specifier;
      }
      const isRelative = specifier.startsWith('.');
      const path =
        importer && isRelative ? resolve(dirname(pathOf(importer)), specifier) : specifier;
      if (modules.has(path)) return path;
      if (isBuiltin(specifier) && target === 'node') return false;
      const span = modules.get(importer!)?.javaScriptImports.get(specifier);
      if (!span) return null;
      const resolved = isBuiltin(specifier) ? null : await this.resolve(specifier, importer);
      if (resolved) {
        return plan.unbundled ? { id: path, external: isRelative ? 'relative' : true } : resolved;
      }
      const message = isBuiltin(specifier)
        ? `${specifier} is part of Node, which the ${target} target lacks`
        : `cannot find the JavaScript module ${specifier}`;
      diagnostics.push(
        diagnostic('error', isBuiltin(specifier) ? 'unsupported' : 'missing-file', message, span),
      );
      return false;
    },
    load(id) {
      if (id === RUNTIME_ENTRY) return plan.unbundled!.runtime.code;
      if (id.startsWith(JOINED)) {
        return entries
          .get(id.slice(JOINED.length))!
          .flatMap((each) =>
            [
              '*',
              ...(modules.get(each)!.exportNames.includes('default') ? ['{ default }'] : []),
            ].map((names) => `export ${names} from ${JSON.stringify(each)};`),
          )
          .join('\n');
      }
      if (runtimeNames && isRuntime(id)) return partOfRuntime(id, runtimeNames.get(id) ?? []);
      const output = modules.get(id)?.output;
      if (!output) return null;
      if (large) return { code: large.stub, map: { mappings: '' } };
      const map = sourceMapOf(output, origins.namerFor(id));
      return {
        code: output.code,
        // Rollup would drop a loop that never ends. Only a library that others import from has code that is not reached.
        ...(!isImplementation(id) && { moduleSideEffects: 'no-treeshake' as const }),
        map: { ...map, sources: map.sources.map((name) => resolve(name)) },
      };
    },
  };
}

function outputOptions({ entries, format, target, unbundled, modules }: LinkPlan): OutputOptions {
  const [[first, [id]]] = entries;
  const name = camelCase(id.replace(/^.*[\\/]|\.\w+$/g, ''));
  const common: OutputOptions = {
    format,
    name: isReserved(name) ? `${name}Module` : name,
    exports: 'named',
    sourcemap: 'hidden',
    generatedCode: { preset: target === 'es5' ? 'es5' : 'es2015', symbols: false },
    globals: builtinInScript,
  };
  if (!unbundled) return { ...common, file: first, inlineDynamicImports: true };
  const { pathOfModule, runtime } = unbundled;
  const dir = dirname(runtime.path);
  const destination = (each: string): string => {
    if (each.startsWith(JOINED)) return each.slice(JOINED.length);
    return modules.has(each) ? pathOfModule(each) : runtime.path;
  };
  const manualChunks = (each: string): string => relative(dir, destination(each));
  const fileName = ({ moduleIds }: { moduleIds: string[] }): string => manualChunks(moduleIds[0]);
  return {
    ...common,
    dir,
    manualChunks,
    // A relative import of JavaScript keeps its path. Rollup would work that out from the entries, which are virtual.
    paths: (each) => (isAbsolute(each) ? relative(dirname(id), each).replaceAll(sep, '/') : each),
    entryFileNames: fileName,
    chunkFileNames: fileName,
    minifyInternalExports: false,
    hoistTransitiveImports: false,
  };
}

function checkEs5({ code }: OutputChunk): void {
  try {
    parse(code, { ecmaVersion: 5 });
  } catch (error) {
    const { loc } = error as { loc: { line: number } };
    const line = code.split('\n')[loc.line - 1].trim().slice(0, 80);
    throw new BuildError(`the imported or inline JavaScript cannot be lowered to ES5: ${line}`);
  }
}

async function linkWith(plan: LinkPlan, treeshake: boolean): Promise<Linked> {
  const { entries, target, memory } = plan;
  const origins = new Origins([...plan.modules.keys()]);
  const diagnostics: Diagnostic[] = [];
  const internals = INTERNAL_SPECIFIERS.map((each) => internalModule(each, target));
  const isInternal = (id: string): boolean => internals.includes(id) || isLibraryCode(id);
  const isBrowser = target !== 'node';
  const large = largeModuleOf(plan);
  const runtime = plan.unbundled?.runtime;
  const bundle = await rollup({
    input: [
      ...[...entries].map(([path, ids]) => (ids.length === 1 ? ids[0] : JOINED + path)),
      ...(runtime ? [RUNTIME_ENTRY] : []),
    ],
    plugins: [
      sources(plan, origins, diagnostics, large),
      nodeResolve({
        browser: isBrowser,
        exportConditions: isBrowser ? [] : ['node'],
        preferBuiltins: !isBrowser,
      }),
      commonjs({ exclude: internals as string[] }),
      target === 'es5' && es5((id) => !internals.includes(id)),
      plan.minify && minifier(target === 'es5', memory?.minified),
    ],
    cache: memory?.rollupCache,
    treeshake,
    preserveEntrySignatures: plan.unbundled ? 'allow-extension' : 'exports-only',
    onwarn({ code, message }) {
      if (code === 'UNRESOLVED_IMPORT') throw new BuildError(message);
    },
  });
  if (memory) memory.rollupCache = bundle.cache;
  try {
    if (diagnostics.length > 0) return { files: [], diagnostics, inputs: bundle.watchFiles };
    const options = outputOptions(plan);
    const { output } = await bundle.generate(options);
    const chunks = output.filter((each) => each.type === 'chunk');
    if (target === 'es5') chunks.forEach(checkEs5);
    const home = dirname([...entries.values()][0][0]);
    const files = chunks.map((chunk) => {
      const path = options.file ?? join(options.dir!, chunk.fileName);
      return filesOfChunk(chunk, origins, {
        path,
        home,
        carriesPositions: target === 'node',
        isInternal,
        record: path === runtime?.path ? runtime.recordOf(chunks) : undefined,
        splice: large?.spliceInto(chunk.code),
      });
    });
    const inputs = bundle.watchFiles.filter((id) => !isInternal(id) && !isSource(id));
    return { files: (await Promise.all(files)).flat(), diagnostics, inputs };
  } finally {
    await bundle.close();
  }
}

/** To shake the tree, Rollup recurses along calls, and a chain of thousands overflows its stack. */
export async function link(plan: LinkPlan): Promise<Linked> {
  const known = plan.memory?.resultFor(plan);
  if (known) return known;
  for (const treeshake of [true, false]) {
    try {
      const linked = await linkWith(plan, treeshake);
      plan.memory?.keep(plan, linked);
      return linked;
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
    }
  }
  return { files: [], diagnostics: [stackTooSmall([...plan.entries.values()][0][0])], inputs: [] };
}
