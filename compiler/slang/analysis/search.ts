/** Where `evalfile` and its kin look for a file. */
import { byteStringOfText } from '../../../runtime/slang/values/byte-strings.ts';
import type { SourceFile } from '../../source/file.ts';
import { directoryOf, joinPath, relativePath } from '../../source/paths.ts';
import { isClientOf, libraryNamed } from '../libraries/index.ts';

/**
 * The paths to try, in order. A name that starts with `/`, `./` or `../` is a path, and any other is
 * looked for on the load path. `beside` is the directory of the file that asks, which is tried last.
 */
export function candidatePaths(name: string, loadPath: string[], beside?: string): string[] {
  const directories = /^\.{0,2}\//.test(name) ? [''] : [...loadPath];
  if (beside !== undefined) directories.push(beside);
  const names = /\.[^./]*$/.test(name) ? [name] : [`${name}.sl`, name];
  return [
    ...new Set(directories.flatMap((directory) => names.map((each) => joinPath(directory, each)))),
  ];
}

/** Gives what `__FILE__` is for a file. */
export function pathMaker(workingDirectory: string | undefined): (file: SourceFile) => string {
  return ({ name }) =>
    byteStringOfText(
      workingDirectory && !/^[<*]/.test(name) ? joinPath(workingDirectory, name) : name,
    );
}

export interface Search {
  loadPath: string[];
  /** The program's own file, and the one that asks. */
  main: SourceFile;
  asker: SourceFile;
  pathOf(file: SourceFile): string;
  read(path: string): SourceFile | undefined;
}

/** A directory that has this file is slsh's own library. */
const MARK_OF_SLSH = 'slshrl.sl';

/**
 * The files that a name may mean, in order. Two kinds do not hide a built-in library: slsh's own
 * version of it, which needs C modules, and one that is only beside a file loaded from elsewhere.
 */
export function* filesNamed(name: string, search: Search): Generator<SourceFile, undefined> {
  const { loadPath, main, asker, pathOf, read } = search;
  const isLibrary = libraryNamed(name) !== undefined;
  const directory = directoryOf(asker.name);
  const isFromElsewhere =
    directory !== '' && directoryOf(pathOf(asker)) !== directoryOf(pathOf(main));
  const beside = isLibrary && isFromElsewhere ? undefined : directory;
  for (const path of candidatePaths(name, loadPath, beside)) {
    const file = read(path);
    if (file && !(isLibrary && read(joinPath(directoryOf(path), MARK_OF_SLSH)))) yield file;
  }
}

/**
 * The file that a name means, or else the built-in library. A script `stats.sl` may require that library, so neither a
 * file that is being loaded nor one that asks for the library hides it.
 */
export function fileOrLibrary(
  name: string,
  candidates: Iterable<SourceFile>,
  loading: SourceFile[],
): SourceFile | string | undefined {
  const library = libraryNamed(name);
  for (const file of candidates) {
    if (!library) return file;
    if (!loading.some(({ text }) => text === file.text) && !isClientOf(library, file)) return file;
  }
  return library;
}

/** slsh has a file for each of these that imports it, so a script expects `require` to fail as that does. */
const ABSENT_MODULE = /^(fcntl|fork|onig|pcre|select|slsmg|socket|sysconf|termios|varray)(\.sl)?$/;

/** The message of the `ImportError` for a file that was not found, if it is one of those. */
export function absentModuleMessage(name: string): string | undefined {
  return ABSENT_MODULE.test(name)
    ? `Error linking to ${name}: cellc has no such module`
    : undefined;
}

export const missingModuleMessage = (name: string): string =>
  `Error linking to ${name}: cellc has no such module, and found no ${name}-module.js`;

/** `import` takes a JavaScript module by its extension, or by `node:` or `npm:` in front. */
export function javaScriptSpecifier(name: string): string | undefined {
  if (name.startsWith('npm:')) return name.slice('npm:'.length);
  return /^node:|\.[cm]?js$/.test(name) ? name : undefined;
}

/** A specifier that is written in one file, as the main file would write it. */
export function specifierFrom(main: string, specifier: string, writer: string): string {
  if (!specifier.startsWith('.') || directoryOf(main) === directoryOf(writer)) return specifier;
  return relativePath(directoryOf(main), joinPath(directoryOf(writer), specifier));
}

/**
 * What `import (name)` means, if it is JavaScript. A plain name is looked for as `NAME-module.js`, as
 * slsh would look for `NAME-module.so`.
 */
export function moduleSpecifier(name: string, search: Search): string | undefined {
  const { loadPath, main, asker, pathOf, read } = search;
  const written = javaScriptSpecifier(name);
  if (written) return specifierFrom(main.name, written, asker.name);
  const path = ['js', 'mjs', 'cjs']
    .flatMap((ending) =>
      candidatePaths(`${name}-module.${ending}`, loadPath, directoryOf(asker.name)),
    )
    .find((each) => read(each));
  return path && relativePath(directoryOf(pathOf(main)), pathOf({ name: path, text: '' }));
}
