import { readIfPresent } from '../plugin/files.ts';
import { writeStandardStream } from '../runtime/host/node.ts';
import type { Compiler } from './compiler.ts';
import { restartIfStackTooSmall } from './deep-stack.ts';
import { inputOf, type Flags, type Input } from './input.ts';
import { failOnErrors, report } from './reporting.ts';

export function check(
  files: string[],
  flags: Flags & { syntax?: boolean; json?: boolean },
  compilerFor: (input: Input) => Compiler,
): void {
  const stopAfter = flags.syntax ? 'syntax' : 'names';
  const inputs = files.map((file) => inputOf(file, flags));
  const diagnostics = inputs.flatMap((input) => {
    const own = {
      readFile: (path: string) => readIfPresent(path, input.options),
      stopAfter,
      unknownNames: 'refuse',
      describesExports: false,
    } as const;
    return compilerFor(input).compile(input.contents, { ...input.options, ...own }).diagnostics;
  });
  restartIfStackTooSmall(diagnostics, inputs.find(({ piped }) => piped)?.piped);
  if (!flags.json) return report(diagnostics);
  writeStandardStream(1, `${JSON.stringify(diagnostics, null, 2)}\n`);
  failOnErrors(diagnostics);
}
