import { InvalidArgumentError, Option, type Command } from 'commander';
import type { CompileOptions, InternalOptions } from '../compiler/options.ts';
import type { Contents } from '../compiler/source/decoding.ts';
import { languageOf, type SourceLanguage } from '../compiler/source/languages.ts';
import { DEFAULT_LIMITS, limitOption, type Limits } from '../compiler/source/limits.ts';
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

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function parseLimit(setting: string, earlier: Partial<Limits> = {}): Partial<Limits> {
  const [, option, digits] = /^([a-z-]+)=(\d+)$/.exec(setting) ?? [];
  const names = Object.keys(DEFAULT_LIMITS);
  const name = names.find((each) => limitOption(each) === option);
  if (name) return { ...earlier, [name]: Number(digits) };
  throw new InvalidArgumentError(
    `Write NAME=NUMBER, where NAME is one of ${names.map(limitOption).join(', ')}.`,
  );
}

export function withSourceOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--lang <language>', 'the source language, whatever the extension').choices([
        'scheme',
        'lamblisp',
        'slang',
        'boron',
      ]),
    )
    .option('-I <dir>', 'also look here for libraries and included files', collect)
    .option('-D <name>', 'add a feature for cond-expand, or a symbol for #ifdef', collect);
}

export function withCommonOptions(command: Command): Command {
  return withSourceOptions(command)
    .option('-g', 'S-Lang: keep what the debugger needs, and show variables in tracebacks')
    .option('-t', 'S-Lang: do not call slsh_main')
    .addOption(new Option('-O <level>', '-O0 turns the optimiser off').choices(['0', '1']))
    .option('--limit <name=n>', 'raise or lower a limit', parseLimit)
    .addOption(new Option('--fuel <slots>').argParser(Number).hideHelp());
}

function contentsOf(file: string, options: CompileOptions): Uint8Array {
  try {
    return readSourceFile(file === '-' ? 0 : file, options);
  } catch (error) {
    throw new BuildError(`cannot read ${file}: ${reasonOf(error)}`);
  }
}

export function searchPathOf(given: string[] = [], isSLang: boolean): string[] {
  const loadPath = isSLang ? process.env.SLSH_PATH?.split(':').filter(Boolean) : undefined;
  return [...given, ...(loadPath ?? [])];
}

export function compileOptions(files: string[], flags: Flags): CompileOptions & InternalOptions {
  const { D: features, limit: limits, fuel, g: debug } = flags;
  const isSLang = files.some((file) => (flags.lang ?? languageOf(file)) === 'slang');
  return {
    ...(flags.lang === 'lamblisp'
      ? { language: 'scheme', lang: flags.lang }
      : { language: flags.lang }),
    searchPath: searchPathOf(flags.I, isSLang),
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
