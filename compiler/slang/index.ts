/** S-Lang's descriptor, and what it takes to compile S-Lang inside a running program. */
import type { Language } from '../language.ts';
import { scriptLinkage, SLANG_RUNTIME_SPECIFIER } from '../options.ts';
import { plainCalls } from '../passes/conventions.ts';
import { analyzeProgram } from './analysis/index.ts';
import { recordTypes } from './analysis/inference/symbols.ts';
import type { Program } from './analysis/program.ts';
import { lowerProgram } from './compile.ts';
import { describeExport } from './exports.ts';
import { checkSyntax } from './syntax/check.ts';
import { typeProgram } from './typed-program.ts';

export { pathMaker } from './analysis/search.ts';
export { LiveProgram, mayUseDebugger, statementLines } from './live/program.ts';
export {
  checkText,
  expandNames,
  findFile,
  findModule,
  isComplete,
  isIdentifier,
  mayBeLibrary,
  readExpressions,
} from './live/sources.ts';
export type { Scope } from './analysis/scope.ts';
export type { Literals } from './incremental.ts';
export type { Code, Compiled, Load } from './live/program.ts';
export type { Found } from './live/sources.ts';
export type { Script } from './script.ts';
export type { Expression, Field } from './syntax/tree.ts';

export const slang: Language<Program> = {
  allowsAnyBytes: true,
  checkSyntax: (file, { features, limits }, { diagnostics }) =>
    checkSyntax(file, { features, nesting: limits.nesting }, diagnostics),
  analyze(file, options, report) {
    const program = analyzeProgram(file, options, report);
    const { symbols, diagnostics } = report;
    if (symbols && !diagnostics.hasErrors && !program.dynamism.total) {
      const exported = program.publicFunctions();
      recordTypes(typeProgram(program, exported, true).instances, exported, symbols);
    }
    return program;
  },
  lower(program, options) {
    const { module, exports, javaScriptImports } = lowerProgram(program, options);
    return {
      module,
      convention: plainCalls(new Set()),
      linkage: scriptLinkage(options, SLANG_RUNTIME_SPECIFIER),
      exports: exports.map(describeExport),
      javaScriptImports,
    };
  },
};
