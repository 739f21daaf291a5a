import * as build from '../../ir/builders.ts';
import type { Module, Variable } from '../../ir/nodes.ts';
import { IMPLEMENTATION_QUERY } from '../../options.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { directoryOf, joinPath, relativePath } from '../../source/paths.ts';
import { endTurn, importedCell, type JavaScriptModule } from '../primitives/javascript-imports.ts';
import type { Syntax } from '../syntax/objects.ts';
import * as T from '../types.ts';
import type { Expander } from './expander.ts';
import type { Item } from './letrec.ts';
import { exportLinks, importLinks } from './libraries/linkage.ts';
import type { Library } from './libraries/table.ts';
import type { Linker } from './world.ts';

/** What a module that is compiled ahead of time imports and exports. */
export class ProgramLinker implements Linker {
  /** Those that have source, in the order that they were completed. */
  readonly libraries: Library[] = [];
  /** What other Scheme modules import from this one. */
  readonly links: Module['exports'] = new Map();
  /** The modules that this one loads, in order. */
  readonly dependencies = new Set<string>();
  readonly javaScriptImports = new Map<string, Span>();
  private readonly setters = new Map<Variable, Variable>();
  private readonly foreignVariables = new Set<Variable | undefined>();

  /** If it `isSeparate`, the libraries of other files are imported from their own modules. */
  constructor(
    private readonly file: SourceFile,
    private readonly isSeparate: boolean,
  ) {}

  /** False for a variable that another module keeps to itself. */
  canReach(variable: Variable): boolean {
    return variable.imported !== undefined || !this.foreignVariables.has(variable);
  }

  setterOf(variable: Variable): Variable | undefined {
    return this.setters.get(variable);
  }

  private isForeign({ file }: Library): boolean {
    return this.isSeparate && file!.name !== this.file.name;
  }

  private specifierOf(path: string): string {
    return relativePath(directoryOf(this.file.name), path);
  }

  link(library: Library, items: Item[]): Item[] {
    this.libraries.push(library);
    if (!this.isSeparate) return items;
    if (!this.isForeign(library)) return [...items, ...exportLinks(library, items, this.links)];
    const from = this.specifierOf(library.file!.name) + IMPLEMENTATION_QUERY;
    this.dependencies.add(from);
    for (const [variable, setter] of importLinks(library, items, from)) {
      this.setters.set(variable, setter);
    }
    for (const { variable } of items) this.foreignVariables.add(variable);
    return [];
  }

  javaScriptModule(expander: Expander, specifier: string, source: Syntax): JavaScriptModule {
    const { definitions, faults, world } = expander;
    const span = faults.spanOf(source);
    const from = /^\.\.?\//.test(specifier)
      ? this.specifierOf(joinPath(directoryOf(span.file.name), specifier))
      : specifier;
    expander.builtins.noteReach('javascript');
    const isForeign = world.libraries.loading.some((library) => this.isForeign(library));
    if (!isForeign) {
      this.dependencies.add(from);
      this.javaScriptImports.set(from, span);
    } else if (!definitions.preamble.some(({ value }) => value === endTurn)) {
      // JavaScript modules may have run since the library that holds the cells did.
      definitions.preamble.push({ value: endTurn });
    }
    return (exported, name) => {
      const source = Object.assign(build.imported(exported, from, name), { type: T.ANY });
      const holder = definitions.declare(name, () => importedCell(source), !isForeign);
      if (isForeign) this.foreignVariables.add(holder);
      definitions.javaScriptVariables.add(source);
      return { source, holder };
    };
  }
}
