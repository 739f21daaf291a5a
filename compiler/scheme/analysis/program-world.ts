/** The world of a program or library that is compiled ahead of time. There is one for each attempt at it. */
import * as build from '../../ir/builders.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { newCell } from '../primitives/cells.ts';
import type { Syntax } from '../syntax/objects.ts';
import type { Builtin, CellBinding, Environment } from './bindings.ts';
import type { DialectState } from './dialect.ts';
import { Expander } from './expander.ts';
import { Faults } from './faults.ts';
import { newLambLisp } from './lamblisp/index.ts';
import { SourceFiles } from './libraries/files.ts';
import { LibraryTable } from './libraries/table.ts';
import { ProgramLinker } from './program-linker.ts';
import type { References } from './references.ts';
import type { Settings, TopLevels, World } from './world.ts';

/** What an earlier attempt to expand a program found out too late to act on. */
export class Findings {
  /** The program's top-level variables must be cells, since `eval` or `load` can see them. */
  isInteractive = false;
  /** The standard procedures that it assigns. */
  readonly assignedBuiltins = new Set<string>();
  readonly dialect: DialectState = newLambLisp(false);
}

export class ProgramTopLevels implements TopLevels {
  readonly areLive = false;
  /** The program's own. */
  readonly main: Environment;
  readonly importSets: Syntax[] = [];
  private isStale = false;

  constructor(
    readonly findings: Findings,
    private readonly libraries: LibraryTable,
    private readonly expander: () => Expander,
  ) {
    this.main = this.create();
  }

  create(span?: Span): Environment {
    return this.libraries.newTopLevel(span);
  }

  newCell(name: string, home: Environment, hides?: Builtin): CellBinding | undefined {
    if (!this.findings.isInteractive || home !== this.main) return undefined;
    const { definitions, builtins } = this.expander();
    const variable = definitions.declare(name, () => newCell(hides && builtins.value(hides)));
    return { kind: 'cell', name, home, cell: () => build.reference(variable) };
  }

  /** `(set! car …)` in a program gives it a variable of its own, which starts as the standard one. */
  assignsBuiltin(name: string, builtin: Builtin, home: Environment): void {
    if (home !== this.main) return;
    const { definitions, builtins } = this.expander();
    this.isStale ||= !this.findings.assignedBuiltins.has(name);
    this.findings.assignedBuiltins.add(name);
    home.bindings.set(
      name,
      this.newCell(name, home, builtin) ?? {
        kind: 'variable',
        variable: definitions.declare(name, () => builtins.value(builtin)),
        home,
      },
    );
  }

  noteImport(topLevel: Environment, set: Syntax): void {
    if (topLevel !== this.main) return;
    this.importSets.push(set);
    for (const name of this.findings.assignedBuiltins) {
      const imported = topLevel.parent!.bindings.get(name);
      if (imported?.kind === 'builtin' && !topLevel.bindings.has(name)) {
        this.assignsBuiltin(name, imported, topLevel);
      }
    }
  }

  /** Records what this attempt has found, and says whether that calls for another. */
  mustRetry(): boolean {
    const { findings } = this;
    const { dialect } = findings;
    const { builtins } = this.expander();
    if (dialect.isImported && builtins.reach('compiler')) dialect.noteEvaluation();
    const isInteractive = builtins.opensTopLevel || dialect.expandsLate;
    if (dialect.takeNews() || (isInteractive && !findings.isInteractive)) this.isStale = true;
    findings.isInteractive ||= isInteractive;
    return this.isStale;
  }
}

export interface ProgramWorld extends World {
  readonly topLevels: ProgramTopLevels;
  readonly linker: ProgramLinker;
}

export interface Attempt {
  world: ProgramWorld;
  expander: Expander;
}

export function newAttempt(
  file: SourceFile,
  settings: Settings & { separate: boolean },
  findings: Findings,
  mostErrors: number,
  references?: References,
): Attempt {
  const libraries = new LibraryTable(settings);
  const world: ProgramWorld = {
    settings,
    files: new SourceFiles(settings),
    libraries,
    topLevels: new ProgramTopLevels(findings, libraries, () => expander),
    linker: new ProgramLinker(file, settings.separate),
    dialect: findings.dialect,
    overloads: new Map(),
  };
  const faults = new Faults(mostErrors, { file, start: 0, end: 0 });
  const expander: Expander = new Expander(world, faults, references);
  return { world, expander };
}
