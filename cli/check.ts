import { compileSource } from '../compiler/compile.ts';
import { readIfPresent } from '../plugin/files.ts';
import { writeStandardStream } from '../runtime/index.ts';
import { restartIfStackTooSmall } from './deep-stack.ts';
import { inputOf, type Flags } from './options.ts';
import { failOnErrors, report } from './reporting.ts';

export function check(files: string[], flags: Flags & { syntax?: boolean; json?: boolean }): void {
  const stopAfter = flags.syntax ? 'syntax' : 'names';
  const inputs = files.map((file) => inputOf(file, flags));
  const diagnostics = inputs.flatMap(({ contents, options }) => {
    const own = {
      readFile: readIfPresent,
      stopAfter,
      unknownNames: 'refuse',
      describesExports: false,
    } as const;
    return compileSource(contents, { ...options, ...own }).diagnostics;
  });
  restartIfStackTooSmall(diagnostics, inputs.find(({ piped }) => piped)?.piped);
  if (!flags.json) return report(diagnostics);
  writeStandardStream(1, `${JSON.stringify(diagnostics, null, 2)}\n`);
  failOnErrors(diagnostics);
}
