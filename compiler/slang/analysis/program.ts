/**
 * Reads a whole program: its own file, and those that it is known to load. What only running can show is noted in
 * its `Dynamism`, and reading goes on, so that every fault is found.
 */
import type { Report } from '../../analysis.ts';
import { CompileError } from '../../source/diagnostics.ts';
import type { SourceFile } from '../../source/file.ts';
import type { Expression, Statement } from '../syntax/tree.ts';
import { Definition, type UserFunction } from './bindings.ts';
import { noteUse } from './declaring.ts';
import { DirectiveWalk, type Subject } from './directive-walk.ts';
import { Directives } from './directives.ts';
import { Dynamism } from './dynamism.ts';
import { Faults } from './faults.ts';
import { FileReader } from './file-reader.ts';
import { addGuards, type Guards } from './guards/index.ts';
import { KnownVariables } from './known-variables.ts';
import { LoadPath } from './load-path.ts';
import { Presences } from './presence.ts';
import {
  TopLevel,
  type Imports,
  type ProgramOptions,
  type Reader,
  type Reading,
  type Step,
} from './reading.ts';
import { Namespaces } from './scope.ts';
import { Survey } from './survey.ts';
import { SymbolNotes } from './symbols.ts';
import { assignment, evaluating, integer, nameOf, when } from './synthesis.ts';

/** The result of analysis. */
export interface Program extends Imports {
  readonly file: SourceFile;
  readonly options: ProgramOptions;
  /** It reaches all the rest. With a `dynamism.total`, it is not to be lowered. */
  readonly main: Definition;
  readonly namespaces: Namespaces;
  readonly survey: Survey;
  readonly dynamism: Dynamism;
  /** For a program that needs the compiler, if it is compiled ahead of time all the same. */
  readonly guards: Guards | undefined;
  /** The functions that the main file has made public. */
  publicFunctions(): UserFunction[];
}

class ProgramReader implements Reader {
  readonly namespaces = new Namespaces();
  readonly presences = new Presences();
  readonly dynamism = new Dynamism();
  readonly variables: KnownVariables;
  readonly loadPath: LoadPath;
  readonly imports: Imports = {
    modules: new Map(),
    libraries: new Map(),
    files: new Map(),
    moduleNames: new Map(),
  };
  readonly survey: Survey;
  readonly faults: Faults;
  readonly symbols: SymbolNotes | undefined;
  readonly topLevels: TopLevel[];
  readonly readings: Reading[] = [];
  private readonly directives: Directives = new Directives(this);
  private readonly unreached = new Map<Definition, Subject>();

  constructor(
    private readonly file: SourceFile,
    readonly options: ProgramOptions,
    report: Report,
  ) {
    this.variables = new KnownVariables((holds, { name }) =>
      this.dynamism.assume(holds, `the value of ${name}`, { file, start: 0, end: 0 }),
    );
    this.loadPath = new LoadPath(file, options);
    this.survey = new Survey(options);
    this.faults = new Faults(report.diagnostics, this.dynamism, options);
    this.symbols = report.symbols && new SymbolNotes(report.symbols);
    this.topLevels = [
      new TopLevel(file, this.namespaces.scopeOf(file.name), this.presences.root, 'none'),
    ];
  }

  read(reading: Reading): void {
    this.readings.push(reading);
    new FileReader(this, this.directives, reading, this.unreached).read();
    this.readings.pop();
  }

  reach(code: Definition | UserFunction, reading: Reading): void {
    for (const each of this.survey.reach(code)) {
      if (each instanceof Definition) {
        const subject = this.unreached.get(each);
        this.unreached.delete(each);
        if (subject) new DirectiveWalk(this, this.directives, reading, subject).run(each.body);
      } else {
        this.directives.loader.readAutoloaded(each);
      }
    }
  }

  readAll(): void {
    const { file, directives, unreached } = this;
    const [topLevel] = this.topLevels;
    const { scope } = topLevel.code;
    this.read({ file, scope, topLevel, outer: undefined });
    const after: Reading = { file, scope, topLevel, outer: undefined };
    if (this.options.callsMain) this.callMain(after);
    // JavaScript may call what the program itself never does, and its faults are to be found too.
    const { autoloads } = directives.loader;
    const waiting = (): (Definition | UserFunction)[] =>
      [...unreached.keys(), ...autoloads.keys()].filter((each) => !this.survey.isReached(each));
    for (let all = waiting(); all.length > 0; all = waiting()) {
      for (const each of all) this.reach(each, after);
    }
    directives.questions.answerAll('end');
    this.dynamism.checkAssumptions();
    this.survey.conclude();
  }

  private callMain(reading: Reading): void {
    const { file, presences } = this;
    const binding = this.namespaces.global.find('slsh_main');
    if (binding?.kind !== 'function') return;
    const span = { file, start: file.text.trimEnd().length, end: file.text.length };
    const code = new Definition(undefined, span, reading.scope);
    noteUse(binding, code);
    const call = evaluating([nameOf(binding, span)], span);
    const isCertain = presences.isCertain(binding, presences.root);
    const statement = isCertain ? call : when(presences.find(binding)!.test(span), call);
    const point = presences.point(presences.root, span);
    reading.topLevel.steps.push({
      code,
      checks: [],
      point,
      statement,
      isQuiet: false,
      place: undefined,
    });
    this.reach(code, reading);
  }
}

const isNothing = (node: Expression): boolean =>
  node.kind === 'group' && node.items.every(isNothing);

function statementsOf({ checks, point, statement, after = [] }: Step): Statement[] {
  return [...checks, evaluating(point.items, statement.span), statement, ...after].filter(
    (each) => each.kind !== 'expressions' || !each.items.every(isNothing),
  );
}

function assemble({ code, steps, isMain }: TopLevel): void {
  code.body = steps.flatMap(statementsOf);
  for (const step of steps) {
    for (const global of step.code.globals) code.globals.add(global);
    for (const callee of step.code.callees) code.callees.add(callee);
  }
  if (!isMain) for (const global of code.globals) global.isShared = true;
}

export function readProgram(file: SourceFile, options: ProgramOptions, report: Report): Program {
  const reader = new ProgramReader(file, options, report);
  const { namespaces, survey, dynamism, topLevels, presences } = reader;
  const main = topLevels[0].code;
  if (options.debugs) dynamism.giveUp('-g', main.span);
  try {
    if (!options.debugs || !options.runsUpToFault) reader.readAll();
  } catch (error) {
    const isFault = error instanceof CompileError && error.diagnostic.code !== 'limit-exceeded';
    if (!isFault || !options.runsUpToFault) throw error;
    dynamism.giveUp('an error', main.span);
  } finally {
    reader.symbols?.conclude();
  }
  const publicFunctions = (): UserFunction[] =>
    [...namespaces.global.bindings.values()].filter(
      (binding): binding is UserFunction =>
        binding.kind === 'function' && binding.definition?.span.file === file,
    );
  const mayGuard =
    options.addsGuards && dynamism.reason && !dynamism.total && !report.diagnostics.hasErrors;
  const exported = options.hasExports
    ? publicFunctions().filter(({ name }) => name !== 'slsh_main')
    : [];
  const guards = mayGuard ? addGuards(reader, exported) : undefined;

  topLevels.forEach(assemble);
  if (guards) main.body.unshift(guards.opening);
  const clearing = presences.flags.map((flag) => assignment(flag, integer(0, main.span)));
  if (clearing.length > 0) main.body.unshift(evaluating(clearing, main.span));
  return {
    ...reader.imports,
    file,
    options,
    main,
    namespaces,
    survey,
    dynamism,
    guards,
    publicFunctions,
  };
}
