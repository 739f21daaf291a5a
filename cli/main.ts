import { setFlagsFromString } from 'node:v8';
import { Command } from 'commander';
import version from '#version';
import { check } from './check.ts';
import { inputOf, UsageError, withCommonOptions, type Flags } from './options.ts';
import { report } from './reporting.ts';
import { run } from './run.ts';

/** In KB. The compiler recurses on nesting, and V8's default is too little for the deepest allowed. */
const STACK_SIZE = 3900;

const program = new Command('cellc')
  .description('Compiles Scheme to JavaScript.')
  .version(version)
  .enablePositionalOptions()
  .showHelpAfterError('(add --help for usage)');

withCommonOptions(program.command('run', { isDefault: true }))
  .description('compile a program and run it')
  .argument('[file]', 'the program, or - for standard input')
  .argument('[args...]', "the program's own arguments")
  .option('-e <code>', 'run this code instead of a file')
  .passThroughOptions()
  .action((file: string | undefined, parameters: string[], flags: Flags) => {
    if (flags.e !== undefined)
      return run(inputOf('', flags), file === undefined ? [] : [file, ...parameters]);
    return file === undefined
      ? program.help({ error: true })
      : run(inputOf(file, flags), parameters);
  });

withCommonOptions(program.command('build'))
  .description('compile to a self-contained bundle and its source map')
  .argument('<file>')
  .requiredOption('-o, --output <file>', 'where to write the bundle')
  .option('--target <target>')
  .action(async (file: string, flags: Flags & { output: string }) => {
    const { link } = await import('../plugin/linker.ts');
    const { contents, options } = inputOf(file, flags);
    report(await link(contents, { ...options, output: flags.output }));
  });

withCommonOptions(program.command('check'))
  .description('report errors and warnings, and write nothing')
  .argument('<files...>')
  .option('--syntax', 'stop before names are resolved')
  .option('--json', 'print the diagnostics as JSON, on standard output')
  .action(check);

setFlagsFromString(`--stack-size=${STACK_SIZE}`);
program.parseAsync().catch((error: NodeJS.ErrnoException) => {
  if (!(error instanceof UsageError) && !error.syscall) throw error;
  process.stderr.write(`cellc: ${error.message}\n`);
  process.exitCode = 1;
});
