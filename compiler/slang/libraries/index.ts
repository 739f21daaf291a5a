/** Finding a built-in library, and declaring its names. */
import type { SourceFile } from '../../source/file.ts';
import type { Declarations } from '../intrinsics/declaration.ts';
import type { Intrinsic } from '../analysis/bindings.ts';
import type { Namespace, Namespaces } from '../analysis/scope.ts';
import type { Library } from './library.ts';
import * as registry from './registry.ts';

export const LIBRARIES: Readonly<Record<string, Library>> = registry;

/** The library that a script means by `csv` or `csv.sl`. */
export function libraryNamed(written: string): string | undefined {
  const name = written.replace(/\.sl$/, '');
  return Object.hasOwn(LIBRARIES, name) ? name : undefined;
}

/** A script `stats.sl` that has `require ("stats")` in it uses that library, and does not stand in for it. */
export function isClientOf(library: string, { text }: SourceFile): boolean {
  return new RegExp(`^[^%\\n]*\\brequire\\s*\\(\\s*"${library}(\\.sl)?"`, 'm').test(text);
}

/** A library and all that it requires, in the order that they are loaded. */
export function withRequirements(name: string): string[] {
  return [...new Set([...(LIBRARIES[name].requires ?? []).flatMap(withRequirements), name])];
}

/**
 * Declares a library's names, in place of whatever had them, unless the namespace has it already. `before` sees each
 * while the old one is still there.
 */
export function declareLibrary(
  library: string,
  home: Namespace,
  all: Namespaces,
  before?: (binding: Intrinsic, into: Namespace) => void,
): void {
  if (home.libraries.has(library)) return;
  home.libraries.add(library);
  const { declarations, namespaces = {}, shortForms } = LIBRARIES[library];
  const declare = (names: Declarations, into: Namespace): void => {
    for (const [name, declaration] of Object.entries(names)) {
      const shortForm = shortForms?.[name];
      const binding: Intrinsic = { kind: 'intrinsic', name, declaration, library, shortForm };
      before?.(binding, into);
      into.bindings.set(name, binding);
    }
  };
  declare(declarations, home);
  for (const [name, names] of Object.entries(namespaces)) declare(names, all.obtain(name));
}
