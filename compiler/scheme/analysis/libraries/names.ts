/** The names of libraries, and the files that they stand for. */
import { isProperList, spelling, type Syntax } from '../../syntax/objects.ts';
import type { Expander } from '../expander.ts';

const EXTENSIONS = ['.sld', '.sls', '.scm', '.ss'];

/** What a file without `import` sees. */
export const ALL_OF_R7RS =
  /* @__PURE__ */ 'base case-lambda char complex cxr eval file inexact lazy load process-context read repl time write r5rs'.replace(
    /\S+/g,
    '(scheme $&)',
  );

export interface LibraryName {
  /** As it is written: `(srfi 1)`. */
  name: string;
  /** The relative paths that may hold it, in order. */
  paths: string[];
}

export function libraryName({ faults }: Expander, syntax: Syntax): LibraryName {
  const hint = 'a library name is a list of identifiers and numbers, such as (srfi 1)';
  const malformed = (): never =>
    faults.refuse('bad-import', 'malformed library name', syntax, hint);
  if (!isProperList(syntax) || syntax.items.length === 0) return malformed();
  const parts = syntax.items.map((part) => {
    const isIndex = part.kind === 'literal' && typeof part.value === 'number' && part.value >= 0;
    return isIndex ? String(part.value) : (spelling(part) ?? malformed());
  });
  return {
    name: `(${parts.join(' ')})`,
    paths: EXTENSIONS.map((extension) => parts.join('/') + extension),
  };
}

export function libraryExists(expander: Expander, syntax: Syntax): boolean {
  const { name, paths } = libraryName(expander, syntax);
  const { libraries, files } = expander.world;
  return libraries.has(name) || !!files.find(paths, expander.faults.spanOf(syntax).file);
}
