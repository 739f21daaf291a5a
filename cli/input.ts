/** A source file, and the options to compile it with. */
import type { CompileOptions, InternalOptions } from '../compiler/options.ts';
import type { Contents } from '../compiler/source/decoding.ts';
import { LANGUAGE_FILES, languageOf, type SourceLanguage } from '../compiler/source/languages.ts';
import type { Limits } from '../compiler/source/limits.ts';
import { readSourceFile } from '../plugin/files.ts';
import { BuildError, reasonOf } from '../plugin/problems.ts';

/** What commander makes of the options that every command has. */
export interface Flags {
  lang?: SourceLanguage | 'lamblisp';
  I?: string[];
  D?: string[];
  O?: string;
  e?: string;
  g?: boolean;
  t?: boolean;
  limit?: Partial<Limits>;
  fuel?: number;
}

export interface Input {
  contents: Contents;
  /** The same, if it came from standard input. */
  piped: Uint8Array | undefined;
  options: CompileOptions & InternalOptions & { filename: string };
}

function contentsOf(file: string, options: CompileOptions): Uint8Array {
  try {
    return readSourceFile(file === '-' ? 0 : file, options);
  } catch (error) {
    throw new BuildError(`cannot read ${file}: ${reasonOf(error)}`);
  }
}

/** LambLisp is a dialect of Scheme. */
const languageNamedBy = ({ lang }: Flags): SourceLanguage | undefined =>
  lang === 'lamblisp' ? 'scheme' : lang;

/** What `-I` gives, and then what the environment does for the languages of these files. */
export function searchPathOf(files: string[], flags: Flags): string[] {
  const languages = new Set(files.map((file) => languageNamedBy(flags) ?? languageOf(file)));
  const fromEnvironment = [...languages].flatMap((language) => {
    const { pathVariable } = LANGUAGE_FILES[language];
    return (pathVariable && process.env[pathVariable]?.split(':').filter(Boolean)) || [];
  });
  return [...(flags.I ?? []), ...fromEnvironment];
}

export function compileOptions(files: string[], flags: Flags): CompileOptions & InternalOptions {
  const { D: features, limit: limits, fuel, g: debug } = flags;
  return {
    language: languageNamedBy(flags),
    ...(flags.lang === 'lamblisp' && { lang: flags.lang }),
    searchPath: searchPathOf(files, flags),
    features,
    limits,
    fuel,
    debug,
    callsMain: !flags.t,
    optimize: flags.O !== '0',
  };
}

/** `file` is `-` for standard input, and is ignored if there is code after `-e`. */
export function inputOf(file: string, flags: Flags): Input {
  const filename =
    flags.e !== undefined ? '<command line>' : file === '-' ? '<standard input>' : file;
  const options = { ...compileOptions([filename], flags), filename };
  if (flags.e !== undefined) return { contents: flags.e, piped: undefined, options };
  const contents = contentsOf(file, options);
  return { contents, piped: file === '-' ? contents : undefined, options };
}
