/** The Rollup plugins that make a bundle ES5, and small. Each loads its library only if it is used. */
import type { Options } from '@swc/core';
import type { Plugin } from 'rollup';
import settings from './es5.json' with { type: 'json' };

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

export function minifier(isEs5: boolean): Plugin {
  return {
    name: 'minify',
    async renderChunk(source, _chunk, { format }) {
      const { minify } = await import('terser');
      const { code, map } = await minify(source, {
        ecma: isEs5 ? 5 : 2020,
        module: format === 'es',
        toplevel: format === 'cjs',
        sourceMap: true,
        // A resume function that was moved to its one use would be made anew at every unwinding.
        compress: { passes: 2, reduce_funcs: false, sequences: !isEs5 },
        // Small engines report only a line, so each statement keeps one of its own.
        format: { comments: false, semicolons: !isEs5, ascii_only: true },
      });
      return { code: code!, map: map as string };
    },
  };
}
