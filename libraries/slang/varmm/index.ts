/** Varmm: tables and images, in text and FITS files. */
export * from './conveniences.ts';
export { writeFits } from './fits/writing.ts';
export { print, printArray, writeAscii } from './printing.ts';
export * from './reading.ts';
export { getSettings, setState, setStateDefaults } from './settings.ts';
