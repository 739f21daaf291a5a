/** The part of each language's descriptor that is needed before the language is loaded. */

export type SourceLanguage = 'scheme' | 'slang' | 'boron';

interface LanguageFiles {
  /** Those of the source files that compile to modules, in any case. */
  extensions: string[];
  /** The environment variable that adds to the search path, if there is one. */
  pathVariable?: string;
}

export const LANGUAGE_FILES: Readonly<Record<SourceLanguage, LanguageFiles>> = {
  scheme: { extensions: ['scm', 'sld', 'ss', 'sls'] },
  slang: { extensions: ['sl'], pathVariable: 'SLSH_PATH' },
  boron: { extensions: ['b'] },
};

export const LANGUAGE_NAMES = Object.keys(LANGUAGE_FILES) as SourceLanguage[];

export const SOURCE_EXTENSION: RegExp = new RegExp(
  `\\.(${LANGUAGE_NAMES.flatMap((name) => LANGUAGE_FILES[name].extensions).join('|')})$`,
  'i',
);

/** A file with any other extension is Scheme. */
export function languageOf(filename: string): SourceLanguage {
  const extension = SOURCE_EXTENSION.exec(filename)?.[1].toLowerCase() ?? '';
  return (
    LANGUAGE_NAMES.find((name) => LANGUAGE_FILES[name].extensions.includes(extension)) ?? 'scheme'
  );
}
