import { compileSource } from '../compiler/compile.ts';
import { withDeepStack } from '../plugin/deep-stack.ts';
import { readIfPresent } from '../plugin/files.ts';
import { writeStandardStream } from '../runtime/index.ts';
import { inputOf, type Flags } from './options.ts';
import { failOnErrors, report } from './reporting.ts';

export function check(files: string[], flags: Flags & { syntax?: boolean; json?: boolean }): void {
  const stopAfter = flags.syntax ? 'syntax' : 'names';
  const diagnostics = files.flatMap((file) => {
    const { contents, options } = inputOf(file, flags);
    const own = {
      readFile: readIfPresent,
      stopAfter,
      unknownNames: 'refuse',
      describesExports: false,
    } as const;
    return withDeepStack(() => compileSource(contents, { ...options, ...own })).diagnostics;
  });
  if (!flags.json) return report(diagnostics);
  writeStandardStream(1, `${JSON.stringify(diagnostics, null, 2)}\n`);
  failOnErrors(diagnostics);
}
