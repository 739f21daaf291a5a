/** The analysis of a program, as the descriptor has it. */
import type { Report } from '../../analysis.ts';
import type { ResolvedOptions } from '../../options.ts';
import type { SourceFile } from '../../source/file.ts';
import { LIBRARIES } from '../libraries/index.ts';
import { gatherImports } from './gathering.ts';
import { readProgram, type Program } from './program.ts';
import { pathMaker } from './search.ts';

function checkForEs5({ libraries, dynamism: { reason } }: Program, { diagnostics }: Report): void {
  if (reason) {
    const message = `${reason.what} needs the compiler at run time, which the es5 target lacks`;
    diagnostics.error('unsupported', message, reason.span);
  }
  for (const [name, span] of libraries) {
    if (LIBRARIES[name].runsOnEs5) continue;
    const message = `the library ${name} needs a newer engine than the es5 target has`;
    diagnostics.error('unsupported', message, span);
  }
}

export function analyzeProgram(
  file: SourceFile,
  options: ResolvedOptions,
  report: Report,
): Program {
  const { features, limits, isUtf8, target } = options;
  const program = readProgram(
    file,
    {
      loadPath: options.searchPath.slice(1),
      features,
      limits,
      isUtf8,
      callsMain: options.callsMain && !options.isImported,
      addsGuards: !options.stopAfter && !options.recordsSymbols && target !== 'es5',
      hasExports: options.describesExports,
      debugs: options.debug,
      runsUpToFault: options.unknownNames === 'allow' && target !== 'es5',
      readFile: (path) => (report.files.add(path), options.readFile(path)),
      pathOf: pathMaker(options.workingDirectory),
    },
    report,
  );
  if (target === 'es5') checkForEs5(program, report);
  else if (program.dynamism.reason) gatherImports(program);
  return program;
}
