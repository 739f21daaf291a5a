/** What generated code imports from this package. */
import { parse, type ImportDeclaration } from 'acorn';
import type { Target } from '../compiler/options.ts';
import { internalModule } from './modules.ts';

export const INTERNAL_PREFIX = 'cellc/internal/';

/** A module under `cellc/internal/` and one of its exports, or `*` for all: `runtime:Pair`. */
export type Need = string;

/** Generated code starts with its imports, one to a line. */
export function needsOf(code: string, target: Target): Need[] {
  const header = /^(?:import .*\n)*/.exec(code)![0];
  const { body } = parse(header, { ecmaVersion: 'latest', sourceType: 'module' });
  return (body as ImportDeclaration[]).flatMap(({ source, specifiers }) => {
    const from = source.value as string;
    if (!internalModule(from, target)) return [];
    return specifiers.map((each) => {
      const name = 'imported' in each ? header.slice(each.imported.start, each.imported.end) : '*';
      return `${from.slice(INTERNAL_PREFIX.length)}:${name}`;
    });
  });
}
