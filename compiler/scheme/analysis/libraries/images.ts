/**
 * An image is what importers need of a library that is already compiled. The standard library's
 * are made when cellc is built; a program that uses `eval` carries those of its own libraries.
 */
import type { Resource } from '../../primitives/declaration.ts';
import { syntaxText } from '../../syntax/datum.ts';
import type { Identifier, List } from '../../syntax/objects.ts';
import { readLibraryText } from '../../syntax/reader.ts';
import type { Binding, Environment, Macro } from '../bindings.ts';
import type { Expander } from '../expander.ts';
import { macroDefinedBy } from '../forms/macros.ts';
import { importInto } from './definition.ts';
import type { NameReader, NameWriter } from './image-names.ts';
import type { Library } from './table.ts';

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
}

export interface StandardEntry {
  exported: string;
  /** The text of its value, if it is integrable. */
  source?: string;
  isData?: boolean;
  /** What the primitives that it may call reach. */
  reaches?: Resource[];
}

export type StandardLibrary = LibraryImage<StandardEntry>[];

/**
 * `entryFor` describes a variable, or gives undefined to leave it out. Without `names`, the
 * definitions whose names a macro introduced are left out too.
 */
export function imageOf<Entry>(
  { name, topLevel, importSets, internalNames }: Omit<Library, 'exports'>,
  entryFor: (name: string, binding: Binding) => Entry | undefined,
  names?: NameWriter,
): LibraryImage<Entry> {
  const macros: [string, string][] = [];
  const variables: [string, Entry][] = [];
  for (const [own, binding] of topLevel.entries()) {
    if (own.scopes.isIntroduced && !names) continue;
    const written = names?.nameFor(own, topLevel) ?? own.name;
    const entry = binding.kind === 'macro' ? undefined : entryFor(own.name, binding);
    if (entry !== undefined) variables.push([written, entry]);
    const definition = binding.kind === 'macro' && binding.definition;
    if (definition) {
      macros.push([written, syntaxText(names?.written(definition, topLevel) ?? definition)]);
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
  };
}

/** A macro that is compiled from its text when it is first used. */
function lazyMacro(text: string, home: Environment, names: NameReader | undefined): Macro {
  let compiled: Macro | undefined;
  const definition = (): List => {
    const [form] = readLibraryText(text);
    return (names?.restored(form, home) ?? home.adopt(form)) as List;
  };
  return {
    kind: 'macro',
    transform: (use) =>
      (compiled ??= macroDefinedBy(use.expander, definition(), home).macro).transform(use),
  };
}

export function libraryFromImage<Entry>(
  expander: Expander,
  image: LibraryImage<Entry>,
  topLevel: Environment,
  bindingFor: (name: string, entry: Entry) => Binding,
  names?: NameReader,
): Library {
  const importSets = readLibraryText(image.imports);
  importInto(expander, importSets, topLevel);
  const identifierFor = (text: string): Identifier =>
    names?.identifierFor(text, topLevel) ?? topLevel.identifier(text);
  for (const text of Object.keys(image.macros)) {
    topLevel.bind(identifierFor(text), lazyMacro(image.macros[text], topLevel, names));
  }
  for (const text of Object.keys(image.variables)) {
    const name = identifierFor(text);
    topLevel.bind(name, bindingFor(name.name, image.variables[text]));
  }
  const internalNames = new Map<string, string>();
  const exports = new Map<string, Binding>();
  for (const pair of image.exports) {
    const inside = pair[1] ?? pair[0];
    const binding = topLevel.lookUp(inside);
    if (!binding) throw new Error(`the image of ${image.name} lacks ${inside}`);
    internalNames.set(pair[0], inside);
    exports.set(pair[0], binding);
  }
  return { name: image.name, topLevel, importSets, internalNames, exports };
}
