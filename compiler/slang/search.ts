/** Where `evalfile` and its kin look for a file. */
import { joinPath } from '../source/paths.ts';

/** The preprocessor symbols that slsh defines on Linux. */
export const SYMBOLS =
  `UNIX SLANG_DOUBLE_TYPE __SLASSOC__ __SLMATH__ __POSIX_DIR__ __POSIX_PROCESS__ __STDIO__
  __SLARRAY__ __POSIXIO__ __OSPATH__ __IMPORT__`.split(/\s+/);

/**
 * The paths to try, in order. A name that starts with `/`, `./` or `../` is a path, and any other is
 * looked for on the load path. `beside` is the directory of the file that asks, which is tried last.
 */
export function candidatePaths(name: string, loadPath: string[], beside: string): string[] {
  const directories = /^\.{0,2}\//.test(name) ? ['', beside] : [...loadPath, beside];
  const names = /\.[^./]*$/.test(name) ? [name] : [`${name}.sl`, name];
  return [
    ...new Set(directories.flatMap((directory) => names.map((each) => joinPath(directory, each)))),
  ];
}

/** `import` takes a JavaScript module by its extension, or by `node:` or `npm:` in front. */
export function javaScriptSpecifier(name: string): string | undefined {
  if (name.startsWith('npm:')) return name.slice('npm:'.length);
  return /^node:|\.[cm]?js$/.test(name) ? name : undefined;
}
