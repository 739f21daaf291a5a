/** The whole pipeline: text in; code, positions, declarations and diagnostics out. */
import standardLibrary from '#standard-library';
import { lowerProgram as lowerBoron } from './boron/compile.ts';
import { emitDeclarations } from './emit/declarations.ts';
import type { GeneratedText } from './emit/generator.ts';
import { emitModule } from './emit/module.ts';
import {
  BORON_RUNTIME_SPECIFIER,
  linkageFor,
  resolveOptions,
  scriptLinkage,
  SLANG_RUNTIME_SPECIFIER,
  type CompileOptions,
  type InternalOptions,
  type ResolvedOptions,
} from './options.ts';
import { outlineInnerLoops } from './passes/outlining.ts';
import { runPasses } from './passes/pipeline.ts';
import { toStatementForm } from './passes/statement-form.ts';
import { schemeLanguage } from './scheme/lowering/language.ts';
import { addJavaScriptExports, facadeOf } from './scheme/modules/facade.ts';
import { expandProgram, type ExpandedProgram } from './scheme/program.ts';
import { readSource } from './scheme/reading.ts';
import { lowerProgram } from './slang/compile.ts';
import { describeExport } from './slang/exports.ts';
import { checkSyntax } from './slang/syntax-check.ts';
import { decodeSource, type Contents } from './source/decoding.ts';
import { CompileError, type Diagnostic } from './source/diagnostics.ts';
import type { SourceFile, Span } from './source/file.ts';
import { isStackOverflow, stackTooSmall } from './source/limits.ts';

export interface Compilation {
  /** Undefined if there was an error, or if only checking was asked for. */
  output: GeneratedText | undefined;
  /** For a library. */
  declarations: string | undefined;
  exportNames: string[];
  /** The JavaScript modules that the code imports, and where each is asked for. */
  javaScriptImports: Map<string, Span>;
  /** The specifiers of every module that it loads, but the runtime. */
  dependencies: string[];
  /** The directories that libraries were found under. */
  roots: Set<string>;
  diagnostics: Diagnostic[];
  /** The other files that were read, or looked for. */
  files: Set<string>;
}

export function compileSource(
  contents: Contents,
  given: CompileOptions & InternalOptions,
): Compilation {
  const options = resolveOptions(given);
  const result: Compilation = {
    output: undefined,
    declarations: undefined,
    exportNames: [],
    javaScriptImports: new Map(),
    dependencies: [],
    roots: new Set(),
    diagnostics: [],
    files: new Set(),
  };
  try {
    const { filename, limits, language } = options;
    const file = decodeSource(filename, contents, limits.sourceSize, language === 'slang');
    ({ scheme: compileScheme, slang: compileSLang, boron: compileBoron })[language](
      file,
      options,
      result,
    );
  } catch (error) {
    result.diagnostics.push(diagnosticFor(error, options.filename));
  }
  return result;
}

function compileScheme(file: SourceFile, options: ResolvedOptions, result: Compilation): void {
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
  result.output = emitModule(module, linkageFor(program, options));
  result.declarations = exports && emitDeclarations(exports);
  result.exportNames = exports?.map(({ name }) => name) ?? [];
  result.dependencies = module.dependencies;
  result.javaScriptImports = program.javaScriptImports;
}

/** S-Lang infers types and chooses its JavaScript as it lowers, and has no closures and no unwinding. */
function compileSLang(file: SourceFile, options: ResolvedOptions, result: Compilation): void {
  if (options.stopAfter === 'syntax') {
    checkSyntax(file, { features: options.features, nesting: options.limits.nesting });
    return;
  }
  const program = lowerProgram(file, options, result.files);
  if (!program) return;
  const { module, exports } = program;
  toStatementForm(module);
  result.output = emitModule(module, scriptLinkage(options, SLANG_RUNTIME_SPECIFIER));
  result.declarations = emitDeclarations(exports.map(describeExport));
  result.exportNames = exports.map(({ name }) => name);
  result.dependencies = module.dependencies;
  result.javaScriptImports = program.javaScriptImports;
}

/** So does Boron, and it has to know what its words hold before it can even tell where a call ends. */
function compileBoron(file: SourceFile, options: ResolvedOptions, result: Compilation): void {
  const program = lowerBoron(file, options, result.files);
  result.diagnostics.push(...(program?.warnings ?? []));
  if (options.unknownNames === 'refuse') {
    for (const each of result.diagnostics) each.severity = 'error';
  }
  if (!program || options.stopAfter === 'names') return;
  const { module, exports } = program;
  if (options.optimize) outlineInnerLoops(module);
  toStatementForm(module);
  result.output = emitModule(module, scriptLinkage(options, BORON_RUNTIME_SPECIFIER));
  result.declarations = emitDeclarations(exports);
  result.exportNames = exports.map(({ name }) => name);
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

function diagnosticFor(error: unknown, name: string): Diagnostic {
  if (error instanceof CompileError) return error.diagnostic;
  if (!isStackOverflow(error)) throw error;
  return stackTooSmall(name);
}
