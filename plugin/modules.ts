/** Source files as JavaScript modules: what the linker, the plugin and the loader have in common. */
import { normalize } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Compilation } from '../compiler/compile.ts';
import {
  BORON_RUNTIME_SPECIFIER,
  EVALUATOR_SPECIFIER,
  RUNTIME_SPECIFIER,
  SLANG_EVALUATOR_SPECIFIER,
  SLANG_LIBRARY_PREFIX,
  SLANG_RUNTIME_SPECIFIER,
  type CompileOptions,
  type InternalOptions,
} from '../compiler/options.ts';
import { IMPLEMENTATION_QUERY } from '../compiler/options.ts';
import type { Target } from '../compiler/options.ts';
import { SOURCE_EXTENSION } from '../compiler/source/languages.ts';
import { compileAfresh, type Compile } from './compilations.ts';
import { readSourceFile } from './files.ts';

/** The path in a module's id, which may have a query. */
export function pathOf(id: string): string {
  return id.replace(/\?[^/\\]*$/, '');
}

/** Tools add queries of their own, as in `shape.sld?import&scheme`. */
export function isImplementation(id: string): boolean {
  return id
    .slice(pathOf(id).length + 1)
    .split(/[&=]/)
    .includes(IMPLEMENTATION_QUERY.slice(1));
}

export function isSource(id: string): boolean {
  return SOURCE_EXTENSION.test(pathOf(id));
}

export const INTERNAL_SPECIFIERS = [
  RUNTIME_SPECIFIER,
  EVALUATOR_SPECIFIER,
  SLANG_RUNTIME_SPECIFIER,
  SLANG_EVALUATOR_SPECIFIER,
  BORON_RUNTIME_SPECIFIER,
];

export const ownFile = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Whether a module's id is a file of this package. */
export const isOwnFile = (id: string): boolean =>
  id.endsWith('.js') && normalize(id).startsWith(ownFile('./'));

/** Whether a file is part of the code of S-Lang's built-in libraries. */
export const isLibraryCode = (id: string): boolean => id.startsWith(ownFile('./libraries/'));

/** The file of this package that generated code means by a specifier, if it means one. */
export function internalModule(specifier: string, target: Target): string | undefined {
  if (specifier.startsWith(SLANG_LIBRARY_PREFIX)) {
    return ownFile(`./libraries/${specifier.slice(SLANG_LIBRARY_PREFIX.length)}.js`);
  }
  const path = {
    [RUNTIME_SPECIFIER]: `./runtime/${target}.js`,
    [EVALUATOR_SPECIFIER]: './evaluator.js',
    [SLANG_RUNTIME_SPECIFIER]: `./runtime/slang-${target}.js`,
    [SLANG_EVALUATOR_SPECIFIER]: './slang-evaluator.js',
    [BORON_RUNTIME_SPECIFIER]: `./runtime/boron-${target}.js`,
  }[specifier];
  return typeof path === 'string' ? ownFile(path) : undefined;
}

/** Compiles one file of a program whose libraries are modules of their own. */
export function compileModule(
  id: string,
  options: CompileOptions & InternalOptions,
  compile: Compile = compileAfresh,
): Compilation {
  const filename = pathOf(id);
  const own = {
    filename,
    separate: true,
    describesExports: !isImplementation(id),
  };
  return compile(readSourceFile(filename, options), { ...options, ...own });
}
