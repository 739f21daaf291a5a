/**
 * A running program whose text is compiled as it is reached. Like slsh, this takes a file a statement
 * at a time. A function is compiled when it is first called, for the types of the arguments.
 */
import {
  Definition,
  type Global,
  type Intrinsic,
  type UserFunction,
} from '../../compiler/slang/bindings.ts';
import { pathMaker } from '../../compiler/slang/compile.ts';
import type { Script } from '../../compiler/slang/deferred.ts';
import { DEBUGGING } from '../../compiler/slang/intrinsics/reflection.ts';
import { arityOf } from '../../compiler/slang/lowering/calls.ts';
import { Parser } from '../../compiler/slang/parser.ts';
import type { Conditions } from '../../compiler/slang/preprocessor.ts';
import { Resolver } from '../../compiler/slang/resolver.ts';
import { Namespaces, type Scope } from '../../compiler/slang/scope.ts';
import { SYMBOLS } from '../../compiler/slang/search.ts';
import type { Statement } from '../../compiler/slang/syntax.ts';
import { CompileError, type Diagnostic } from '../../compiler/source/diagnostics.ts';
import { positionAt, type SourceFile } from '../../compiler/source/file.ts';
import { renderDiagnostic } from '../../compiler/source/render.ts';
import * as runtime from '../../runtime/slang/index.ts';
import { CodeNames } from '../code-names.ts';
import { Compiler } from './compiler.ts';
import { Debugger } from './debugger.ts';

declare module '../../runtime/core/state.ts' {
  interface ProgramState {
    slangSession?: Session;
  }
}

/** A file, or a string, that is being run. What it sets here lasts until it ends. */
export interface Load {
  file: SourceFile;
  scope: Scope;
  statementHooks: number;
  functionHooks: number;
}

/** Gives the exports of a built-in library's code, if that is at hand. */
export type LibraryCode = (name: string) => object | undefined;

const ERROR_CLASSES: Partial<Record<Diagnostic['code'], number>> = {
  'unknown-name': runtime.UNDEFINED_NAME,
  'duplicate-name': runtime.DUPLICATE_DEFINITION,
  'bad-form': runtime.FORBIDDEN,
  unsupported: runtime.NOT_IMPLEMENTED,
  'limit-exceeded': runtime.LIMIT_EXCEEDED,
};

export const currentSession = (): Session => runtime.state.slangSession!;

/** Turns the compiler's refusal into an error that the program can catch. */
export function compiling<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof CompileError)) throw thrown;
    const { code, message, file, line } = thrown.diagnostic;
    const error = runtime.errorOf(
      ERROR_CLASSES[code] ?? runtime.SYNTAX_ERROR,
      runtime.byteStringOfText(message),
    );
    error.diagnostic = thrown.diagnostic;
    error.report = renderDiagnostic({ ...thrown.diagnostic, message: error.message });
    runtime
      .exceptionOf(error)
      .places.push({ file: runtime.byteStringOfText(file), line, function: '<top-level>' });
    throw error;
  }
}

function matchesWildcards(pattern: string, text: string): boolean {
  const source = pattern
    .replace(/[^\w*?]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  return new RegExp(`^${source}$`, 's').test(text);
}

/** For the session of an embedded environment. */
export interface Embedding {
  /** A frozen one, whose definitions it shares. */
  parent?: Session;
  /** It may define nothing. */
  isClosed?: boolean;
}

export class Session {
  readonly namespaces: Namespaces;
  readonly codeNames: CodeNames;
  /** A host has made it, and its code is metered. */
  readonly isEmbedded: boolean;
  readonly compiler: Compiler;
  readonly debugger = new Debugger();
  readonly pathOf: (file: SourceFile) => string;
  /** The innermost is last. The first stands for JavaScript, which may call in once the program has ended. */
  readonly loads: Load[];
  readonly features = new Set<string>();
  /** For its creator to set. */
  libraryCode: LibraryCode = () => undefined;
  loadPath: string[];
  modulePath = '';
  verboseLoading = 0;
  autoDeclare = 0;
  /** Goes up whenever a name may have come to mean something else. */
  generation = 0;
  private readonly boxes = new Map<Global, runtime.Box>();
  private readonly references = new Map<UserFunction | Intrinsic, runtime.Reference>();

  constructor(
    readonly script: Script,
    readonly modules: Map<string, unknown>,
    /** All that compiled code may import. */
    linked: object,
    private readonly embedding?: Embedding,
  ) {
    const parent = embedding?.parent;
    this.isEmbedded = embedding !== undefined;
    this.namespaces = new Namespaces(parent?.namespaces, embedding?.isClosed);
    this.codeNames = new CodeNames(runtime.codeRegistry(), parent?.codeNames);
    for (const feature of parent?.features ?? []) this.features.add(feature);
    this.pathOf = pathMaker(script.workingDirectory);
    this.compiler = new Compiler(this, linked);
    const fromEnvironment = embedding ? [] : runtime.environmentValue('SLSH_PATH')?.split(':');
    this.loadPath = [
      ...new Set([
        ...(parent ?? script).loadPath,
        ...(fromEnvironment ?? []).map(runtime.textOfByteString),
      ]),
    ];
    const { main } = script;
    this.loads = [
      {
        file: main,
        scope: this.namespaces.scopeOf(main.name),
        statementHooks: 0,
        functionHooks: 0,
      },
    ];
  }

  get load(): Load {
    return this.loads.at(-1)!;
  }

  boxOf(global: Global): runtime.Box {
    let box = this.inFamily((session) => session.boxes.get(global));
    if (!box) this.boxes.set(global, (box = new runtime.Box(global.name, undefined)));
    return box;
  }

  private inFamily<Found>(find: (session: Session) => Found | undefined): Found | undefined {
    return find(this) ?? this.embedding?.parent?.inFamily(find);
  }

  referenceTo(binding: UserFunction): runtime.Callable;
  referenceTo(binding: UserFunction | Intrinsic): runtime.Reference;
  referenceTo(binding: UserFunction | Intrinsic): runtime.Reference {
    let reference = this.inFamily((session) => session.references.get(binding));
    if (!reference) {
      reference =
        binding.kind === 'function'
          ? new runtime.Callable(binding.name, runtime.doNothing)
          : this.compiler.intrinsic(binding);
      this.references.set(binding, reference);
    }
    return reference;
  }

  private conditionsOf(load: Load): Conditions {
    return {
      isUtf8: runtime.isUtf8Mode(),
      isDefined: (symbol) => SYMBOLS.includes(symbol) || this.script.features.includes(symbol),
      exists: (name) => load.scope.findWritten(name) !== undefined,
      holds: (code, { file, start }) => {
        const text = '\n'.repeat(positionAt(file, start).line - 1) + code;
        const statementHooks = load.statementHooks & 0x100 ? load.statementHooks : 0;
        this.within(
          { ...load, file: { ...file, text, lineStarts: undefined }, statementHooks },
          () => this.runStatements(),
        );
        return runtime.isTrue(runtime.pop());
      },
      matchesEnvironment: (name, patterns) => {
        const value = runtime.environmentValue(name);
        return (
          value !== null &&
          (patterns.length === 0 || patterns.some((each) => matchesWildcards(each, value)))
        );
      },
    };
  }

  private define(statement: Statement & { kind: 'define' }): void {
    const { definition, name } = statement;
    const binding = name.binding as UserFunction;
    if (!definition) return;
    const { statementHooks, functionHooks } = this.load;
    Object.assign(definition, { statementHooks, functionHooks });
    if (binding.varies) this.compiler.forgetFunctions();
    const callable = this.referenceTo(binding);
    callable.invoke = this.debugger.watching(this, definition, this.compiler.entry(definition));
    callable.arity = arityOf(definition);
    this.debugger.noteCompiled(this, definition);
  }

  /** Gives what the statements were compiled to, if running them again would do the same as reading them again. */
  runStatements(): (() => void)[] | undefined {
    const { load, generation } = this;
    const parser = new Parser(load.file, this.conditionsOf(load), this.script.limits.nesting);
    const observer = { declaresOnAssignment: () => this.autoDeclare !== 0 };
    let compiled: (() => void)[] | undefined = load.file.text.includes('#') ? undefined : [];
    let top!: Definition;
    const resolve = (statement: Statement): void => {
      top = new Definition(undefined, statement.span, load.scope);
      top.body = [statement];
      top.statementHooks = load.statementHooks;
      new Resolver(load.scope, top, observer).statement(statement);
    };
    for (let statement; (statement = compiling(() => parser.next(resolve)));) {
      if (/^(define|variables|typedef)$/.test(statement.kind) || this.autoDeclare) {
        this.generation++;
      }
      if (statement.kind === 'define') this.define(statement);
      if (
        statement.kind === 'define' ||
        (statement.kind === 'variables' && !statement.variables.some(({ value }) => value))
      ) {
        continue;
      }
      this.debugger.noteCompiled(this, top);
      const run = this.compiler.topLevel(top);
      if (top.hasLoop) compiled = undefined;
      compiled?.push(run);
      run();
    }
    return generation === this.generation ? compiled : undefined;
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
    const mentions = (name: string): boolean => file.text.includes(name);
    if (!this.debugger.isOn && (this.script.debug || Object.keys(DEBUGGING).some(mentions))) {
      this.debugger.turnOn();
      this.compiler.forgetFunctions();
    }
    return { ...this.load, file, scope: this.namespaces.scopeOf(file.name, namespace) };
  }

  run(file: SourceFile, namespace: string): void {
    this.within(this.loadOf(file, namespace), () => this.runStatements());
  }
}
