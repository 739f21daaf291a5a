import type { Library } from './library.ts';

export const varmm: Library = {
  declarations: {
    readfile: 'readFile(qualifiers, string, any?, int?): struct',
    readascii: 'readAscii(qualifiers, string, any?, int?): struct',
    readrdb: 'readRdb(qualifiers, string, any?, int?): struct',
    readbintab: 'readBinaryTable(qualifiers, string, any?, int?): struct',
    readimage: 'readImage(qualifiers, string): struct',
    readpha: 'readPha(qualifiers, string): struct',
    readarf: 'readArf(qualifiers, string): struct',
    readrmf: 'readRmf(qualifiers, string): struct',
    writeascii: 'writeAscii(qualifiers, ...any): int',
    writefits: 'writeFits(qualifiers, ...any): int',
    print: 'print(any): void',
    printarr: 'printArray(array, int?): void',
    varmm: 'variable getSettings(): struct',
    set_state: 'setState(string, struct): void',
    set_state_defaults: 'setStateDefaults(string): void',
    dup_struct: 'duplicateStruct(struct, any?): struct',
    is_struct_defined: 'isDefinedStruct(any): flag',
    fits_bitpix: 'fitsBitpix(any?): stack',
    clearstack: 'clearStack(): stack',
    username: 'userName(): string?',
    __exit: 'exitNow(int?): void',
    apropos: { unsupported: 'it is for a prompt; _apropos gives the names that match a pattern' },
  },
  optionalResults: ['writeascii', 'writefits'],
};
