/**
 * What a program that has the compiler with it may go on to load. The analysis sees only some of that, so the text is
 * searched for more, even inside the strings that are for `eval`. A match that is no load does no harm.
 */
import type { Span } from '../../source/file.ts';
import { libraryNamed, withRequirements } from '../libraries/index.ts';
import { LoadPath } from './load-path.ts';
import type { Program } from './program.ts';
import { filesNamed, javaScriptSpecifier, moduleSpecifier } from './search.ts';

/** A call whose arguments start with one or two plain strings. */
const LOADING = /\b(evalfile|require|autoload|import)\s*\(\s*"([^"\\]+)"(?:\s*,\s*"([^"\\]+)")?/g;

/** The same kind of call, perhaps inside a string. */
const LOADING_LIBRARY =
  /\b(?:evalfile|require|import|autoload\s*\([^,()]*(?=,))\s*[(,]\s*\\?["`]([\w.]+)\\?["`]/g;

function isInComment({ file: { text }, start }: Span): boolean {
  return text.slice(text.lastIndexOf('\n', start) + 1, start).includes('%');
}

/** Adds to the program's imports. */
export function gatherImports(program: Program): void {
  const { file: main, options, files, modules, moduleNames, libraries } = program;
  const loadPath = new LoadPath(main, options);
  const unread = new Set([main, ...files.values()]);
  for (const file of unread) {
    const search = loadPath.searchFrom(file);
    for (const { 0: whole, 1: loader, 2: first, 3: second, index } of file.text.matchAll(LOADING)) {
      const span = { file, start: index, end: index + whole.length };
      const name = loader === 'autoload' ? second : first;
      if (loader === 'import') {
        const specifier =
          !libraryNamed(name) && !isInComment(span) && moduleSpecifier(name, search);
        if (specifier && !modules.has(specifier)) modules.set(specifier, span);
        if (specifier && !javaScriptSpecifier(name)) moduleNames.set(name, specifier);
      } else if (name && !files.has(name)) {
        const [found] = filesNamed(name, search);
        if (found) unread.add(files.set(name, found).get(name)!);
      }
    }
    for (const { 1: name, index } of file.text.matchAll(LOADING_LIBRARY)) {
      const library = libraryNamed(name);
      for (const each of library ? withRequirements(library) : []) {
        if (!libraries.has(each)) libraries.set(each, { file, start: index, end: index });
      }
    }
  }
}
