/** Turns a JavaScript stack, and the frames beneath it on the heap, into source positions. */
import { stackAboveWaiting, type Failure } from './errors.ts';
import { forEachWaiting, mayHaveWaitingCalls, type Resume } from './frames.ts';
import { state } from './state.ts';

/** Where the calls in some generated code came from. Lines and columns count from 1. */
export interface PositionTable {
  files: string[];
  procedures: string[];
  /** File, line, column, procedure, and the site that it was inlined at (or -1). */
  sites: [number, number, number, number, number][];
  /** For each generated line that has any, pairs of a column and the site from there on (or -1). */
  lines: Record<number, number[] | undefined>;
}

export interface GeneratedCode {
  text: string;
  positions: PositionTable;
  /** The text of one of the table's files, if it can be had. */
  sourceOf(file: string): string | undefined;
}

/** A Node bundle ends with this, then its table as JSON. */
export const POSITIONS_COMMENT = '//# cellcPositions=';

const INNERMOST_SHOWN = 20;
const OUTERMOST_SHOWN = 10;

/** Code that was compiled in this process, by the name that it has in stack traces. */
export type CodeRegistry = Record<string, (() => GeneratedCode) | undefined>;

declare module './state.ts' {
  interface ProgramState {
    codes?: CodeRegistry;
  }
}

export function codeRegistry(): CodeRegistry {
  return (state.codes ??= {});
}

export function registerCode(name: string, code: () => GeneratedCode): void {
  codeRegistry()[name] = code;
}

/** Without a column, as small engines report, it is the first site on the line. */
export function siteAt(table: PositionTable, line: number, column?: number): number {
  const pairs = table.lines[line] ?? [];
  if (column === undefined) return pairs[1] ?? -1;
  let site = -1;
  for (let index = 0; index < pairs.length && pairs[index] <= column; index += 2) {
    site = pairs[index + 1];
  }
  return site;
}

/** The source frames of a site, innermost first: more than one after inlining. */
export function framesOf(table: PositionTable, site: number): string[] {
  const frames: string[] = [];
  while (site >= 0) {
    const [file, sourceLine, sourceColumn, procedure, caller] = table.sites[site];
    frames.push(
      `${table.procedures[procedure]} (${table.files[file]}:${sourceLine}:${sourceColumn})`,
    );
    site = caller;
  }
  return frames;
}

const WIDEST_EXCERPT = 100;

/** A site's line of source, with a caret beneath it. */
function excerptOf({ positions, sourceOf }: GeneratedCode, site: number): string[] {
  const [file, line, column] = positions.sites[site];
  const source = sourceOf(positions.files[file])?.split(/\r\n?|\n/)[line - 1];
  if (source === undefined) return [];
  const from = Math.max(source.search(/\S/), column - WIDEST_EXCERPT / 2, 0);
  // Control characters in a source file must not reach a terminal.
  const shown = source.slice(from, from + WIDEST_EXCERPT).replace(/[^ -~\xa0-\uffff]/g, ' ');
  return [`    ${shown}`, `    ${' '.repeat(Math.max(0, column - 1 - from))}^`];
}

/** A resume function is declared at the position of the call that it continues. */
function framesOfResume(resume: Resume, candidates: GeneratedCode[]): string[] {
  const declaration = String(resume);
  for (const { text, positions } of candidates) {
    const at = text.indexOf(declaration);
    if (at < 0) continue;
    const before = text.slice(0, at + declaration.indexOf('(')).split('\n');
    return framesOf(positions, siteAt(positions, before.length, before[before.length - 1].length));
  }
  return [];
}

interface Run {
  frames: string[];
  count: number;
}

function renderRuns(runs: Run[]): string[] {
  const render = ({ frames, count }: Run): string[] =>
    frames
      .map((frame) => `  at ${frame}`)
      .concat(count > 1 ? [`  ... repeated ${count - 1} more time${count > 2 ? 's' : ''}`] : []);
  const hidden = runs.slice(INNERMOST_SHOWN, -OUTERMOST_SHOWN);
  if (hidden.length < 2) return runs.flatMap(render);
  const count = hidden.reduce((sum, run) => sum + run.count * run.frames.length, 0);
  return [
    ...runs.slice(0, INNERMOST_SHOWN).flatMap(render),
    `  ... ${count} more frames`,
    ...runs.slice(-OUTERMOST_SHOWN).flatMap(render),
  ];
}

/** Code that another tool has bundled has no table, but Node may have applied its source map. */
function framesOfMappedStack(stack: string): string[] {
  const lines = stack.split('\n').filter((line) => /^ +at /.test(line));
  const inSource = lines.filter(
    (line) => !/(\.[cm]?[jt]sx?|node:[\w/]+):\d+:\d+\)?$|<anonymous>/.test(line),
  );
  return (inSource.length > 0 ? inSource : lines)
    .slice(0, INNERMOST_SHOWN)
    .map((line) => `  ${line.trim()}`);
}

/** The lines of a traceback. `readCode` finds the code that a stack trace names, if it can. */
export function traceback(
  error: Failure,
  readCode: (name: string) => GeneratedCode | undefined,
): string[] {
  const registered = codeRegistry();
  const codes = new Map<string, GeneratedCode>();
  const unknown = new Set<string>();
  const runs: Run[] = [];
  let excerpt: string[] | undefined;
  const add = (frames: string[]): void => {
    const last = runs[runs.length - 1];
    if (last && (last.frames === frames || last.frames.join() === frames.join())) last.count++;
    else if (frames.length > 0) runs.push({ frames, count: 1 });
  };

  const stack = mayHaveWaitingCalls ? stackAboveWaiting(error) : (error.stack ?? '');
  for (const line of stack.split('\n')) {
    const [, name, row, column] = /^ +at (?:.*? \()?(.+):(\d+):(\d+)\)?$/.exec(line) ?? [];
    if (!name || unknown.has(name)) continue;
    const code = codes.get(name) ?? registered[name]?.() ?? readCode(name);
    if (!code) {
      unknown.add(name);
      continue;
    }
    codes.set(name, code);
    const site = siteAt(code.positions, Number(row), Number(column));
    if (site >= 0 && error.quotesSource) excerpt ??= excerptOf(code, site);
    add(framesOf(code.positions, site));
  }

  if (mayHaveWaitingCalls) {
    const resumes = new Map<Resume, string[]>();
    forEachWaiting(error.waiting, (resume) => {
      if (resumes.size === 0) {
        for (const name in registered) if (!codes.has(name)) codes.set(name, registered[name]!());
      }
      if (!resumes.has(resume)) resumes.set(resume, framesOfResume(resume, [...codes.values()]));
      add(resumes.get(resume)!);
    });
  }
  if (codes.size === 0 && Object.keys(registered).length === 0) {
    return framesOfMappedStack(error.stack ?? '');
  }
  return [...(excerpt ?? []), ...renderRuns(runs)];
}
