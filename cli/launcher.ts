/** The `cellc` executable. It has only what every command needs, since V8 compiles this file at each start. */
import build from '#build';
import { languageOf, SOURCE_EXTENSION, type SourceLanguage } from '../compiler/source/languages.ts';
import { Bundles } from './bundles.ts';
import { CacheFolder } from './cache/folder.ts';
import { cacheDirectories } from './cache/location.ts';
import { nodeFlags, nodeIdentity } from './cache/node-identity.ts';
import type { Language } from './language.ts';

/** What the bundles are handed. */
export interface Launcher {
  bundles: Bundles;
  cache: CacheFolder | undefined;
  /** Code from V8's cache cannot use `import()` itself. */
  load(specifier: string): Promise<unknown>;
  languageNamed(name: SourceLanguage): Language;
}

/** The file and its arguments, if the command is `run` with no option, and so needs no parser. */
function plainRunIn(words: string[]): string[] | undefined {
  const isOption = (word: string): boolean => word.startsWith('-');
  if (words[0] === 'run') {
    return words.length > 1 && !isOption(words[1]) ? words.slice(1) : undefined;
  }
  return SOURCE_EXTENSION.test(words[0] ?? '') && !words.some(isOption) ? words : undefined;
}

const words = process.argv.slice(2);
const node = nodeIdentity();
const [directory] = cacheDirectories();
const cache = directory
  ? new CacheFolder(directory, [build, node, nodeFlags()].join('\n'))
  : undefined;
// The parser of options is itself a bundle. If the word is the program's own, only time is lost.
const bundles = new Bundles(node, words.includes('--no-cache') ? undefined : cache);
const launcher: Launcher = {
  bundles,
  cache,
  load: (specifier) => import(specifier),
  languageNamed: (name) => bundles.open<{ language: Language }>(`command-${name}`).language,
};

const [file, ...parameters] = plainRunIn(words) ?? [];
if (file === undefined) void bundles.open<typeof import('./main.ts')>('command').main(launcher);
else void launcher.languageNamed(languageOf(file)).runFile(file, parameters, launcher);
