/** The built-in libraries of S-Lang, loaded when a script asks for one, over the command's own runtime. */
import { linkLibrary } from '../embed/slang/linkables.ts';
import type { Bundles } from './bundles.ts';

export function libraryCodeIn(bundles: Bundles): (name: string) => object {
  return (name) => linkLibrary(name, (each) => bundles.linkable(`libraries/${each}.js`))!;
}
