/** A running program that has the compiler with it. */
import {
  LiveProgram,
  mayUseDebugger,
  pathMaker,
  type Load,
  type Script,
} from '../../compiler/slang/index.ts';
import type { SourceFile } from '../../compiler/source/file.ts';
import type { GeneratedCode } from '../../runtime/core/traceback.ts';
import * as runtime from '../../runtime/slang/index.ts';
import { CodeNames } from '../code-names.ts';
import { Debugger } from './debugger.ts';
import { compiling } from './errors.ts';
import { Patterns } from './reuse.ts';

declare module '../../runtime/core/state.ts' {
  interface ProgramState {
    slangSession?: Session | undefined;
  }
}

/** Gives the exports of a built-in library's code, if that is at hand. */
export type LibraryCode = (name: string) => object | undefined;

/** What the program can reach outside itself. */
export interface Linkage {
  /** All that compiled code may import. */
  linked: object;
  /** The exports of JavaScript modules, by specifier. */
  modules: Map<string, unknown>;
  libraryCode: LibraryCode;
}

/** For the session of an embedded environment. */
export interface Embedding {
  /** A frozen one, whose definitions it shares. */
  parent?: Session;
  /** It may define nothing. */
  isClosed?: boolean;
}

const STATEMENT_NAMES: string[] = [];

export const currentSession = (): Session => runtime.state.slangSession!;

export class Session {
  readonly program: LiveProgram;
  readonly debugger: Debugger;
  /** A host has made it, and its code is metered. */
  readonly isEmbedded: boolean;
  readonly pathOf: (file: SourceFile) => string;
  /** The innermost is last. The first stands for what is outside them all: JavaScript, or code that was compiled ahead. */
  readonly loads: Load[];
  verboseLoading = 0;
  readonly patterns = new Patterns();
  private readonly codeNames: CodeNames;

  constructor(
    readonly script: Script,
    readonly linkage: Linkage,
    embedding?: Embedding,
  ) {
    const parent = embedding?.parent;
    const pathOf = (this.pathOf = pathMaker(script.workingDirectory));
    const watcher = (this.debugger = new Debugger(pathOf));
    this.isEmbedded = embedding !== undefined;
    this.codeNames = new CodeNames(runtime.codeRegistry(), parent?.codeNames);
    const fromEnvironment = embedding ? [] : runtime.environmentValue('SLSH_PATH')?.split(':');
    const loadPath = new Set([
      ...(parent?.program ?? script).loadPath,
      ...(fromEnvironment ?? []).map(runtime.textOfByteString),
    ]);
    this.program = new LiveProgram(
      script,
      {
        runtime: linkage.linked as typeof runtime,
        isMetered: this.isEmbedded,
        pathOf,
        compiling,
        debugs: () => watcher.isOn,
        moduleNamed: (specifier) => linkage.modules.get(specifier) as object,
        libraryCode: linkage.libraryCode,
        named: (isTransient, link) => {
          const name = isTransient ? this.statementName() : this.codeNames.next();
          const made = link(name);
          this.codeNames.registry[name] = made.code;
          return made;
        },
        load: () => this.load,
        within: (load, run) => this.within(load, run),
        noteCode: (code) => watcher.noteCompiled(code),
        entryOf: (code, entry) => watcher.watching(code, entry),
      },
      { loadPath: [...loadPath], parent: parent?.program, isClosed: embedding?.isClosed },
    );
    const [file] = script.sources;
    const scope = this.program.names.scopeOf(file.name);
    this.loads = [{ file, scope, statementHooks: 0, functionHooks: 0 }];
  }

  get load(): Load {
    return this.loads.at(-1)!;
  }

  /** Only one statement of each load runs at a time, so they can share a name in stack traces. */
  private statementName(): string {
    return (STATEMENT_NAMES[this.loads.length] ??= `cellc:statement-${this.loads.length}`);
  }

  /** A statement that was compiled earlier is about to run again. */
  noteStatement(code: () => GeneratedCode): void {
    this.codeNames.registry[this.statementName()] = code;
  }

  within<Result>(load: Load, run: () => Result): Result {
    this.loads.push(load);
    try {
      return this.debugger.inFrame({ load, file: this.pathOf(load.file), line: 0, boxes: [] }, run);
    } finally {
      this.loads.pop();
    }
  }

  loadOf(file: SourceFile, namespace: string): Load {
    const { program } = this;
    if (!this.debugger.isOn && (this.script.debug || mayUseDebugger(file))) {
      program.takeOver();
      this.debugger.turnOn();
      program.forgetFunctions();
    }
    return { ...this.load, file, scope: program.names.scopeOf(file.name, namespace) };
  }

  run(file: SourceFile, namespace: string): void {
    const load = this.loadOf(file, namespace);
    this.within(load, () => this.program.run(load));
  }

  callMain(): void {
    this.program.names.publicFunction('slsh_main')?.invoke(0, null);
  }
}
