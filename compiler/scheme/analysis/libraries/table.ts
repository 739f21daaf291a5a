/** The libraries that a world knows. A standard one is made from its image when it is first asked for. */
import type { SourceFile } from '../../../source/file.ts';
import { identifier, type Identifier, type Syntax } from '../../syntax/objects.ts';
import { Scope, type ScopeSet } from '../../syntax/scopes.ts';
import { Environment, type Binding, type Builtin } from '../bindings.ts';
import type { Expander } from '../expander.ts';
import type { Settings } from '../world.ts';
import { CORE_LIBRARY, coreLibrary } from './core.ts';
import { libraryFromImage, type LibraryImage, type StandardEntry } from './images.ts';

export interface Library {
  /** As it is written: `(srfi 1)`. */
  name: string;
  topLevel: Environment;
  importSets: Syntax[];
  /** For each name that importers see, the name inside. */
  internalNames: Map<string, string>;
  exports: Map<string, Binding>;
  /** For a library that has source: its file, and where each name is exported. */
  file?: SourceFile;
  exportSyntax?: Map<string, Syntax>;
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

export class LibraryTable {
  /** The libraries being defined, outermost first. */
  readonly loading: Library[] = [];
  private readonly known: Map<string, Library>;
  private readonly core: Library;
  private readonly coreScopes: ScopeSet;
  /** The top levels of the libraries that come with cellc. */
  private readonly standard: Set<Environment | undefined>;
  private readonly outermost = new Environment(undefined);
  /** How many standard libraries are being made from their images. */
  private restoring = 0;

  /** It starts with the libraries of `parent`. */
  constructor(
    private readonly settings: Settings,
    parent?: LibraryTable,
  ) {
    this.core = parent?.core ?? coreLibrary();
    this.coreScopes = parent?.coreScopes ?? new Scope(true).addedTo(this.core.topLevel.scopes);
    this.known = new Map(parent?.known).set(CORE_LIBRARY, this.core);
    this.standard = new Set(parent?.standard);
    for (const name of ALWAYS_VISIBLE) {
      this.outermost.bindings.set(name, this.core.exports.get(name)!);
    }
  }

  newTopLevel(span?: Environment['span'], outer = this.outermost): Environment {
    return new Environment(new Environment(outer), span, 'top-level');
  }

  /** Names a special form or a primitive, whatever the program has bound. */
  coreIdentifier(name: string): Identifier {
    return identifier(name, this.coreScopes);
  }

  add(library: Library): void {
    this.known.set(library.name, library);
  }

  has(name: string): boolean {
    return this.known.has(name) || this.imageOf(name) !== undefined;
  }

  get(expander: Expander, name: string): Library | undefined {
    const image = !this.known.has(name) && this.imageOf(name);
    if (image) this.add(this.restore(expander, image));
    return this.known.get(name);
  }

  names(): string[] {
    return [...this.settings.standardLibrary.map(({ name }) => name), ...this.known.keys()];
  }

  /** It may be one that is still being defined. */
  withTopLevel(topLevel: Environment): Library | undefined {
    return [...this.loading, ...this.known.values()].find((each) => each.topLevel === topLevel);
  }

  isStandard(topLevel: Environment | undefined): boolean {
    return this.standard.has(topLevel);
  }

  mayImport(name: string): boolean {
    if (!this.settings.hidesInternals || this.restoring > 0) return true;
    const image = this.imageOf(name);
    return image ? !!image.isPublic : name !== CORE_LIBRARY;
  }

  /** The first public standard library that exports a name. */
  providerOf(expander: Expander, name: string): { library: string; isSyntax: boolean } | undefined {
    const dialect = expander.world.dialect.library;
    const providers = this.settings.standardLibrary.filter(
      (image) => image.isPublic && image.exports.some(([outside]) => outside === name),
    );
    const isLastResort = (library: string): boolean =>
      library === '(scheme r5rs)' || library === dialect;
    const provider = providers.find((image) => !isLastResort(image.name)) ?? providers[0];
    if (!provider) return undefined;
    // Other dialects have a `while` too, and a program may name one in code that never runs.
    if (provider.name === dialect) return { library: dialect, isSyntax: false };
    const { kind } = this.get(expander, provider.name)!.exports.get(name)!;
    return { library: provider.name, isSyntax: kind !== 'builtin' };
  }

  private imageOf(name: string): LibraryImage<StandardEntry> | undefined {
    return this.settings.standardLibrary.find((image) => image.name === name);
  }

  private restore(expander: Expander, image: LibraryImage<StandardEntry>): Library {
    // The core is large and nearly all of them import it, so they inherit it and make no copy.
    const imports = image.imports.replace(CORE_LIBRARY, '');
    const home = this.newTopLevel(
      undefined,
      imports === image.imports ? this.outermost : this.core.topLevel,
    );
    const builtin = (name: string, entry: StandardEntry): Builtin => ({
      kind: 'builtin',
      name,
      exported: entry.exported,
      isData: entry.isData,
      reaches: entry.reaches,
      integrable: entry.source === undefined ? undefined : { source: entry.source, home },
    });
    this.standard.add(home);
    this.restoring++;
    try {
      return libraryFromImage(expander, { ...image, imports }, home, builtin);
    } finally {
      this.restoring--;
    }
  }
}
