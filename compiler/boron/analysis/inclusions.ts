/** The files that `do` runs, and that become part of the program. */
import type { Report } from '../../analysis.ts';
import type { ResolvedOptions } from '../../options.ts';
import { decodeSource } from '../../source/decoding.ts';
import { CompileError } from '../../source/diagnostics.ts';
import type { SourceFile } from '../../source/file.ts';
import { directoryOf, joinPath } from '../../source/paths.ts';
import { DiagnosticSink } from '../../source/sink.ts';
import { allBuiltins } from '../builtins.ts';
import type { BlockFile, Site, SourceBlock } from '../syntax/blocks.ts';
import type { ConstantPath } from './constant-paths.ts';
import { FactSet, type Inference } from './facts.ts';
import { Mentions } from './mentions.ts';
import type { Program } from './program.ts';
import { Routine } from './routines.ts';
import type { Sources } from './sources.ts';

/** A file is compiled in place at one `do` that runs once. Every other `do` of it calls one routine. */
type Included = SourceBlock | Routine | undefined;

export class Inclusions {
  /** The files that have a series which may be changed, so that each run needs a copy of its own. */
  readonly keepingLiterals: FactSet<BlockFile>;
  /** By the order of each `do`. */
  private readonly sites = new Map<number, Included>();
  private readonly routines = new Map<string, Routine | undefined>();
  private readonly mentions: Mentions;
  /** The paths that are computed, or are not sure to be run at one point. Later facts may rule them out. */
  private readonly provisional: ConstantPath[] = [];
  private hasUnknownOrder = false;
  /** How many files are known not to change the working directory. */
  private checkedFiles = 0;

  /** With `isCautious`, no inclusion is provisional. */
  constructor(
    private readonly inference: Inference,
    private readonly sources: Sources,
    private readonly options: ResolvedOptions,
    private readonly report: Report,
    private readonly isCautious: boolean,
  ) {
    this.keepingLiterals = new FactSet(inference);
    this.mentions = new Mentions(sources.files);
  }

  private find(name: string, { block }: Site): SourceFile | undefined {
    const { readFile, searchPath, limits } = this.options;
    const directories = [directoryOf(block.source.file.name), ...searchPath];
    for (const path of [name, ...directories.map((directory) => joinPath(directory, name))]) {
      this.report.files.add(path);
      const contents = readFile(path);
      if (contents !== undefined) return decodeSource(path, contents, limits.sourceSize);
    }
  }

  /** A fault in a file that may never run stops only a check. A program meets it when it gets there. */
  private read(file: SourceFile, isCertain: boolean): SourceBlock | undefined {
    if (isCertain || this.options.stopAfter) {
      return this.sources.read(file, this.report.diagnostics);
    }
    try {
      return this.sources.read(file, new DiagnosticSink());
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
    }
  }

  private include(site: Site, path: ConstantPath, runsOnce: boolean, isCertain: boolean): Included {
    const isPlain = isCertain && path.literals.length === 1 && path.variables.size === 0;
    if ((!isPlain && !this.mayPresume()) || !this.mentions.isOnlyRun(path)) return undefined;
    const file = this.find(path.text, site);
    if (!file) return undefined;
    const isNew = !this.sources.files.some(({ source }) => source.file.name === file.name);
    if (!isPlain || !isNew) {
      if (!this.mayPresume()) return undefined;
      this.provisional.push(path);
    }
    this.hasUnknownOrder ||= !isCertain || !isNew;
    if (runsOnce && isNew) return this.read(file, isCertain);
    if (!this.routines.has(file.name)) {
      const block = this.read(file, false);
      this.routines.set(file.name, block && new Routine(this.inference, 'file', block));
    }
    return this.routines.get(file.name);
  }

  /** `isCertain` says that the top level runs it, once and in order. */
  fileFor(site: Site, path: ConstantPath, runsOnce: boolean, isCertain: boolean): Included {
    const order = site.block.orderOf(site.index);
    if (!this.sites.has(order)) {
      this.sites.set(order, this.include(site, path, runsOnce, isCertain));
    }
    const included = this.sites.get(order);
    // The parse around it has changed, and it is no longer sure to run once.
    return runsOnce || included instanceof Routine ? included : undefined;
  }

  private mayPresume(): boolean {
    if (this.isCautious) return false;
    let changesDirectory = false;
    for (const file of this.sources.files.slice(this.checkedFiles)) {
      file.forEachWord(({ atom }) => (changesDirectory ||= atom.key === 'change-dir'));
    }
    if (!changesDirectory) this.checkedFiles = this.sources.files.length;
    return !changesDirectory;
  }

  /** A file hides a built-in word only from the files that are loaded after it, so their order would matter. */
  private hidesBuiltin({ variables, loose }: Program): boolean {
    const { firstAssignments, files } = this.sources;
    return [...allBuiltins().keys()].some((key) => {
      if ((firstAssignments.get(key) ?? -1) < files[1].source.base) return false;
      return !!variables.globals.get(key)?.stored.seen.type || loose.writable.has(key);
    });
  }

  /** Whether the provisional inclusions hold, now that the whole program is known. */
  areSound(program: Program): boolean {
    if (this.provisional.length === 0 || this.sources.files.length === 1) return true;
    const holds = (path: ConstantPath): boolean =>
      this.mentions.isOnlyRun(path) && !(path.variables.size > 0 && program.traits.isOpen);
    return (
      this.mayPresume() &&
      this.provisional.every(holds) &&
      !(this.hasUnknownOrder && this.hidesBuiltin(program))
    );
  }
}
