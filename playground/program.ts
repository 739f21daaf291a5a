/** What is edited, stored, shared and run. */

export const LANGUAGES = ['scheme', 'lamblisp', 'slang', 'boron'] as const;

export type LanguageName = (typeof LANGUAGES)[number];

export interface SourceText {
  name: string;
  text: string;
}

export interface Program {
  language: LanguageName;
  /** The first is run, and may load the others. */
  sources: SourceText[];
}

const EXTENSIONS: Record<LanguageName, RegExp> = {
  scheme: /\.(scm|sld|ss|sls)$/i,
  lamblisp: /\.(scm|sld|ss|sls)$/i,
  slang: /\.sl$/i,
  boron: /\.b$/i,
};

/** The language of a file, or undefined for data. Scheme and LambLisp share their extensions. */
export function languageOfFile(name: string, preferred?: LanguageName): LanguageName | undefined {
  return [preferred ?? [], LANGUAGES].flat().find((language) => EXTENSIONS[language].test(name));
}

/** For what comes from a link or from storage. */
export function isProgram(value: unknown): value is Program {
  const { language, sources } = (value ?? {}) as Program;
  return (
    LANGUAGES.includes(language) &&
    Array.isArray(sources) &&
    sources.length > 0 &&
    sources.every((each) => typeof each?.name === 'string' && typeof each.text === 'string') &&
    new Set(sources.map(({ name }) => name)).size === sources.length &&
    languageOfFile(sources[0].name, language) === language
  );
}

export function isSameProgram(a: Program, b: Program): boolean {
  return (
    a.language === b.language &&
    a.sources.length === b.sources.length &&
    a.sources.every(
      ({ name, text }, at) => name === b.sources[at].name && text === b.sources[at].text,
    )
  );
}
