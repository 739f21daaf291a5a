/** Every built-in library, under the name that a script asks for. The build reads this list too. */
export { base64 } from './base64.ts';
export { chips } from './chips.ts';
export { varmm } from './varmm.ts';
