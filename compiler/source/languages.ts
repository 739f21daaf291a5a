export type SourceLanguage = 'scheme' | 'slang';

/** The extensions, in any case, of the source files that compile to modules. */
export const SOURCE_EXTENSION = /\.(scm|sld|ss|sls|sl)$/i;

export function languageOf(filename: string): SourceLanguage {
  return /\.sl$/i.test(filename) ? 'slang' : 'scheme';
}
