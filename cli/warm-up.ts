/**
 * A compilation is over before V8 has finished optimising the compiler. Its optimiser's threads then use more processor
 * time than the compiler does, most of it on inlining, and on a small machine they take that time from the compiler.
 * So inlining is switched off while a large program is compiled, and on again before any of the program runs.
 */
import type { CompileOptions } from '../compiler/options.ts';
import type { Contents } from '../compiler/source/decoding.ts';

/** In bytes of source. Less is compiled before the optimiser starts, and is not worth loading `node:v8` for. */
const LARGE = 30_000;

const setFlag = (flag: string): void =>
  process.getBuiltinModule('node:v8').setFlagsFromString(flag);

export function withQuickWarmUp<Options extends CompileOptions, Result>(
  contents: Contents,
  options: Options,
  compile: (options: Options) => Result,
): Result {
  let size = 0;
  const count = (read: Contents | undefined): Contents | undefined => {
    if (size < LARGE && (size += read?.length ?? 0) >= LARGE) setFlag('--no-turbo-inlining');
    return read;
  };
  count(contents);
  try {
    return compile({ ...options, readFile: (path) => count(options.readFile?.(path)) });
  } finally {
    if (size >= LARGE) setFlag('--turbo-inlining');
  }
}
