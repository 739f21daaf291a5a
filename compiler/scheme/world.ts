/** What lasts longer than one expansion: the libraries, the files, and the kind of top level. */
import { FEATURES } from '../../runtime/scheme/features.ts';
import { isInterned, symbol, type SchemeSymbol } from '../../runtime/scheme/symbols.ts';
import type { Value } from '../../runtime/scheme/values.ts';
import type { Variable } from '../ir/nodes.ts';
import { decodeSource, type Contents } from '../source/decoding.ts';
import type { SourceFile } from '../source/file.ts';
import type { Limits } from '../source/limits.ts';
import { directoryOf, joinPath } from '../source/paths.ts';
import { CORE_LIBRARY, coreLibrary } from './core-library.ts';
import type { Expander } from './expander.ts';
import { libraryFromImage, type StandardLibrary } from './images.ts';
import { Escapes } from './lamblisp/escapes.ts';
import { LAMBLISP, LAMBLISP_EVALUATION } from './lamblisp/names.ts';
import type { Item } from './letrec.ts';
import type { Library } from './libraries.ts';
import { Scope, topLevelOf, type Builtin, type CellBinding } from './scope.ts';
import { Alias, identifier, nameOf, type Identifier, type Key, type Syntax } from './syntax.ts';
import type { Target } from './targets.ts';

export interface WorldOptions {
  standardLibrary: StandardLibrary;
  limits: Limits;
  target: Target;
  /** Where libraries and included files are looked for, after the directory of the file that asks. */
  searchPath: string[];
  /** For `cond-expand`, besides those that always hold. */
  features: string[];
  /** Undefined if there is no such file. */
  readFile(path: string): Contents | undefined;
  /** Give programs their own copies of `map` and its kin. */
  integrates: boolean;
  /** The code is not trusted with the libraries that the standard ones are made of, which check nothing. */
  hidesInternals?: boolean;
}

/** Every top level sees these, unless it hides them. */
const ALWAYS_VISIBLE = [
  'import',
  'define-library',
  'cond-expand',
  'define-macro',
  'er-macro-transformer',
  'gensym',
];

/** The libraries whose procedures need the compiler at run time. */
const EVALUATION_LIBRARIES = ['(cellc evaluation)', LAMBLISP_EVALUATION];

export abstract class World {
  readonly limits: Limits;
  readonly target: Target;
  readonly features: Set<string>;
  readonly integrates: boolean;
  /** The names of the files that were read, or looked for. */
  readonly files = new Set<string>();
  /** For each included file, the one that included it. */
  readonly includers = new Map<SourceFile, SourceFile>();
  /** The libraries being defined, outermost first. */
  readonly loading: Library[] = [];
  /** The program may evaluate code in its own top level. */
  wantsInteraction = false;
  usesJavaScript = false;
  escapes = new Escapes(true);
  /** The top levels of the libraries that come with cellc. */
  readonly standardScopes: Set<Scope>;
  /** For variables of other modules, the procedures that assign them. */
  readonly setters = new Map<Variable, Variable>();

  /** For a standard procedure that a host's types take part in, one that accepts them. */
  readonly overloads: Map<string, Value>;

  protected readonly libraries: Map<string, Library>;
  private readonly core: Library;
  /** How many standard libraries are being made from their images. */
  private restoring = 0;
  private readonly outermost = new Scope();
  private readonly generatedKeys = new WeakMap<SchemeSymbol, Alias>();
  private readonly generatedSymbols = new WeakMap<Alias, SchemeSymbol>();
  /** The directories that libraries were found under: `(a b)` and `(a c)` share one. */
  readonly roots = new Set<string>();

  /** It starts with the libraries of `parent`. */
  constructor(
    protected readonly options: WorldOptions,
    parent?: World,
  ) {
    this.core = parent?.core ?? coreLibrary();
    this.libraries = new Map(parent?.libraries);
    this.standardScopes = new Set(parent?.standardScopes);
    this.escapes.isImported = parent?.escapes.isImported ?? false;
    this.overloads = new Map(parent?.overloads);
    ({ limits: this.limits, target: this.target, integrates: this.integrates } = options);
    this.features = new Set([...FEATURES.split(' '), ...options.features]);
    this.libraries.set(CORE_LIBRARY, this.core);
    for (const name of ALWAYS_VISIBLE) {
      this.outermost.bindings.set(name, this.core.exports.get(name)!);
    }
  }

  /** A cell for a new top-level variable, if those of this scope live in cells. */
  abstract newCell(name: string, scope: Scope, hides?: Builtin): CellBinding | undefined;

  /** Whether names may be defined in this top level after code that uses them is compiled. */
  protected abstract canGrow(topLevel: Scope): boolean;

  /** Gives a top level its own variable in place of a standard procedure, if it may have one. */
  abstract assignsBuiltin(name: string, builtin: Builtin, topLevel: Scope): void;

  /** Notes a `js-import`, and gives the specifier that the generated module is to use. */
  abstract javaScriptModule(expander: Expander, specifier: string, source: Syntax): string;

  /** Returns the items that the current module is to run for the library. */
  addLibrary(library: Library, items: Item[]): Item[] {
    this.libraries.set(library.name, library);
    return items;
  }

  noteImport(_topLevel: Scope, _set: Syntax): void {}

  cellForUnknown(name: string, scope: Scope): CellBinding | undefined {
    const topLevel = topLevelOf(scope);
    const cell = topLevel && this.canGrow(topLevel) ? this.newCell(name, topLevel) : undefined;
    if (cell) topLevel!.bindings.set(name, cell);
    return cell;
  }

  newTopLevel(): Scope {
    return new Scope(new Scope(this.outermost), true);
  }

  /** Names a special form, whatever the program has bound. */
  coreIdentifier(name: string): Identifier {
    return identifier(new Alias(name, this.core.scope));
  }

  /** The key for a symbol in code that a program made. One from `gensym` is like no other. */
  keyFor(name: SchemeSymbol, scope: Scope): Key {
    if (isInterned(name)) return name.name;
    if (!this.generatedKeys.has(name)) {
      const alias = new Alias(name.name, scope);
      this.generatedKeys.set(name, alias);
      this.generatedSymbols.set(alias, name);
    }
    return this.generatedKeys.get(name)!;
  }

  /** The reverse of `keyFor`. */
  symbolFor(key: Key): SchemeSymbol {
    return (typeof key !== 'string' && this.generatedSymbols.get(key)) || symbol(nameOf(key));
  }

  hasLibrary(name: string): boolean {
    return (
      this.libraries.has(name) || this.options.standardLibrary.some((image) => image.name === name)
    );
  }

  libraryWithScope(scope: Scope): Library | undefined {
    return [...this.libraries.values()].find((library) => library.scope === scope);
  }

  libraryNames(): string[] {
    return [...this.options.standardLibrary.map(({ name }) => name), ...this.libraries.keys()];
  }

  library(expander: Expander, name: string): Library | undefined {
    const image =
      !this.libraries.has(name) && this.options.standardLibrary.find((each) => each.name === name);
    if (image) {
      // The core is large and nearly all of them import it, so they inherit it and make no copy.
      const imports = image.imports.replace(CORE_LIBRARY, '');
      const inherited = imports === image.imports ? this.outermost : this.core.scope;
      const scope = new Scope(new Scope(inherited), true);
      this.standardScopes.add(scope);
      this.restoring++;
      const library = libraryFromImage(
        expander,
        { ...image, imports },
        scope,
        (internal, { exported, source, isData = false }) => ({
          kind: 'builtin',
          name: internal,
          exported,
          isData,
          evaluates: EVALUATION_LIBRARIES.includes(name),
          ...(source === undefined ? {} : { integrable: { source, scope } }),
        }),
      );
      this.restoring--;
      this.libraries.set(name, library);
    }
    return this.libraries.get(name);
  }

  mayImport(name: string): boolean {
    const { hidesInternals, standardLibrary } = this.options;
    if (!hidesInternals || this.restoring > 0) return true;
    const image = standardLibrary.find((each) => each.name === name);
    return image ? !!image.isPublic : name !== CORE_LIBRARY;
  }

  /** The first public standard library that exports a name. */
  providerOf(expander: Expander, name: string): { library: string; isSyntax: boolean } | undefined {
    const providers = this.options.standardLibrary.filter(
      (image) => image.isPublic && image.exports.some(([outside]) => outside === name),
    );
    const isLastResort = (library: string): boolean =>
      library === '(scheme r5rs)' || library === LAMBLISP;
    const provider = providers.find((image) => !isLastResort(image.name)) ?? providers[0];
    if (!provider) return undefined;
    // Other dialects have a `while` too, and a program may name one in code that never runs.
    if (provider.name === LAMBLISP) return { library: LAMBLISP, isSyntax: false };
    const { kind } = this.library(expander, provider.name)!.exports.get(name)!;
    return { library: provider.name, isSyntax: kind !== 'builtin' };
  }

  private directoriesFor(asker: SourceFile): string[] {
    return [...new Set([directoryOf(asker.name), ...this.options.searchPath, ...this.roots])];
  }

  /** The first of the relative paths that exists, in the first directory that has one. */
  findFile(paths: string[], asker: SourceFile): SourceFile | undefined {
    for (const directory of this.directoriesFor(asker)) {
      for (const path of paths) {
        const name = joinPath(directory, path);
        const contents =
          name === asker.name && paths.length > 1 ? undefined : this.options.readFile(name);
        this.files.add(name);
        if (contents === undefined) continue;
        this.roots.add(directory);
        return decodeSource(name, contents, this.limits.sourceSize);
      }
    }
    return undefined;
  }

  searchHint(asker: SourceFile): string {
    const directories = this.directoriesFor(asker).map((directory) => directory || '.');
    return `looked in ${directories.join(', ')}; -I adds a directory`;
  }
}
