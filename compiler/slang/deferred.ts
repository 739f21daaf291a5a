/**
 * A program that can change its own definitions, as with `eval`. Its module holds its text and that
 * of the files that it names, and hands them to the compiler in `embed/slang/`.
 */
import * as build from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import {
  SLANG_EVALUATOR_SPECIFIER,
  SLANG_LIBRARY_PREFIX,
  type ResolvedOptions,
} from '../options.ts';
import { decodeSource } from '../source/decoding.ts';
import type { SourceFile, Span } from '../source/file.ts';
import type { Limits } from '../source/limits.ts';
import { directoryOf } from '../source/paths.ts';
import type { LoweredProgram } from './compile.ts';
import { moduleSpecifier } from './directives.ts';
import { isExportable, wrapperOf, type PublicFunction } from './exports.ts';
import { libraryNamed, withRequirements } from './libraries/index.ts';
import { globalVariable } from './lowering/unit.ts';
import type { ProgramOptions } from './program.ts';
import { candidatePaths, javaScriptSpecifier } from './search.ts';
import { checkSyntax } from './syntax-check.ts';
import type { Statement } from './syntax.ts';

/** What the module gives the compiler. */
export interface Script {
  main: SourceFile;
  /** By the name that they are asked for, in case they are not found when the program runs. */
  files: [name: string, file: SourceFile][];
  /** The specifiers of the JavaScript modules that are imported by a plain name. */
  moduleNames?: [name: string, specifier: string][];
  loadPath: string[];
  features: string[];
  limits: Limits;
  optimize: boolean;
  debug: boolean;
  callsMain: boolean;
  workingDirectory: string | undefined;
}

/** A call whose arguments start with one or two plain strings. A match in a comment does no harm. */
const LOADING = /\b(evalfile|require|autoload|import)\s*\(\s*"([^"\\]+)"(?:\s*,\s*"([^"\\]+)")?/g;

const plain = ({ name, text, isMisencoded }: SourceFile): SourceFile => ({
  name,
  text,
  isMisencoded,
});

function gather(
  main: SourceFile,
  options: ProgramOptions,
): [Map<string, SourceFile>, Map<string, Span>, Map<string, string>] {
  const files = new Map([['', main]]);
  const modules = new Map<string, Span>();
  const moduleNames = new Map<string, string>();
  for (const file of files.values()) {
    for (const { 0: whole, 1: loader, 2: first, 3: second, index } of file.text.matchAll(LOADING)) {
      const isComment = file.text
        .slice(file.text.lastIndexOf('\n', index) + 1, index)
        .includes('%');
      const isModule = loader === 'import' && !isComment && !libraryNamed(first);
      const specifier = isModule && moduleSpecifier(first, main, file, options);
      if (specifier) modules.set(specifier, { file, start: index, end: index + whole.length });
      if (specifier && !javaScriptSpecifier(first)) moduleNames.set(first, specifier);
      const name = loader === 'autoload' ? second : first;
      if (loader === 'import' || !name || files.has(name)) continue;
      for (const path of candidatePaths(name, options.loadPath, directoryOf(file.name))) {
        const contents = files.has(name) ? undefined : options.readFile(path);
        if (contents !== undefined) {
          files.set(name, decodeSource(path, contents, options.limits.sourceSize, true));
        }
      }
    }
  }
  files.delete('');
  return [files, modules, moduleNames];
}

/** The same kind of call, perhaps inside a string that is for `eval`. */
const LOADING_LIBRARY =
  /\b(?:evalfile|require|import|autoload\s*\([^,()]*(?=,))\s*[(,]\s*\\?["`]([\w.]+)\\?["`]/g;

/** Only these built-in libraries go into the bundle. */
function librariesNamedIn(files: SourceFile[]): Set<string> {
  const names = files.flatMap(({ text }) =>
    [...text.matchAll(LOADING_LIBRARY)].flatMap(([, name]) => libraryNamed(name) ?? []),
  );
  return new Set(names.flatMap(withRequirements));
}

function publicFunctions(statements: Statement[], { text }: SourceFile): PublicFunction[] {
  const found = new Map<string, PublicFunction>();
  const namespaceStart = text.search(/^\s*(implements|use_namespace)\s*\(/m) >>> 0;
  for (const statement of statements) {
    if (statement.kind !== 'define' || !statement.body || !isExportable(statement.name.name)) {
      continue;
    }
    const {
      name: { name },
      span,
      visibility,
      parameters,
    } = statement;
    if (visibility ? visibility !== 'public' : span.start > namespaceStart) continue;
    const body = text.slice(span.start, span.end);
    const [usesCount, usesQualifiers] = [
      /\b_NARGS\b/,
      /\b(qualifier(_exists)?|__qualifiers)\b/,
    ].map((pattern) => pattern.test(body));
    found.set(name, {
      name,
      span,
      parameters: parameters.map((each) => each.name),
      usesCount,
      usesQualifiers,
      results: undefined,
    });
  }
  return [...found.values()];
}

export function deferredModule(
  file: SourceFile,
  options: ResolvedOptions,
  settings: ProgramOptions,
): LoweredProgram {
  const { features, limits, optimize, debug, workingDirectory, runtimeExpression } = options;
  const statements =
    options.unknownNames === 'allow'
      ? []
      : checkSyntax(file, { features, nesting: limits.nesting });
  const [files, modules, moduleNames] = gather(file, settings);
  const script: Script = {
    main: plain(file),
    files: runtimeExpression ? [] : [...files].map(([name, each]) => [name, plain(each)]),
    moduleNames: [...moduleNames],
    loadPath: runtimeExpression ? settings.loadPath : [],
    features,
    limits,
    optimize,
    debug,
    callsMain: options.callsMain && !options.isImported,
    workingDirectory,
  };
  const evaluator = (name: string): Expression =>
    build.reference(
      build.imported(name, runtimeExpression ? undefined : SLANG_EVALUATOR_SPECIFIER),
    );
  const libraries = runtimeExpression ? [] : librariesNamedIn([file, ...files.values()]);
  const specifiers = [
    ...modules.keys(),
    ...[...libraries].map((name) => SLANG_LIBRARY_PREFIX + name),
  ];
  const namespaces = specifiers.map((specifier) =>
    build.arrayOf([
      build.constant(specifier),
      build.reference(build.imported('*', specifier, 'module')),
    ]),
  );
  const text = globalVariable('script');
  const module = build.moduleOf(
    build.call(evaluator('runSource'), [build.reference(text), build.arrayOf(namespaces)]),
    false,
  );
  module.constants.push(build.bind(text, build.constant(JSON.stringify(script))));
  const exports = options.describesExports ? publicFunctions(statements, file) : [];
  for (const each of exports) {
    const variable = globalVariable(each.name);
    const arity = build.constant(each.usesCount ? undefined : each.parameters.length);
    module.constants.push(
      build.bind(
        variable,
        build.call(evaluator('publicFunction'), [
          build.reference(text),
          build.constant(each.name),
          arity,
        ]),
      ),
    );
    module.exports.set(each.name, variable);
    module.wrappers.set(each.name, wrapperOf(each));
  }
  module.dependencies = [...modules.keys()];
  return { module, exports, javaScriptImports: modules };
}
