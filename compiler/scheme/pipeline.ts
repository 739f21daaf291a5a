import standardLibrary from '#standard-library';
import type { Compilation } from '../compilation.ts';
import { emitDeclarations } from '../emit/declarations.ts';
import { emitModule } from '../emit/module.ts';
import { linkageFor, type ResolvedOptions } from '../options.ts';
import { runPasses } from '../passes/pipeline.ts';
import { addTwins } from '../passes/twins.ts';
import type { Diagnostic } from '../source/diagnostics.ts';
import type { SourceFile } from '../source/file.ts';
import { schemeLanguage } from './lowering/language.ts';
import { addJavaScriptExports, facadeOf } from './modules/facade.ts';
import { expandProgram, type ExpandedProgram } from './program.ts';
import { readSource } from './reading.ts';

export function compileScheme(
  file: SourceFile,
  options: ResolvedOptions,
  result: Compilation,
): void {
  if (options.stopAfter === 'syntax') {
    readSource(file, options.limits);
    return;
  }
  const program = expandProgram(file, { ...options, standardLibrary, report: result });
  if (!isAcceptable(program, result.diagnostics, options) || options.stopAfter === 'names') return;

  const { exports, closed } = program;
  const module =
    exports && options.separate
      ? facadeOf(program.module, exports, file)
      : addJavaScriptExports(program.module, exports);
  runPasses(module, schemeLanguage({ ...options, closed }), {
    optimize: options.optimize,
    metered: false,
  });
  if (options.optimize && options.target !== 'es5') addTwins(module);
  result.output = emitModule(module, linkageFor(program, options));
  result.declarations = exports && emitDeclarations(exports);
  result.exportNames = exports?.map(({ name }) => name) ?? [];
  result.dependencies = module.dependencies;
  result.javaScriptImports = program.javaScriptImports;
}

/** Turns the warnings that the options do not allow into errors. */
function isAcceptable(
  { doomed }: ExpandedProgram,
  diagnostics: Diagnostic[],
  { unknownNames }: ResolvedOptions,
): boolean {
  const all = diagnostics.filter(({ code }) => code === 'unknown-name');
  const refused = { allow: [], 'refuse-certain': doomed, refuse: all }[unknownNames];
  for (const warning of refused) warning.severity = 'error';
  return refused.length === 0;
}
