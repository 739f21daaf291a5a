/** The compilations of a process that builds more than once. Each serves again while its inputs are the same. */
import { compileSource, type Compilation } from '../compiler/compile.ts';
import type { CompileOptions, InternalOptions } from '../compiler/options.ts';
import { readIfPresent } from './files.ts';
import { areUnchanged, withInputs, type Inputs, type Reader } from './inputs.ts';

type Options = CompileOptions & InternalOptions;

/** It reads the other files from the disk. */
export type Compile = (contents: Uint8Array, options: Options) => Compilation;

interface Remembered {
  contents: Uint8Array;
  options: Options;
  inputs: Inputs;
  compilation: Compilation;
}

const readerFor =
  (options: Options): Reader =>
  (path) =>
    readIfPresent(path, options);

export const compileAfresh: Compile = (contents, options) =>
  compileSource(contents, { ...options, readFile: readerFor(options) });

const isSamePath = (before: string[] = [], now: string[] = []): boolean =>
  before.join('\0') === now.join('\0');

export class Compilations {
  private readonly remembered = new Map<string, Remembered>();

  /** `acceptsPath` says whether a compilation that had some search path may serve. By default it must be the same. */
  compile(
    contents: Uint8Array,
    options: Options,
    acceptsPath = (before: string[] | undefined): boolean => isSamePath(before, options.searchPath),
  ): Compilation {
    const key = JSON.stringify({ ...options, searchPath: undefined });
    const read = readerFor(options);
    const old = this.remembered.get(key);
    if (
      old &&
      acceptsPath(old.options.searchPath) &&
      Buffer.compare(old.contents, contents) === 0 &&
      areUnchanged(old.inputs, read)
    ) {
      return old.compilation;
    }
    const [compilation, inputs] = withInputs(read, (readFile) =>
      compileSource(contents, { ...options, readFile }),
    );
    if (inputs && compilation.output) {
      this.remembered.set(key, { contents, options, inputs, compilation });
    }
    return compilation;
  }
}
