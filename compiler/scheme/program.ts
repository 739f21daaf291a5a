/** Expands a program, with the libraries that it imports, into one module. */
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
import { letrec } from './letrec.ts';
import { importInto, isLibraryDefinition } from './libraries.ts';
import { capturesContinuations } from './lowering/escapes.ts';
import { ProgramWorld, type Findings } from './program-world.ts';
import { readLibraryText, readSource } from './reading.ts';
import * as S from './syntax.ts';
import { spelling, type Syntax } from './syntax.ts';
import { unavoidable } from './unknown-names.ts';
import type { WorldOptions } from './world.ts';

export interface ProgramOptions extends WorldOptions {
  /** The module that a program imports the run-time compiler from. */
  evaluator: string | undefined;
  /** Receives the warnings, and the names of the files that were read, even if there is an error. */
  report: { diagnostics: Diagnostic[]; files: Set<string> };
}

export interface ExpandedProgram {
  module: Module;
  /** No other compiled code can run beside it. */
  closed: boolean;
  /** The warnings that are sure to become errors when the program runs. */
  doomed: Diagnostic[];
}

/** What a file without `import` sees. */
export const ALL_OF_R7RS = [
  'base',
  'case-lambda',
  'char',
  'complex',
  'cxr',
  'eval',
  'file',
  'inexact',
  'lazy',
  'load',
  'process-context',
  'read',
  'repl',
  'time',
  'write',
  'r5rs',
]
  .map((name) => `(scheme ${name})`)
  .join(' ');

/** Whether the first thing that the program does is to import, perhaps under `cond-expand`. */
export function startsWithImport(forms: Syntax[]): boolean {
  const first = forms.find((form) => !isLibraryDefinition(form));
  return first?.kind === 'list' && spelling(first.items[0]) === 'import';
}

/** A loaded file may define macros, so what follows a top-level `load` is compiled when reached. */
function deferAfterLoad(forms: Syntax[], world: ProgramWorld, file: SourceFile): Syntax[] {
  const at = forms.findIndex((form) => form.kind === 'list' && spelling(form.items[0]) === 'load');
  const redefines = (form: Syntax): boolean => {
    const [head, target] = form.kind === 'list' ? form.items : [];
    return (
      spelling(head) === 'define' &&
      spelling(target?.kind === 'list' ? target.items[0] : target) === 'load'
    );
  };
  if (at < 0 || at === forms.length - 1 || forms.some(redefines)) return forms;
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

function attempt(
  file: SourceFile,
  forms: Syntax[],
  options: ProgramOptions,
  findings: Findings,
): ExpandedProgram | undefined {
  const world = new ProgramWorld(options, findings);
  const expander = (world.expander = new Expander(world, { file, start: 0, end: 0 }));
  const { report } = options;
  const needsInteraction = (): boolean =>
    world.wantsInteraction ||
    [...expander.builtins.used].some(
      ({ name, evaluates }) => evaluates && /^(load|interaction)/.test(name),
    );
  const mustRetry = (): boolean => {
    const turnsInteractive = !findings.interactive && needsInteraction();
    findings.interactive ||= turnsInteractive;
    return world.isStale || turnsInteractive;
  };

  let items;
  try {
    if (!startsWithImport(forms))
      importInto(expander, readLibraryText(ALL_OF_R7RS), world.topLevel);
    const body = new Body(expander, world.topLevel);
    body.scan(findings.interactive ? deferAfterLoad(forms, world, file) : forms);
    items = body.finish();
  } catch (error) {
    if (mustRetry()) return undefined;
    report.diagnostics.push(...expander.diagnostics);
    throw error;
  } finally {
    for (const name of world.files) report.files.add(name);
  }
  if (mustRetry()) return undefined;

  const evaluates = [...expander.builtins.used].some((builtin) => builtin.evaluates);
  const installation = evaluates
    ? [installEvaluator(world, { ...options, interactive: findings.interactive })]
    : [];
  const code = letrec(
    [...world.preamble, ...expander.libraryItems, ...installation, ...items],
    build.constant(UNSPECIFIED),
  );
  const captures = contains(
    code,
    (node) => node.kind === 'reference' && capturesContinuations(node.variable),
  );
  const module = build.moduleOf(code, evaluates || captures);
  checkCalls(expander, module);
  report.diagnostics.push(...expander.diagnostics);
  return { module, closed: !evaluates, doomed: unavoidable(module, expander.unknownNames) };
}

export function expandProgram(file: SourceFile, options: ProgramOptions): ExpandedProgram {
  const forms = readSource(file, { nesting: options.limits.nesting });
  const findings: Findings = { interactive: false, assignedBuiltins: new Set() };
  for (;;) {
    const program = attempt(file, forms, options, findings);
    if (program) return program;
  }
}
