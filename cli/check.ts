import { writeStandardStream } from '#host';
import { compileSource } from '../compiler/compile.ts';
import { readIfPresent } from '../plugin/files.ts';
import { inputOf, type Flags } from './options.ts';
import { failOnErrors, report } from './reporting.ts';

export function check(files: string[], flags: Flags & { syntax?: boolean; json?: boolean }): void {
  const stopAfter = flags.syntax ? 'syntax' : 'names';
  const diagnostics = files.flatMap((file) => {
    const { contents, options } = inputOf(file, flags);
    return compileSource(contents, {
      ...options,
      readFile: readIfPresent,
      stopAfter,
      unknownNames: 'refuse',
    }).diagnostics;
  });
  if (!flags.json) return report(diagnostics);
  writeStandardStream(1, `${JSON.stringify(diagnostics, null, 2)}\n`);
  failOnErrors(diagnostics);
}
