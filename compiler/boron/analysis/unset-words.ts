/** Words that nothing in the program can set. */
import { closestSpelling } from '../../source/spelling.ts';
import type { DiagnosticSink } from '../../source/sink.ts';
import { allBuiltins } from '../builtins.ts';
import { wordAt, type Site } from '../syntax/blocks.ts';
import type { Program } from './program.ts';
import type { Routine } from './routines.ts';
import { ARGUMENTS } from './variables.ts';

const orderOf = ({ block, index }: Site): number => block.orderOf(index);

/** Each is reported once, where it is first written. */
export function reportUnsetWords(
  { sources, loose, options }: Program,
  routines: readonly Routine[],
  diagnostics: DiagnosticSink,
): void {
  const excused = new Set([ARGUMENTS, ...routines.flatMap(({ findings }) => findings.expected)]);
  // Text that could not be read may have had a definition in it.
  const damaged = sources.files.flatMap(({ source }) => source.damaged).join(' ');
  for (const name of damaged.toLowerCase().split(/[\s:'"{}()[\]]+/)) excused.add(name);

  const sites = routines.flatMap(({ findings }) => findings.unassigned);
  for (const site of sites.sort((a, b) => orderOf(a) - orderOf(b))) {
    const { key, name } = wordAt(site).atom;
    if (excused.has(key) || sources.firstAssignments.has(key) || loose.has(key)) continue;
    excused.add(key);
    const closest = closestSpelling(key, [
      ...allBuiltins().keys(),
      ...sources.firstAssignments.keys(),
    ]);
    const report = options.unknownNames === 'refuse' ? 'error' : 'warn';
    const span = site.block.spanOf(site.index);
    const hint = closest && `did you mean ${closest}?`;
    diagnostics[report]('unknown-name', `Unset word '${name}`, span, hint);
  }
}
