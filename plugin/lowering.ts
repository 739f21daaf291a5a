/** The Rollup plugins that make a bundle ES5, and small. Each loads its library only if it is used. */
import type { Options } from '@swc/core';
import type { Plugin } from 'rollup';
import type { MinifyOptions } from 'terser';
import settings from './es5.json' with { type: 'json' };

/** A second pass saves a little, and takes seconds on a bundle that has the compiler in it. */
const SMALL = 200_000;

/** Small engines report only a line, so each statement keeps one of its own. */
const STATEMENTS_APART = {
  sequences: false,
  conditionals: false,
  if_return: false,
  join_vars: false,
  directives: false,
};

/**
 * Lowers each module that `isModern` accepts. The settings, which the runtime is built with too, are
 * loose: the result needs no Symbol, and `instanceof` and `typeof` stay what they are.
 */
export function es5(isModern: (id: string) => boolean): Plugin {
  return {
    name: 'es5',
    async transform(code, id) {
      if (!isModern(id)) return null;
      const { transform } = await import('@swc/core');
      return transform(code, { ...(settings as Options), sourceMaps: true });
    },
  };
}

export function minifierOptions(source: string, format: string, isEs5: boolean): MinifyOptions {
  return {
    ecma: isEs5 ? 5 : 2020,
    module: format === 'es',
    toplevel: format === 'cjs',
    sourceMap: true,
    // Inlining would give a call in the program the position of the runtime function, and would
    // make a resume function anew at every unwinding.
    compress: {
      passes: source.length < SMALL ? 2 : 1,
      inline: false,
      reduce_funcs: false,
      ...(isEs5 && STATEMENTS_APART),
    },
    // Like IE 8, MicroQuickJS wants the name in each `catch` to be new to its function.
    ie8: isEs5,
    format: { comments: false, beautify: isEs5, indent_level: 0, ascii_only: true },
  };
}

/**
 * Terser drops the braces of `label: { try … }`, and Duktape miscompiles a `break` to the label of a `try`. Each statement
 * has a line of its own, so what ends a line is never part of a string.
 */
const withoutLabelledTry = (code: string): string =>
  code.replace(/: try \{$/gm, ': if (0); else try {');

/** For each chunk, by its file's name: the text that was last minified, and the result. */
export type Minified = Map<string, { source: string; code: string; map: string }>;

export function minifier(isEs5: boolean, minified: Minified = new Map()): Plugin {
  return {
    name: 'minify',
    async renderChunk(source, { fileName }, { format }) {
      if (minified.get(fileName)?.source !== source) {
        const { minify } = await import('terser');
        const { code, map } = await minify(source, minifierOptions(source, format, isEs5));
        const safe = isEs5 ? withoutLabelledTry(code!) : code!;
        minified.set(fileName, { source, code: safe, map: map as string });
      }
      const { code, map } = minified.get(fileName)!;
      return { code, map };
    },
  };
}
