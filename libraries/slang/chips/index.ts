/**
 * ChIPS, the plotting package of CIAO 3. Its functions and `commands/` change a figure, `drawing/`
 * makes that a scene of paths and text, and `formats/` writes the scene out.
 */
export { evaluate } from './commands/index.ts';
export * from './functions.ts';
export * from './state-objects.ts';
