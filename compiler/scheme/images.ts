/**
 * An image is what importers need of a library that is already compiled. The standard library's
 * are made when cellc is built; a program that uses `eval` carries those of its own libraries.
 */
import { syntaxText } from './datum.ts';
import type { Expander } from './expander.ts';
import { macroDefinedBy } from './forms/macros.ts';
import { AliasReader, type AliasEntry, type AliasWriter } from './image-aliases.ts';
import { importInto, resolveExports, type Library } from './libraries.ts';
import { readLibraryText } from './reading.ts';
import type { Binding, Macro, Scope } from './scope.ts';
import { nameOf, type List } from './syntax.ts';

export interface LibraryImage<Entry> {
  name: string;
  /** It is for programs to import, and is in the manual. */
  isPublic?: boolean;
  /** Import sets, as text. */
  imports: string;
  /** The name outside, and the name inside where that differs. */
  exports: [string, string?][];
  /** The text of each macro's definition. */
  macros: Record<string, string>;
  variables: Record<string, Entry>;
  /** The identifiers that macros introduced into the names and texts above. */
  aliases?: AliasEntry[];
}

export interface StandardEntry {
  exported: string;
  /** The text of its value, if it is integrable. */
  source?: string;
  isData?: boolean;
}

export type StandardLibrary = LibraryImage<StandardEntry>[];

/**
 * `entryFor` describes a variable, or gives undefined to leave it out. Without `aliases`, the
 * definitions whose names a macro introduced are left out too.
 */
export function imageOf<Entry>(
  { name, scope, importSets, internalNames }: Omit<Library, 'exports'>,
  entryFor: (name: string, binding: Binding) => Entry | undefined,
  aliases?: AliasWriter,
): LibraryImage<Entry> {
  const macros: [string, string][] = [];
  const variables: [string, Entry][] = [];
  for (const [key, binding] of scope.bindings) {
    if (typeof key !== 'string' && !aliases) continue;
    const written = aliases?.nameFor(key) ?? nameOf(key);
    const entry = binding.kind === 'macro' ? undefined : entryFor(nameOf(key), binding);
    if (entry !== undefined) variables.push([written, entry]);
    if (binding.kind === 'macro' && binding.definition) {
      macros.push([
        written,
        syntaxText(aliases?.written(binding.definition) ?? binding.definition),
      ]);
    }
  }
  return {
    name,
    imports: importSets.map(syntaxText).join(' '),
    exports: [...internalNames].map(([outside, inside]) =>
      outside === inside ? [outside] : [outside, inside],
    ),
    macros: Object.fromEntries(macros),
    variables: Object.fromEntries(variables),
    ...(aliases && { aliases: aliases.entries }),
  };
}

/** A macro that is compiled from its text when it is first used. */
function lazyMacro(text: string, scope: Scope, aliases: AliasReader): Macro {
  let compiled: Macro | undefined;
  return {
    kind: 'macro',
    transform(expander, form, useScope) {
      compiled ??= macroDefinedBy(
        expander,
        aliases.restored(readLibraryText(text)[0]) as List,
        scope,
      ).macro;
      return compiled.transform(expander, form, useScope);
    },
  };
}

export function libraryFromImage<Entry>(
  expander: Expander,
  image: LibraryImage<Entry>,
  scope: Scope,
  bindingFor: (name: string, entry: Entry) => Binding,
): Library {
  const importSets = readLibraryText(image.imports);
  importInto(expander, importSets, scope);
  const aliases = new AliasReader(image.aliases ?? [], (home) =>
    home === undefined ? scope : expander.world.library(expander, home)!.scope,
  );
  for (const [name, text] of Object.entries(image.macros)) {
    scope.bindings.set(aliases.keyFor(name), lazyMacro(text, scope, aliases));
  }
  for (const [name, entry] of Object.entries(image.variables)) {
    const key = aliases.keyFor(name);
    scope.bindings.set(key, bindingFor(nameOf(key), entry));
  }
  const internalNames = new Map(
    image.exports.map(([outside, inside = outside]) => [outside, inside]),
  );
  const library = { name: image.name, scope, importSets, internalNames, exports: new Map() };
  resolveExports(library, (missing) => {
    throw new Error(`the image of ${image.name} lacks ${missing}`);
  });
  return library;
}
