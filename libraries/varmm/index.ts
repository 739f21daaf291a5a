/** Varmm: tables and images, in text and FITS files. */
export { print, printArray, writeAscii } from './printing.ts';
export { readAscii } from './reading.ts';
