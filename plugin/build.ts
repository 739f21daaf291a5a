/** `cellc build`: decides what goes into which file, and writes nothing unless all is well. */
import { basename, dirname, extname, isAbsolute, join, relative, resolve } from 'node:path';
import type { Compilation } from '../compiler/compile.ts';
import type { CompileOptions, InternalOptions } from '../compiler/options.ts';
import { IMPLEMENTATION_QUERY } from '../compiler/options.ts';
import type { Diagnostic } from '../compiler/source/diagnostics.ts';
import { compileAfresh, type Compile } from './compilations.ts';
import { hasText, isDirectory, readSourceFile, realPathOf, writeAll } from './files.ts';
import { link, type Format, type LinkPlan } from './linker.ts';
import { compileModule, pathOf } from './modules.ts';
import { BuildError, reasonOf } from './problems.ts';
import type { BuildMemory } from './rebuilding.ts';
import { SharedRuntime } from './shared-runtime.ts';

export interface BuildOptions extends Omit<CompileOptions, 'filename' | 'readFile'> {
  /** The programs and libraries to build. */
  input: string | string[];
  /** A file; or, for several bundles or with `bundle: false`, a directory. */
  output: string;
  /** The default is `esm`; or `cjs` for a `.cjs` file, and `iife` for the `es5` target. */
  format?: Format;
  minify?: boolean;
  /** False writes a module for each source file, and one for the runtime that they share. */
  bundle?: boolean;
}

export interface BuildResult {
  /** If any is an error, nothing was written. */
  diagnostics: Diagnostic[];
  /** The files that were written. */
  outputs: string[];
  /** The files that the result depends on, including those that were looked for and not found. */
  inputs: string[];
}

const SCRIPT_EXTENSION = /\.[cm]?js$/;
const RUNTIME_NAME = 'cellc-runtime';

const hasErrors = (diagnostics: Diagnostic[]): boolean =>
  diagnostics.some(({ severity }) => severity === 'error');

function formatOf({ format, target, output, bundle }: BuildOptions): Format {
  const chosen = format ?? (output.endsWith('.cjs') ? 'cjs' : target === 'es5' ? 'iife' : 'esm');
  if (target === 'es5' && (chosen === 'esm' || bundle === false)) {
    throw new BuildError(
      'the es5 target is one script: it cannot be an ES module, or be left unbundled',
    );
  }
  if (chosen === 'iife' && bundle === false) {
    throw new BuildError('the iife format is one script: it cannot be left unbundled');
  }
  return chosen;
}

class Builder {
  readonly diagnostics = new Map<string, Diagnostic>();
  readonly inputs = new Set<string>();
  readonly files = new Map<string, string>();
  private readonly format: Format;
  private readonly compile: Compile;

  constructor(
    private readonly options: BuildOptions & InternalOptions,
    private readonly memory: BuildMemory | undefined,
  ) {
    this.compile = memory?.compile ?? compileAfresh;
    this.format = formatOf(options);
  }

  /** The extension of output files that the options do not name. */
  get extension(): string {
    return (
      SCRIPT_EXTENSION.exec(this.options.output)?.[0] ??
      { esm: '.mjs', cjs: '.cjs', iife: '.js' }[this.format]
    );
  }

  private note(diagnostics: Diagnostic[], inputs: Iterable<string>): void {
    for (const each of diagnostics) {
      // A file that several modules import is expanded by each of them.
      const file =
        isAbsolute(each.file) && !relative('', each.file).startsWith('..')
          ? relative('', each.file)
          : each.file;
      this.diagnostics.set(`${resolve(file)}:${each.line}:${each.column}:${each.severity}`, {
        ...each,
        file,
      });
    }
    for (const path of inputs) this.inputs.add(resolve(path));
  }

  private read(path: string): Uint8Array {
    this.inputs.add(resolve(path));
    try {
      return readSourceFile(path, this.options);
    } catch (error) {
      throw new BuildError(`cannot read ${path}: ${reasonOf(error)}`);
    }
  }

  /** One file with its libraries copied in, which lets the optimiser see the whole program. */
  async whole(input: string, output: string): Promise<void> {
    const contents = this.read(input);
    const compilation = this.compile(contents, { ...this.options, filename: input });
    this.note(compilation.diagnostics, compilation.files);
    await this.link({
      modules: new Map([[resolve(input), compilation]]),
      entries: new Map([[resolve(output), [resolve(input)]]]),
    });
  }

  /** Compiles files one at a time, and those that they import. */
  private separately(inputs: string[]): Map<string, Compilation> {
    const searchPath = [...inputs.map(dirname), ...(this.options.searchPath ?? [])].map((each) =>
      resolve(each),
    );
    const modules = new Map<string, Compilation>();
    inputs.forEach((input) => this.read(input));
    const ids = new Set(inputs.map((input) => resolve(input)));
    for (const id of ids) {
      const compilation = compileModule(id, { ...this.options, searchPath }, this.compile);
      modules.set(id, compilation);
      this.note(compilation.diagnostics, compilation.files);
      for (const specifier of compilation.dependencies) {
        if (specifier.endsWith(IMPLEMENTATION_QUERY)) ids.add(resolve(dirname(id), specifier));
      }
    }
    return modules;
  }

  /** Several files in one bundle, which exports what they all do. */
  async joined(inputs: string[], output: string): Promise<void> {
    const modules = this.separately(inputs);
    const ids = [...new Set(inputs.map((input) => resolve(input)))];
    const exporters = new Map<string, string>();
    for (const id of ids) {
      for (const name of modules.get(id)!.exportNames) {
        if (exporters.has(name)) {
          throw new BuildError(
            `${basename(exporters.get(name)!)} and ${basename(id)} both export ${name}`,
          );
        }
        exporters.set(name, id);
      }
    }
    await this.link({ modules, entries: new Map([[resolve(output), ids]]) });
  }

  /** With an output that is a file, the first input goes there and the others beside it. */
  async unbundled(inputs: string[], output: string): Promise<void> {
    const modules = this.separately(inputs);
    const first = resolve(inputs[0]);
    const isFile = SCRIPT_EXTENSION.test(output);
    const directory = resolve(isFile ? dirname(output) : output);
    const pathOfModule = (id: string): string => {
      if (isFile && pathOf(id) === first) return resolve(output);
      const name = relative(dirname(first), pathOf(id)).replace(/^(\.\.[\\/])+/, '_/');
      return join(directory, name.slice(0, name.length - extname(name).length) + this.extension);
    };
    // A library that only Scheme imports need not have names that JavaScript can tell apart.
    for (const path of new Set([...modules.keys()].map(pathOf))) {
      const facade =
        modules.get(path) ??
        compileModule(
          path,
          {
            ...this.options,
            searchPath: [dirname(first), ...(this.options.searchPath ?? [])],
          },
          this.compile,
        );
      if (facade.output) modules.set(path, facade);
    }
    const runtimePath = join(directory, RUNTIME_NAME + this.extension);
    // A library's file exports all that Scheme could import, since another build's modules may.
    const entries = new Map<string, string[]>();
    for (const id of modules.keys()) {
      const path = pathOfModule(id);
      const ids = entries.get(path) ?? [];
      if (path === runtimePath) throw new BuildError(`${RUNTIME_NAME} is the runtime's own name`);
      if (ids.some((other) => pathOf(other) !== pathOf(id))) {
        throw new BuildError(`two source files would both be written to ${path}`);
      }
      entries.set(path, [...ids, id]);
    }
    if (hasErrors([...this.diagnostics.values()])) return;
    const codes = [...modules.values()].map((module) => module.output!.code);
    const target = this.options.target ?? 'node';
    const runtime = new SharedRuntime(runtimePath, target, [...entries.keys()], codes);
    await this.link({ modules, entries, unbundled: { pathOfModule, runtime } });
  }

  private async link(plan: Omit<LinkPlan, 'target' | 'format' | 'minify'>): Promise<void> {
    if (hasErrors([...this.diagnostics.values()])) return;
    const { target = 'node', minify = false, largestLinked } = this.options;
    const { files, diagnostics, inputs } = await link({
      ...plan,
      target,
      minify,
      largestLinked,
      format: this.format,
      memory: this.memory?.linkTo([...plan.entries.keys()][0]),
    });
    this.note(diagnostics, inputs);
    for (const [path, text] of files) this.files.set(path, text);
    for (const [path, ids] of plan.entries) {
      const parts = ids
        .map((id) => plan.modules.get(id)!)
        .filter(({ exportNames }) => exportNames.length > 0);
      const declarations = path.replace(/(\.([cm]?)js)?$/, (_, __, kind = '') => `.d.${kind}ts`);
      if (parts.length > 0) {
        this.files.set(declarations, parts.map((part) => part.declarations).join('\n'));
      }
    }
  }
}

/** With the `memory` of earlier builds, it does only the work that has changed, and writes only the files that have. */
export async function buildFiles(
  options: BuildOptions & InternalOptions,
  memory?: BuildMemory,
): Promise<BuildResult> {
  const { output } = options;
  const inputs = [options.input].flat();
  const builder = new Builder(options, memory);
  if (inputs.length === 0) throw new BuildError('there is nothing to build');
  if (options.bundle === false) await builder.unbundled(inputs, output);
  else if (inputs.length === 1 && !isDirectory(output)) await builder.whole(inputs[0], output);
  else if (SCRIPT_EXTENSION.test(output)) await builder.joined(inputs, output);
  else {
    const paths = inputs.map((input) =>
      join(output, basename(input, extname(input)) + builder.extension),
    );
    if (new Set(paths).size < paths.length) {
      throw new BuildError('two of the files have the same name, and so would their bundles');
    }
    for (const [index, input] of inputs.entries()) await builder.whole(input, paths[index]);
  }

  const diagnostics = [...builder.diagnostics.values()];
  const files = hasErrors(diagnostics) ? new Map<string, string>() : builder.files;
  const sources = new Set([...builder.inputs].map(realPathOf));
  const overwritten = [...files.keys()].find((path) => sources.has(realPathOf(path)));
  if (overwritten) {
    throw new BuildError(
      `${relative('', overwritten)} is an input of this build, and would be overwritten`,
    );
  }
  try {
    writeAll(memory ? new Map([...files].filter(([path, text]) => !hasText(path, text))) : files);
  } catch (error) {
    throw new BuildError(`cannot write ${output}: ${reasonOf(error)}`);
  }
  return { diagnostics, outputs: [...files.keys()], inputs: [...builder.inputs] };
}
