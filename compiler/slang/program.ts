/**
 * Reads a whole program: its own file, and those that it names by literals. If what a name means can
 * change in ways that only running shows, that is a `NeedsCompiler`, and the program is compiled as
 * it is reached instead.
 */
import { decodeSource, type Contents } from '../source/decoding.ts';
import type { SourceFile, Span } from '../source/file.ts';
import type { Limits } from '../source/limits.ts';
import { directoryOf } from '../source/paths.ts';
import { Definition, type UserFunction } from './bindings.ts';
import { obeyDirective } from './directives.ts';
import { knownValue, type Known } from './known-values.ts';
import { declareLibrary, isClientOf, libraryNamed, withRequirements } from './libraries/index.ts';
import { Parser } from './parser.ts';
import type { Conditions } from './preprocessor.ts';
import { Resolver } from './resolver.ts';
import { GLOBAL, Namespaces, type Scope } from './scope.ts';
import { candidatePaths, SYMBOLS } from './search.ts';
import { NeedsCompiler, Survey } from './survey.ts';
import type { Expression, Statement } from './syntax.ts';

export interface ProgramOptions {
  loadPath: string[];
  features: string[];
  limits: Limits;
  isUtf8: boolean;
  readFile(path: string): Contents | undefined;
  /** What `__FILE__` gives. */
  pathOf(file: SourceFile): string;
}

/** A file that is being read, and the code that its statements are added to. */
export interface Reading {
  file: SourceFile;
  scope: Scope;
  into: Definition;
}

export class Program {
  readonly namespaces = new Namespaces();
  readonly survey = new Survey(this);
  readonly main: Definition;
  /** The JavaScript modules that it imports, and where. */
  readonly modules = new Map<string, Span>();
  /** The built-in libraries that it loads, and where. */
  readonly libraries = new Map<string, Span>();
  readonly features = new Set<string>();
  loadPath: string[];
  declaresOnAssignment = false;
  /** The files that are being read, the innermost last. */
  readonly readings: Reading[] = [];
  private readonly loaded = new Set<string>();
  /** Autoloaded files are read last, since they may use any name of the program's. */
  private readonly autoloads = new Map<string, { reading: Reading; span: Span }>();

  constructor(
    readonly file: SourceFile,
    readonly options: ProgramOptions,
  ) {
    this.loadPath = [...options.loadPath];
    this.main = new Definition(
      undefined,
      { file, start: 0, end: 0 },
      this.namespaces.scopeOf(file.name),
    );
  }

  get hasAutoloads(): boolean {
    return this.autoloads.size > 0;
  }

  readAll(): void {
    this.read({ file: this.file, scope: this.main.scope, into: this.main });
    for (const { reading, span } of this.autoloads.values()) {
      if (this.loaded.has(reading.file.name)) {
        throw new NeedsCompiler('a file that is both loaded and autoloaded', span);
      }
      this.read(reading);
      for (const global of reading.into.globals) global.isShared = true;
    }
    this.survey.conclude();
  }

  /** A file, or else the name of a built-in library. A script `stats.sl` may require that library. */
  private find(name: string, span: Span): SourceFile | string {
    const { readFile, limits } = this.options;
    const library = libraryNamed(name);
    for (const path of candidatePaths(name, this.loadPath, directoryOf(span.file.name))) {
      const contents = readFile(path);
      if (contents === undefined) continue;
      const file = decodeSource(path, contents, limits.sourceSize, true);
      const isAsking = this.readings.some((each) => each.file.text === file.text);
      if (!library || !(isAsking || isClientOf(library, file))) return file;
    }
    if (library) return library;
    throw new NeedsCompiler(`loading ${name}, which is not there now,`, span);
  }

  loadLibrary(name: string, namespace: string, span: Span): void {
    for (const library of withRequirements(name)) {
      if (!this.libraries.has(library)) this.libraries.set(library, span);
      const file = declareLibrary(
        library,
        this.namespaces.obtain(namespace || GLOBAL),
        this.namespaces,
      );
      if (file) this.readInPlace(file, namespace);
    }
  }

  load(name: string, namespace: string, span: Span): void {
    const file = this.find(name, span);
    if (typeof file === 'string') return this.loadLibrary(file, namespace, span);
    if (this.readings.some((reading) => reading.file.name === file.name)) {
      throw new NeedsCompiler('a file that loads itself', span);
    }
    this.readInPlace(file, namespace);
  }

  private readInPlace(file: SourceFile, namespace: string): void {
    this.read({
      file,
      scope: this.namespaces.scopeOf(file.name, namespace),
      into: this.readings.at(-1)!.into,
    });
  }

  /** Gives the file's top level, which is filled in later. A built-in library is loaded at once. */
  autoload(name: string, namespace: string, span: Span): Definition | undefined {
    const file = this.find(name, span);
    if (typeof file === 'string') return void this.loadLibrary(file, namespace, span);
    const key = `${namespace} ${file.name}`;
    if (!this.autoloads.has(key)) {
      const scope = this.namespaces.scopeOf(file.name, namespace);
      const into = new Definition(undefined, { file, start: 0, end: 0 }, scope);
      this.autoloads.set(key, { reading: { file, scope, into }, span });
    }
    return this.autoloads.get(key)!.reading.into;
  }

  known(node: Expression): Known {
    return knownValue(node, this.options.pathOf);
  }

  private resolve(statement: Statement, { scope, into }: Reading): void {
    const top = new Definition(undefined, statement.span, scope);
    new Resolver(scope, top, this.survey).statement(statement);
    for (const global of top.globals) into.globals.add(global);
  }

  private conditionsOf(reading: Reading): Conditions {
    const { features, limits, isUtf8 } = this.options;
    const conditions: Conditions = {
      isUtf8,
      isDefined: (symbol) => SYMBOLS.includes(symbol) || features.includes(symbol),
      exists: (name, span) => {
        const exists = reading.scope.findWritten(name) !== undefined;
        if (!exists && this.hasAutoloads) throw new NeedsCompiler('#ifexists after autoload', span);
        return exists;
      },
      holds: (code, span) => {
        const parser = new Parser({ name: span.file.name, text: code }, conditions, limits.nesting);
        const statement = parser.next();
        const isPlain =
          statement?.kind === 'expressions' && statement.items.length === 1 && !parser.next();
        if (isPlain) this.resolve(statement, reading);
        const value = isPlain ? this.known(statement.items[0]) : undefined;
        if (typeof value !== 'number') throw new NeedsCompiler('this condition', span);
        return value !== 0;
      },
      matchesEnvironment: (name, _, span) => {
        throw new NeedsCompiler(`#if$${name}`, span);
      },
    };
    return conditions;
  }

  private read(reading: Reading): void {
    const parser = new Parser(
      reading.file,
      this.conditionsOf(reading),
      this.options.limits.nesting,
    );
    this.loaded.add(reading.file.name);
    this.readings.push(reading);
    for (let statement; (statement = parser.next((each) => this.resolve(each, reading)));) {
      if (!obeyDirective(this, reading, statement)) reading.into.body.push(statement);
      this.survey.check(statement);
    }
    this.readings.pop();
  }

  /** The functions that the main file has made public. */
  publicFunctions(): UserFunction[] {
    return [...this.namespaces.global.bindings.values()].filter(
      (binding): binding is UserFunction =>
        binding.kind === 'function' && binding.definition?.span.file === this.file,
    );
  }
}
