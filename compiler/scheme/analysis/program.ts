/** Expands a source file, a program or libraries, with what it imports. */
import { string } from '../../../runtime/scheme/data/strings.ts';
import { UNSPECIFIED } from '../../../runtime/scheme/values.ts';
import type { Report } from '../../analysis.ts';
import * as build from '../../ir/builders.ts';
import type { Module } from '../../ir/nodes.ts';
import type { ResolvedOptions } from '../../options.ts';
import type { Diagnostic } from '../../source/diagnostics.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { capturesContinuations, mentionsCapture } from '../primitives/continuations.ts';
import * as S from '../syntax/objects.ts';
import { headSpelling, spelling, type Syntax } from '../syntax/objects.ts';
import { readLibraryText, readRecovering } from '../syntax/reader.ts';
import { Scope } from '../syntax/scopes.ts';
import type { Environment } from './bindings.ts';
import { Body } from './body.ts';
import { checkCalls } from './call-checks.ts';
import { exportedVariables, type ExportedVariable } from './exports.ts';
import { evaluatorItem } from './exposure.ts';
import { letrec, type Item } from './letrec.ts';
import { importInto, isLibraryDefinition } from './libraries/definition.ts';
import { ALL_OF_R7RS } from './libraries/names.ts';
import { Findings, newAttempt, type Attempt } from './program-world.ts';
import { recordTypes } from './recorded-types.ts';
import { References } from './references.ts';
import type { Settings } from './world.ts';

export type ProgramOptions = ResolvedOptions & Settings;

/** The resolved program: IR whose operations are Scheme's own. */
export interface ExpandedProgram {
  file: SourceFile;
  module: Module;
  /** No other compiled code can run beside it. */
  closed: boolean;
  /** For a file of libraries: the exports of the last, if they were asked for. */
  exports: ExportedVariable[] | undefined;
  isLibrary: boolean;
  usesJavaScript: boolean;
  /** The JavaScript modules that it imports, with where each is asked for. */
  javaScriptImports: Map<string, Span>;
}

const holdsOnlyLibraries = (forms: Syntax[]): boolean =>
  forms.length > 0 && forms.every(isLibraryDefinition);

/** A library would only shed the scopes again, so just its keyword gets them. Other forms might redefine that. */
function adoptedBy(main: Environment, form: Syntax, followsOthers: boolean): Syntax {
  if (followsOthers || !isLibraryDefinition(form)) return main.adopt(form);
  const [keyword, ...declarations] = form.items;
  return S.list([main.adopt(keyword), ...declarations], undefined, form.span);
}

function definesLoad(form: Syntax): boolean {
  const target = headSpelling(form) === 'define' ? (form as S.List).items[1] : undefined;
  return (headSpelling(target) ?? spelling(target)) === 'load';
}

/**
 * A loaded file may define macros, so what follows a top-level `load` is compiled when reached. So is
 * what follows a LambLisp macro that shares state with the program.
 */
function deferAfterLoad({ world, expander }: Attempt, forms: Syntax[], file: SourceFile): Syntax[] {
  const hasOwnLoad = forms.some(definesLoad);
  const at = forms.findIndex(
    (form) =>
      (!hasOwnLoad && headSpelling(form) === 'load') ||
      form.span!.end > world.dialect.deferredAfter,
  );
  if (at < 0 || at === forms.length - 1) return forms;
  const { topLevel } = world.libraries.get(expander, '(cellc evaluation)')!;
  const text = [file.name.replace(/^.*[\\/]/, ''), file.text].map((each) =>
    S.literal(string(each)),
  );
  const rest = S.list([
    S.identifier('load-text', new Scope(true).addedTo(topLevel.scopes)),
    ...text,
    S.literal(forms[at].span!.end),
  ]);
  return [...forms.slice(0, at + 1), rest];
}

function expandTopLevel(
  attempt: Attempt,
  file: SourceFile,
  forms: Syntax[],
  { lang, stopAfter, target, recordsSymbols }: ProgramOptions,
): Item[] {
  const { world, expander } = attempt;
  const { main, findings } = world.topLevels;
  const isController = lang === 'lamblisp' && !holdsOnlyLibraries(forms);
  const hasImports = headSpelling(forms.find((form) => !isLibraryDefinition(form))) === 'import';
  if (isController || !hasImports) importInto(expander, readLibraryText(ALL_OF_R7RS), main);
  if (isController) importInto(expander, readLibraryText(world.dialect.library), main);
  const body = new Body(expander, main);
  const leading = forms.findIndex((form) => !isLibraryDefinition(form));
  const own = forms.map((form, at) => adoptedBy(main, form, leading >= 0 && at > leading));
  body.scan(findings.isInteractive ? deferAfterLoad(attempt, own, file) : own);
  if (isController) body.scan([expander.dialect!.controlStep(main)]);
  const items = body.finish();
  // A check is to see every form, and a library has no forms to defer.
  const seesAll = !!stopAfter || !!recordsSymbols || holdsOnlyLibraries(forms);
  expander.dialect?.finishProgram(file, target !== 'es5' && !seesAll && !findings.isInteractive);
  return items;
}

function assemble(
  { world, expander }: Attempt,
  file: SourceFile,
  items: Item[],
  isLibrary: boolean,
  options: ProgramOptions,
): ExpandedProgram {
  const { linker } = world;
  const { builtins, definitions } = expander;
  const library = isLibrary ? linker.libraries.at(-1) : undefined;
  const exports =
    library && options.describesExports ? exportedVariables(expander, library) : undefined;
  const evaluates = builtins.reach('compiler');
  // A library may call `eval` as it starts, before there is anything to expose.
  const [early, late] = [false, true].map((exposing) =>
    evaluates ? [evaluatorItem(world, options.evaluator, exposing)] : [],
  );
  const all = [...definitions.preamble, ...early, ...definitions.libraryItems, ...late, ...items];
  const code = letrec(all, build.constant(UNSPECIFIED));
  const closed = !evaluates && !options.separate;
  const captures = builtins.variables().some(capturesContinuations);
  const module = build.moduleOf(code, !closed || (captures && mentionsCapture(code)));
  module.exports = linker.links;
  module.dependencies = [...linker.dependencies];
  return {
    file,
    module,
    closed,
    exports,
    isLibrary: library !== undefined,
    usesJavaScript: builtins.reach('javascript'),
    javaScriptImports: linker.javaScriptImports,
  };
}

/** `doomed` are the warnings that are sure to become errors when the program runs. */
function reportFaults(
  { world, expander }: Attempt,
  doomed: Set<Diagnostic>,
  { unknownNames }: ProgramOptions,
  report: Report,
): void {
  for (const name of world.files.names) report.files.add(name);
  for (const root of world.files.roots) report.roots.add(root);
  for (const fault of expander.faults.list()) {
    if (expander.unknownNames.isExcused(fault)) continue;
    const isRefused =
      unknownNames === 'refuse'
        ? fault.code === 'unknown-name'
        : unknownNames === 'refuse-certain' && doomed.has(fault);
    report.diagnostics.add(isRefused ? { ...fault, severity: 'error' } : fault);
  }
}

/** What an editor wants besides what expansion met on its way. */
function completeSymbols({ expander }: Attempt, module: Module): void {
  const { references, faults } = expander;
  if (!references) return;
  for (const transformer of references.transformers) {
    faults.tentatively(() => transformer.expand(expander));
  }
  recordTypes(module, references);
}

export function expandProgram(
  file: SourceFile,
  options: ProgramOptions,
  report: Report,
): ExpandedProgram {
  const reading = readRecovering(file, options.limits);
  const mostErrors = report.diagnostics.recovers ? Math.max(options.limits.errors, 1) : 0;
  const findings = new Findings();
  for (;;) {
    const references = report.symbols && new References(report.symbols);
    const attempt = newAttempt(file, options, findings, mostErrors, references);
    const { world, expander } = attempt;
    const doomed = new Set<Diagnostic>();
    let isFinal = true;
    try {
      const forms = expander.faults.formsOf(reading);
      const items = expandTopLevel(attempt, file, forms, options);
      isFinal = !world.topLevels.mustRetry();
      if (!isFinal) continue;
      const program = assemble(attempt, file, items, holdsOnlyLibraries(forms), options);
      checkCalls(expander.faults, program.module);
      for (const use of expander.unknownNames.unavoidableIn(program.module)) doomed.add(use);
      completeSymbols(attempt, program.module);
      return program;
    } catch (error) {
      isFinal = !world.topLevels.mustRetry();
      if (isFinal) throw error;
    } finally {
      if (isFinal) reportFaults(attempt, doomed, options, report);
    }
  }
}
