/** The built-in libraries of S-Lang, loaded when a script asks for one, over the command's own runtime. */
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { SLANG_RUNTIME_SPECIFIER } from '../compiler/options.ts';
import * as runtime from '../runtime/slang/index.ts';

/** What `build/libraries.mjs` makes of a module. */
type Linkable = (link: (specifier: string) => object) => object;

const loaded = new Map<string, object>();

export function libraryCode(name: string): object {
  if (!loaded.has(name)) {
    const linkable = createRequire(__filename)(`./libraries/${name}.cjs`) as Linkable;
    const link = (specifier: string): object =>
      specifier === SLANG_RUNTIME_SPECIFIER ? runtime : libraryCode(basename(specifier, '.js'));
    loaded.set(name, linkable(link));
  }
  return loaded.get(name)!;
}
