/** What the build needs of cellc's own source, before there is a standard library. */
export { precompile } from '../compiler/scheme/precompilation.ts';
export { linkableText } from '../runtime/host/linkable.ts';
