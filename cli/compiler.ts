/** The half of a language's code in the command that a cached program does not need; see `language.ts`. */
import { compileWith, type Compilation } from '../compiler/compilation.ts';
import type { GeneratedText } from '../compiler/emit/generator.ts';
import { generatedCode } from '../compiler/emit/positions.ts';
import type { Language as Descriptor } from '../compiler/language.ts';
import type { CompileOptions, InternalOptions } from '../compiler/options.ts';
import type { Contents } from '../compiler/source/decoding.ts';
import { diagnostic, type Diagnostic } from '../compiler/source/diagnostics.ts';
import { state } from '../runtime/core/state.ts';
import { Gate } from '../runtime/host/gated/gate.ts';
import type { CacheFolder } from './cache/folder.ts';
import type { CompiledProgram, Places } from './cache/programs.ts';
import { ReachedCode } from './cache/reached-code.ts';
import type { Launcher } from './launcher.ts';
import { withQuickWarmUp } from './warm-up.ts';

type Options = CompileOptions & InternalOptions;

export interface Compiler {
  compile(contents: Contents, options: Options): Compilation;
  /** The program is undefined if a diagnostic is an error. */
  compileToRun(contents: Contents, options: Options): [CompiledProgram | undefined, Diagnostic[]];
  /** What compiled code imports in order to compile more. */
  evaluator(launcher: Launcher): Record<string, unknown>;
  /** From now on, what the evaluator compiles goes through this entry of the cache. */
  keepReachedCode(cache: CacheFolder, key: string): void;
}

/** `run.ts` puts a line before the code. */
const LINES_BEFORE = 1;

function placesOf(output: GeneratedText): Places {
  const sources = new Map<string, string>();
  for (const { origin } of output.marks) {
    const file = origin?.span.file;
    if (file && !sources.has(file.name)) sources.set(file.name, file.text);
  }
  return { positions: generatedCode(output, LINES_BEFORE).positions, sources: [...sources] };
}

function programOf(
  output: GeneratedText,
  { diagnostics, javaScriptImports }: Compilation,
): CompiledProgram {
  return {
    code: output.code,
    isEnclosable: !!output.isEnclosable && !/^(import|export)\b/m.test(output.code),
    warnings: diagnostics,
    imports: [...javaScriptImports].map(([specifier, span]) => [
      specifier,
      diagnostic('error', 'bad-import', '', span),
    ]),
    places: () => placesOf(output),
  };
}

export function defineCompiler(
  descriptor: Descriptor,
  evaluator: Compiler['evaluator'] = () => ({}),
): Compiler {
  const compile: Compiler['compile'] = (contents, given) =>
    withQuickWarmUp(contents, given, (options) => compileWith(descriptor, contents, options));
  return {
    compile,
    compileToRun(contents, options) {
      // Macros run on this runtime, which is not the program's, and so not behind its gate.
      if (options.hidesInternals) state.gate = new Gate(() => 'deny');
      const compilation = compile(contents, options);
      const { output, diagnostics } = compilation;
      return [output && programOf(output, compilation), diagnostics];
    },
    evaluator,
    keepReachedCode(cache, key) {
      state.codeStore = new ReachedCode(cache, key);
    },
  };
}
