import type { Compilation } from '../compilation.ts';
import { emitDeclarations } from '../emit/declarations.ts';
import { emitModule } from '../emit/module.ts';
import { scriptLinkage, SLANG_RUNTIME_SPECIFIER, type ResolvedOptions } from '../options.ts';
import { toStatementForm } from '../passes/statement-form.ts';
import { addTwins } from '../passes/twins.ts';
import type { SourceFile } from '../source/file.ts';
import { lowerProgram } from './compile.ts';
import { describeExport } from './exports.ts';
import { checkSyntax } from './syntax-check.ts';

/** S-Lang infers types and chooses its JavaScript as it lowers, and has no closures and no unwinding. */
export function compileSLang(
  file: SourceFile,
  options: ResolvedOptions,
  result: Compilation,
): void {
  if (options.stopAfter === 'syntax') {
    checkSyntax(file, { features: options.features, nesting: options.limits.nesting });
    return;
  }
  const program = lowerProgram(file, options, result.files);
  if (!program) return;
  const { module, exports } = program;
  toStatementForm(module);
  if (options.optimize && options.target !== 'es5') addTwins(module);
  result.output = emitModule(module, scriptLinkage(options, SLANG_RUNTIME_SPECIFIER));
  result.declarations = emitDeclarations(exports.map(describeExport));
  result.exportNames = exports.map(({ name }) => name);
  result.dependencies = module.dependencies;
  result.javaScriptImports = program.javaScriptImports;
}
