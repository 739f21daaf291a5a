/** The built-in libraries of S-Lang, loaded when a script asks for one, over the command's own runtime. */
import { createRequire } from 'node:module';
import { linkLibrary, type Linkable } from '../embed/slang/linkables.ts';

const twinOf = (name: string): Linkable => createRequire(__filename)(`./libraries/${name}.cjs`);

export const libraryCode = (name: string): object => linkLibrary(name, twinOf)!;
