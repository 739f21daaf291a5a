/** Expands a source file, a program or libraries, with what it imports. */
import { string } from '../../runtime/scheme/strings.ts';
import { UNSPECIFIED } from '../../runtime/scheme/values.ts';
import * as build from '../ir/builders.ts';
import type { Module } from '../ir/nodes.ts';
import { contains } from '../ir/traversal.ts';
import type { Diagnostic } from '../source/diagnostics.ts';
import type { SourceFile } from '../source/file.ts';
import { Body } from './body.ts';
import { checkCalls } from './call-checks.ts';
import { Expander } from './expander.ts';
import { installEvaluator } from './exposure.ts';
import { controlStep } from './lamblisp/control-loop.ts';
import { LAMBLISP } from './lamblisp/names.ts';
import { letrec, type Item } from './letrec.ts';
import { importInto, isLibraryDefinition, type Library } from './libraries.ts';
import { capturesContinuations } from './lowering/escapes.ts';
import { describeExports, exportedVariables, type JavaScriptExport } from './modules/interface.ts';
import { Findings, ProgramWorld, type ProgramWorldOptions } from './program-world.ts';
import { readLibraryText, readSource } from './reading.ts';
import * as S from './syntax.ts';
import { spelling, type Syntax } from './syntax.ts';
import { unavoidable } from './unknown-names.ts';

export interface ProgramOptions extends ProgramWorldOptions {
  /** The module that has the run-time compiler, unless the runtime has it. */
  evaluator: string | undefined;
  lang?: 'lamblisp' | undefined;
  /** Set if no code is wanted. */
  stopAfter?: string | undefined;
  /** Work out what JavaScript sees of a library. */
  describesExports: boolean;
  /** Receives the warnings, and the names of the files that were read, even if there is an error. */
  report: { diagnostics: Diagnostic[]; files: Set<string>; roots: Set<string> };
}

export interface ExpandedProgram {
  module: Module;
  /** No other compiled code can run beside it. */
  closed: boolean;
  /** The warnings that are sure to become errors when the program runs. */
  doomed: Diagnostic[];
  /** For a file of libraries: the exports of the last, if they were asked for. */
  exports: JavaScriptExport[] | undefined;
  isLibrary: boolean;
  usesJavaScript: boolean;
  /** The JavaScript modules that it imports, with where each is asked for. */
  javaScriptImports: ProgramWorld['javaScriptImports'];
}

/** What a file without `import` sees. */
export const ALL_OF_R7RS =
  'base case-lambda char complex cxr eval file inexact lazy load process-context read repl time write r5rs'
    .split(' ')
    .map((name) => `(scheme ${name})`)
    .join(' ');

const holdsOnlyLibraries = (forms: Syntax[]): boolean =>
  forms.length > 0 && forms.every(isLibraryDefinition);

function startsWithImport(forms: Syntax[]): boolean {
  const first = forms.find((form) => !isLibraryDefinition(form));
  return first?.kind === 'list' && spelling(first.items[0]) === 'import';
}

/**
 * A loaded file may define macros, so what follows a top-level `load` is compiled when reached. So is
 * what follows a LambLisp macro that shares state with the program.
 */
function deferAfterLoad(forms: Syntax[], world: ProgramWorld, file: SourceFile): Syntax[] {
  const redefines = (form: Syntax): boolean => {
    const [head, target] = form.kind === 'list' ? form.items : [];
    return (
      spelling(head) === 'define' &&
      spelling(target?.kind === 'list' ? target.items[0] : target) === 'load'
    );
  };
  const hasOwnLoad = forms.some(redefines);
  const at = forms.findIndex(
    (form) =>
      (!hasOwnLoad && form.kind === 'list' && spelling(form.items[0]) === 'load') ||
      form.span!.end > world.escapes.deferredAfter,
  );
  if (at < 0 || at === forms.length - 1) return forms;
  const { scope } = world.library(world.expander, '(cellc evaluation)')!;
  const text = [file.name.replace(/^.*[\\/]/, ''), file.text].map((each) =>
    S.literal(string(each)),
  );
  const rest = S.list([
    S.identifier(new S.Alias('load-text', scope)),
    ...text,
    S.literal(forms[at].span!.end),
  ]);
  return [...forms.slice(0, at + 1), rest];
}

/** Undefined if something was found that calls for another attempt. */
function expandTopLevel(
  file: SourceFile,
  forms: Syntax[],
  world: ProgramWorld,
  { report, lang, stopAfter }: ProgramOptions,
): Item[] | undefined {
  const { expander } = world;
  const isController = lang === 'lamblisp' && !holdsOnlyLibraries(forms);
  try {
    if (isController || !startsWithImport(forms)) {
      importInto(expander, readLibraryText(ALL_OF_R7RS), world.topLevel);
    }
    if (isController) importInto(expander, readLibraryText(LAMBLISP), world.topLevel);
    const body = new Body(expander, world.topLevel);
    body.scan(world.findings.interactive ? deferAfterLoad(forms, world, file) : forms);
    if (isController) body.scan([controlStep(expander, world.topLevel)]);
    const items = body.finish();
    // A check is to see every form, and a library has no forms to defer.
    const canDefer = world.target !== 'es5' && !stopAfter && !holdsOnlyLibraries(forms);
    if (canDefer && !world.findings.interactive) expander.lambLisp?.findStatefulMacros(file);
    if (world.mustRetry()) return undefined;
    if (expander.lambLisp?.doubtful && !world.escapes.nlambda) throw expander.lambLisp.doubtful;
    return items;
  } catch (error) {
    if (world.mustRetry()) return undefined;
    report.diagnostics.push(...expander.diagnostics);
    throw error;
  } finally {
    for (const name of world.files) report.files.add(name);
    for (const root of world.roots) report.roots.add(root);
  }
}

function assemble(
  world: ProgramWorld,
  items: Item[],
  library: Library | undefined,
  options: ProgramOptions,
): ExpandedProgram {
  const { expander } = world;
  const variables =
    library && options.describesExports ? exportedVariables(expander, library) : undefined;
  const evaluates = [...expander.builtins.used].some((builtin) => builtin.evaluates);
  // A library may call `eval` as it starts, before there is anything to expose.
  const [early, late] = evaluates
    ? [false, true].map((exposing) => [installEvaluator(world, options, exposing)])
    : [[], []];
  const all = [...world.preamble, ...early, ...expander.libraryItems, ...late, ...items];
  const code = letrec(all, build.constant(UNSPECIFIED));
  const closed = !evaluates && !options.separate;
  const captures = contains(
    code,
    (node) => node.kind === 'reference' && capturesContinuations(node.variable),
  );
  const module = build.moduleOf(code, captures || !closed);
  module.exports = world.links;
  module.dependencies = world.dependencies;
  checkCalls(expander, module);
  options.report.diagnostics.push(...expander.diagnostics);
  return {
    module,
    closed,
    doomed: unavoidable(module, expander.unknownNames),
    exports: variables && describeExports(expander, module, variables),
    isLibrary: library !== undefined,
    usesJavaScript:
      world.usesJavaScript ||
      [...expander.builtins.used].some(({ name }) => name.startsWith('js-')),
    javaScriptImports: world.javaScriptImports,
  };
}

export function expandProgram(file: SourceFile, options: ProgramOptions): ExpandedProgram {
  const forms = readSource(file, { nesting: options.limits.nesting });
  const isLibrary = holdsOnlyLibraries(forms);
  const findings = new Findings();
  for (;;) {
    const world = new ProgramWorld(options, findings, file);
    world.expander = new Expander(world, { file, start: 0, end: 0 });
    const items = expandTopLevel(file, forms, world, options);
    if (items) {
      return assemble(world, items, isLibrary ? world.userLibraries.at(-1) : undefined, options);
    }
  }
}
