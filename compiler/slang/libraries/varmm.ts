import type { Library } from './library.ts';

export const varmm: Library = {
  declarations: {
    readascii: 'readAscii(qualifiers, string, any?, int?): struct',
    writeascii: 'writeAscii(qualifiers, ...any): void',
    print: 'print(any): void',
    printarr: 'printArray(array, int?): void',
  },
};
