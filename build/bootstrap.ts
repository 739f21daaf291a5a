/** What the build needs of the compiler before there is a standard library. */
export { precompile } from '../compiler/scheme/precompilation.ts';
