import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Puts the licence of each package that is bundled in a comment at the top. */
export function licenses() {
  return {
    name: 'licenses',
    renderChunk(code, { moduleIds }) {
      const packages = new Set(
        moduleIds.flatMap(
          (id) => /^[^\0]*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? [],
        ),
      );
      const texts = [...packages].sort().map((directory) => {
        const file = readdirSync(directory).find((name) => /^licen[cs]e/i.test(name));
        return `${directory.split(/[\\/]/).pop()}\n\n${readFileSync(join(directory, file), 'utf8')}`;
      });
      // The launcher reads the command as Latin-1, which is quicker to decode and to keep.
      const ascii =
        texts.length > 0 ? `/*! This file includes:\n\n${texts.join('\n')}*/\n${code}` : code;
      return ascii.replace(
        /[^\0-\x7f]/g,
        (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
      );
    },
  };
}
