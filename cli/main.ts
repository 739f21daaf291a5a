import { Command, Option } from 'commander';
import version from '#version';
import { languageOf, type SourceLanguage } from '../compiler/source/languages.ts';
import type { BuildOptions } from '../plugin/build.ts';
import { writeStandardStream } from '../runtime/host/node.ts';
import { check } from './check.ts';
import type { Compiler } from './compiler.ts';
import { compileOptions, inputOf, searchPathOf, type Flags, type Input } from './input.ts';
import type { Launcher } from './launcher.ts';
import { parsePermission, withCommonOptions, withSourceOptions } from './options.ts';
import { reportProblem } from './reporting.ts';
import type { Permission } from './sandbox.ts';

type BuildFlags = Flags &
  Pick<BuildOptions, 'output' | 'target' | 'format' | 'minify' | 'bundle'> & { watch?: boolean };

type RunFlags = Flags & { sandbox?: boolean; allow?: Permission[]; cache: boolean };

const languageIn = ({ options }: Input): SourceLanguage =>
  options.language ?? languageOf(options.filename);

export function main(launcher: Launcher): Promise<unknown> {
  const { bundles, load } = launcher;
  const compilerFor = (input: Input): Compiler =>
    bundles.open<{ compiler: Compiler }>(`command-${languageIn(input)}-compiler`).compiler;
  const building = async (): Promise<typeof import('./building.ts')> =>
    (await load('./building.js')) as never;
  const repl = async (flags: Flags): Promise<void> => {
    const { lang = 'scheme', D } = flags;
    const { startRepl } = (await load('./embed/node/terminal.js')) as typeof import('./repl.ts');
    startRepl(lang, { searchPath: searchPathOf([''], flags), features: D }, version);
  };
  const program = new Command('cellc')
    .description('Compiles Scheme, S-Lang and Boron to JavaScript.')
    .configureOutput({
      writeOut: (text) => writeStandardStream(1, text),
      writeErr: (text) => writeStandardStream(2, text),
    })
    .version(version)
    .enablePositionalOptions()
    .showHelpAfterError('(add --help for usage)');

  withCommonOptions(program.command('run', { isDefault: true }))
    .description('compile a program and run it')
    .argument('[file]', 'the program, or - for standard input')
    .argument('[args...]', "the program's own arguments")
    .option('-e <code>', 'run this code instead of a file')
    .option('--sandbox', 'give it no files, processes, environment variables or JavaScript')
    .option('--allow <what>', 'in the sandbox: read=PATH, write=PATH, exec or env', parsePermission)
    .option('--no-cache', 'compile it afresh, and keep nothing')
    .passThroughOptions()
    .action((file: string | undefined, parameters: string[], flags: RunFlags, command: Command) => {
      const { e, sandbox, allow } = flags;
      if (allow && !sandbox) command.error('error: --allow needs --sandbox');
      if (file === undefined && e === undefined) {
        return process.argv[2] === 'run' || sandbox ? program.help({ error: true }) : repl(flags);
      }
      const input = inputOf(file ?? '', flags);
      const language = launcher.languageNamed(languageIn(input));
      if (sandbox) language.enterSandbox(allow ?? []);
      const isArgument = e !== undefined && file !== undefined;
      return language.run(input, isArgument ? [file, ...parameters] : parameters, {
        ...launcher,
        cache: flags.cache ? launcher.cache : undefined,
      });
    });

  withSourceOptions(program.command('repl'))
    .description('read, evaluate and print, in Scheme unless --lang names another')
    .action(repl);

  withCommonOptions(program.command('build'))
    .description('compile to a self-contained bundle, with its source map and declarations')
    .argument('<files...>')
    .requiredOption('-o, --output <path>', 'the file to write, or a directory for several')
    .addOption(
      new Option('--target <target>', 'where it is to run')
        .choices(['node', 'browser', 'es5'])
        .default('node'),
    )
    .addOption(
      new Option('--format <format>', 'the kind of module (default: "esm")').choices([
        'esm',
        'cjs',
        'iife',
      ]),
    )
    .option('--minify', 'make it small')
    .option('--no-bundle', 'write a module for each source file, over one shared runtime')
    .option('--watch', 'build again whenever an input changes')
    .action(async (input: string[], flags: BuildFlags) => {
      const { output, target, format, minify, bundle, watch } = flags;
      const options = {
        ...compileOptions(input, flags),
        input,
        output,
        target,
        format,
        minify,
        bundle,
      };
      await (await building())[watch ? 'watch' : 'build'](options);
    });

  withCommonOptions(program.command('check'))
    .description('report errors and warnings, and write nothing')
    .argument('<files...>')
    .option('--syntax', 'stop before names are resolved')
    .option('--json', 'print the diagnostics as JSON, on standard output')
    .action((files: string[], flags: Flags) => check(files, flags, compilerFor));

  program
    .command('trace')
    .description('turn a stack trace on standard input into source positions')
    .argument('<map>', "the bundle's source map")
    .action(async (map: string) => (await building()).trace(map));

  return program.parseAsync().catch(reportProblem);
}
