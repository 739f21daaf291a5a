/**
 * The whole analysis. Where a call ends depends on what its word holds, so parsing and inference are one
 * walk. It starts from no facts, and goes round the routines that can be reached until none is learned.
 */
import type { Report } from '../../analysis.ts';
import type { ResolvedOptions } from '../../options.ts';
import type { SourceFile } from '../../source/file.ts';
import { BodyAnalyzer } from './bodies.ts';
import { listExports, reachExports, type Export } from './exports.ts';
import { loseFetchedFunctions } from './loosening.ts';
import { newProgram, type Program, type RunningScript } from './program.ts';
import { Routine } from './routines.ts';
import { recordSymbols } from './symbols.ts';
import { reportUnsetWords } from './unset-words.ts';
import { UseFinder } from './uses.ts';

export interface AnalyzedProgram {
  readonly program: Program;
  /** Those that can be reached, the top level first. */
  readonly routines: readonly Routine[];
  readonly exports: readonly Export[];
}

export interface Purpose {
  /** The script that the text is for, if that has run already. The top level then gives its value. */
  readonly running?: RunningScript;
  /** The name that JavaScript knows a word by. Without it, nothing is exported. */
  readonly exportName?: ((word: string) => string) | undefined;
}

/** Each round takes types one call or assignment further. After these, they are all widened at once. */
const PRECISE_ROUNDS = 12;

/** Gives the routines that it has reached. */
function round(
  program: Program,
  bodies: BodyAnalyzer,
  roots: Routine[],
  exports: boolean,
): Routine[] {
  const reached = new Set(roots);
  const reach = (routine: Routine): void => void reached.add(routine);
  const uses = new UseFinder(program, reach);
  for (const routine of reached) {
    bodies.routine(routine);
    routine.findings.reached.forEach(reach);
    uses.routine(routine);
    if (exports && routine === roots[0]) reachExports(program, reach);
  }
  loseFetchedFunctions(program);
  return [...reached];
}

function solve(program: Program, roots: Routine[], exports: boolean): Routine[] {
  const { inference, options } = program;
  const bodies = new BodyAnalyzer(program);
  const seen = new Set<Routine>();
  for (let count = 1; ; count++) {
    if (!inference.isSaturated && (count > PRECISE_ROUNDS || !options.optimize)) {
      inference.isSaturated = true;
      for (const routine of seen) routine.isStale = true;
    }
    inference.hasChanged = false;
    const routines = round(program, bodies, roots, exports);
    for (const routine of routines) seen.add(routine);
    if (!inference.hasChanged && !routines.some(({ isStale }) => isStale)) return routines;
  }
}

/** For a check, a function that nothing calls is analysed too. */
function solveEveryFunction(program: Program, roots: Routine[], exports: boolean): Routine[] {
  for (;;) {
    const routines = solve(program, roots, exports);
    const bodies = new Set(routines.map(({ block }) => block));
    const idle = [...program.functions.values()].filter(({ body }) => !bodies.has(body));
    if (idle.length === 0) return routines;
    for (const { plain } of idle) roots.push(plain);
  }
}

export function analyzeProgram(
  file: SourceFile,
  options: ResolvedOptions,
  report: Report,
  purpose: Purpose,
  isCautious = false,
): AnalyzedProgram {
  const { running, exportName } = purpose;
  const { diagnostics, symbols } = report;
  const program = newProgram(options, report, running, isCautious);
  const main = new Routine(program.inference, 'top level', program.sources.read(file, diagnostics));
  main.isResultUsed = running !== undefined;
  const isCheck = options.stopAfter !== undefined || symbols !== undefined;
  const routines = (isCheck ? solveEveryFunction : solve)(program, [main], !!exportName);
  if (!program.inclusions.areSound(program)) {
    return analyzeProgram(file, options, report, purpose, true);
  }
  if (symbols) recordSymbols(program, symbols);
  reportUnsetWords(program, routines, diagnostics);
  const exports = exportName ? listExports(program, exportName, diagnostics) : [];
  return { program, routines, exports };
}
