import type { Compilation } from '../compilation.ts';
import { emitDeclarations } from '../emit/declarations.ts';
import { emitModule } from '../emit/module.ts';
import { BORON_RUNTIME_SPECIFIER, scriptLinkage, type ResolvedOptions } from '../options.ts';
import { outlineInnerLoops } from '../passes/outlining.ts';
import { toStatementForm } from '../passes/statement-form.ts';
import { addTwins } from '../passes/twins.ts';
import type { SourceFile } from '../source/file.ts';
import { lowerProgram } from './compile.ts';

/** Boron infers types as it lowers, and has to know what its words hold before it can even tell where a call ends. */
export function compileBoron(
  file: SourceFile,
  options: ResolvedOptions,
  result: Compilation,
): void {
  const program = lowerProgram(file, options, result.files);
  result.diagnostics.push(...(program?.warnings ?? []));
  if (options.unknownNames === 'refuse') {
    for (const each of result.diagnostics) each.severity = 'error';
  }
  if (!program || options.stopAfter === 'names') return;
  const { module, exports } = program;
  if (options.optimize) outlineInnerLoops(module);
  toStatementForm(module);
  if (options.optimize && options.target !== 'es5') addTwins(module);
  result.output = emitModule(module, scriptLinkage(options, BORON_RUNTIME_SPECIFIER));
  result.declarations = emitDeclarations(exports);
  result.exportNames = exports.map(({ name }) => name);
  result.dependencies = module.dependencies;
  result.javaScriptImports = program.javaScriptImports;
}
