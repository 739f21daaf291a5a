export type SourceLanguage = 'scheme' | 'slang' | 'boron';

/** The extensions, in any case, of the source files that compile to modules. */
export const SOURCE_EXTENSION = /\.(scm|sld|ss|sls|sl|b)$/i;

export function languageOf(filename: string): SourceLanguage {
  return /\.sl$/i.test(filename) ? 'slang' : /\.b$/i.test(filename) ? 'boron' : 'scheme';
}
