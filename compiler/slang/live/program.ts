/**
 * A running program whose text is compiled as it is reached. Like slsh, this takes a file a statement at a time. A
 * function is compiled when it is first called, for the types of the arguments.
 */
import type * as Runtime from '../../../runtime/slang/index.ts';
import { positionAt, type SourceFile } from '../../source/file.ts';
import { arityOf, Definition, type UserFunction } from '../analysis/bindings.ts';
import type { PlaceRow } from '../analysis/guards/table.ts';
import { Resolver } from '../analysis/resolver.ts';
import { featureKey, type Scope } from '../analysis/scope.ts';
import {
  IncrementalCompiler,
  type CompiledStatement,
  type CompilerHost,
  type Literals,
} from '../incremental.ts';
import { DEBUGGING } from '../intrinsics/reflection.ts';
import type { Script } from '../script.ts';
import { bookmarkAt } from '../syntax/lexer.ts';
import { Parser, type ParserOptions } from '../syntax/parser.ts';
import { SYMBOLS, type Conditions } from '../syntax/preprocessor.ts';
import { findStatements } from '../syntax/subexpressions.ts';
import type { Statement, StatementOf } from '../syntax/tree.ts';
import { LiveNames } from './names.ts';
import { Takeover } from './takeover.ts';

/** A file, or a string, that is being run. What it sets here lasts until it ends. */
export interface Load {
  file: SourceFile;
  scope: Scope;
  statementHooks: number;
  functionHooks: number;
}

/** A function or a top-level statement, as a debugger sees it. */
export type Code = Pick<
  Definition,
  'name' | 'span' | 'scope' | 'locals' | 'body' | 'statementHooks' | 'functionHooks'
>;

export interface LiveHost extends Omit<CompilerHost, 'boxOf' | 'referenceTo' | 'optimizes'> {
  /** The file that is being run. */
  load(): Load;
  within<Result>(load: Load, run: () => Result): Result;
  /** Is told of each piece of code that has been read. */
  noteCode(code: Code): void;
  /** Gives what a function's `Callable` is to invoke. */
  entryOf(code: Code, entry: Runtime.StackEntry): Runtime.StackEntry;
}

/** What decides how later text is found and read. */
export interface Settings {
  readonly features: Set<string>;
  loadPath: string[];
  autoDeclare: number;
}

/** The statements of a text, compiled. */
export interface Compiled extends Pick<Load, 'file' | 'scope'> {
  statements: Required<CompiledStatement>[];
}

function matchesWildcards(pattern: string, text: string): boolean {
  const source = pattern
    .replace(/[^\w*?]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  return new RegExp(`^${source}$`, 's').test(text);
}

/** The lines where a statement of the code starts. */
export function statementLines({ body, span }: Code): number[] {
  return findStatements(body, ({ kind }) => kind !== 'block').map(
    (each) => positionAt(span.file, each.span.start).line,
  );
}

export const mayUseDebugger = ({ text }: SourceFile): boolean =>
  Object.keys(DEBUGGING).some((name) => text.includes(name));

export class LiveProgram {
  readonly names: LiveNames;
  private readonly settings: Settings;
  private readonly compiler: IncrementalCompiler;
  private readonly boxes: Runtime.Box[] = [];
  private takeover: Takeover | undefined = undefined;

  /** It shares the definitions of a frozen `parent`. If it `isClosed`, it may define nothing. */
  constructor(
    private readonly script: Script,
    private readonly host: LiveHost,
    {
      loadPath,
      parent,
      isClosed,
    }: { loadPath: string[]; parent?: LiveProgram | undefined; isClosed?: boolean | undefined },
  ) {
    const compiler = (this.compiler = new IncrementalCompiler({
      ...host,
      optimizes: script.optimize,
      boxOf: (global) => this.names.boxOf(global),
      referenceTo: (binding) => this.names.referenceTo(binding),
    }));
    this.names = new LiveNames(
      {
        runtime: host.runtime,
        forgetFunctions: () => compiler.forgetFunctions(),
        referenceToIntrinsic: (binding) => {
          const { file, scope } = host.load();
          return compiler.intrinsic(
            binding,
            new Definition(binding.name, { file, start: 0, end: 0 }, scope),
          );
        },
      },
      parent?.names,
      isClosed,
    );
    this.settings = { features: new Set(parent?.settings.features), loadPath, autoDeclare: 0 };
  }

  /** Makes the program go on from code that was compiled ahead of time, and is running. */
  follow(ahead: Runtime.CompiledAhead, loadFile: (name: string, namespace: string) => void): void {
    const { script, host, names, settings } = this;
    this.takeover = new Takeover(ahead, script, names, settings, {
      runtime: host.runtime,
      install: (binding) => this.install(binding),
      forgetFunctions: () => this.forgetFunctions(),
      loadFile,
    });
    this.catchUp();
  }

  catchUp(): void {
    this.takeover!.catchUp();
  }

  /** Gives up the code that was compiled ahead of time, if there is any. */
  takeOver(): void {
    this.takeover?.upsetting();
  }

  /** The load that a place of that code is in. */
  loadAt({ source, scope }: PlaceRow): Load {
    return {
      file: this.script.sources[source],
      scope: this.takeover!.scopeOf(scope),
      statementHooks: 0,
      functionHooks: 0,
    };
  }

  /** Runs the rest of the file that the place is in, and of those that loaded it in the same top level. */
  resume(place: PlaceRow): void {
    const load = this.loadAt(place);
    this.host.within(load, () => this.run(load, { from: place.from }));
    const { outer } = place;
    if (!outer) return;
    if (outer.pushesResult) this.host.runtime.push(1);
    if (outer.feature !== undefined) this.settings.features.add(outer.feature);
    this.resume(outer);
  }

  /** Whatever has been compiled may have assumed what is no longer so. */
  forgetFunctions(): void {
    this.compiler.forgetFunctions();
  }

  get loadPath(): readonly string[] {
    return this.settings.loadPath;
  }

  set loadPath(directories: string[]) {
    if (String(directories) !== String(this.loadPath)) this.takeOver();
    this.settings.loadPath = directories;
  }

  get autoDeclare(): number {
    return this.settings.autoDeclare;
  }

  set autoDeclare(setting: number) {
    this.takeOver();
    this.settings.autoDeclare = setting;
  }

  hasFeature(feature: string, namespace: string): boolean {
    return this.settings.features.has(featureKey(feature, namespace));
  }

  provide(feature: string, namespace: string): void {
    const key = featureKey(feature, namespace);
    if (!this.settings.features.has(key)) this.takeover?.providing(key);
    this.settings.features.add(key);
  }

  /** The symbols that `#ifdef` finds. */
  get symbols(): string[] {
    return [...SYMBOLS, ...this.script.features];
  }

  private conditionsOf(load: Load): Conditions {
    const { runtime, within } = this.host;
    return {
      isUtf8: runtime.isUtf8Mode(),
      features: this.script.features,
      exists: (name) => this.names.has(load.scope, name),
      holds: ({ start, end }) => {
        const inner = {
          ...load,
          statementHooks: load.statementHooks & 0x100 ? load.statementHooks : 0,
        };
        within(inner, () => this.run(inner, { from: bookmarkAt(start), end }));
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

  /** Makes a function's `Callable` run its definition. */
  private install(binding: UserFunction): void {
    const definition = binding.definition!;
    const callable = this.names.referenceTo(binding);
    callable.invoke = this.host.entryOf(definition, this.compiler.entry(definition));
    callable.arity = arityOf(definition);
  }

  private define(
    { definition, name }: StatementOf<'define'>,
    { statementHooks, functionHooks }: Load,
  ): void {
    const binding = name.binding as UserFunction;
    if (!definition) return;
    Object.assign(definition, { statementHooks, functionHooks });
    if (binding.varies) this.forgetFunctions();
    this.install(binding);
    this.host.noteCode(definition);
  }

  /** At least so many of the boxes that code reads its `Literals` from. */
  literalBoxes(count: number): Runtime.Box[] {
    const { boxes } = this;
    while (boxes.length < count) boxes.push(this.names.boxOf(this.compiler.literal(boxes.length)));
    return boxes;
  }

  /** Runs the load's text. Gives what it was compiled to, if running that again would do the same as reading it again. */
  run(load: Load, part?: ParserOptions, literals?: Literals): Compiled | undefined {
    const { names, settings, host, takeover } = this;
    const { generation } = names;
    const parser = new Parser(load.file, this.conditionsOf(load), this.script.limits.nesting, part);
    const declaresOnAssignment = (): boolean => settings.autoDeclare !== 0;
    const { file, scope } = load;
    let statements: Compiled['statements'] | undefined = file.text.includes('#') ? undefined : [];
    let top!: Definition;
    const resolve = (statement: Statement): void => {
      top = new Definition(undefined, statement.span, load.scope);
      top.body = [statement];
      top.statementHooks = load.statementHooks;
      const inspection = takeover?.inspection(top);
      const declared = statement.kind === 'variables' ? statement.variables : [];
      const before = declared.map(({ name }) => load.scope.find(name.name));
      new Resolver(load.scope, top, { declaresOnAssignment, ...inspection }).resolve(statement);
      if (declared.some(({ name }, at) => name.binding !== before[at])) names.generation++;
      inspection?.conclude();
    };
    takeover?.reading(load.file);
    for (let statement; (statement = host.compiling(() => parser.next(resolve)));) {
      if (statement.kind === 'define' || statement.kind === 'typedef' || settings.autoDeclare) {
        names.generation++;
      }
      if (statement.kind === 'define') {
        this.define(statement, load);
      } else if (statement.kind !== 'variables' || statement.variables.some(({ value }) => value)) {
        host.noteCode(top);
        const { run, code } = this.compiler.topLevel(top, top.hasLoop ? undefined : literals);
        if (top.hasLoop || !code) statements = undefined;
        else statements?.push({ run, code });
        run();
      }
    }
    return statements && generation === names.generation ? { file, scope, statements } : undefined;
  }
}
