/** What is underlined in the source: the compiler's diagnostics, and the frames of a traceback. */
import type { Diagnostic as Underline } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import type { Diagnostic } from 'cellc';

export interface Place {
  file: string;
  line: number;
  column: number;
}

export interface Problem extends Place {
  severity: Underline['severity'];
  message: string;
  endLine?: number;
  endColumn?: number;
}

export function problemOf(diagnostic: Diagnostic): Problem {
  const { message, hint } = diagnostic;
  return { ...diagnostic, message: hint ? `${message}\nhint: ${hint}` : message };
}

const FRAME = /^ {2}at .*? \((.*):(\d+):(\d+)\)$/gm;

/** The innermost frame in one of the files has the whole report, and each caller a note. */
export function problemsInReport(report: string, files: string[]): Problem[] {
  const places = new Map<string, Place>();
  for (const [, file, line, column] of report.matchAll(FRAME)) {
    const place = { file, line: Number(line), column: Number(column) };
    if (files.includes(file)) places.set(JSON.stringify(place), place);
  }
  return [...places.values()].map((place, depth) =>
    depth === 0
      ? { ...place, severity: 'error', message: report.trimEnd() }
      : { ...place, severity: 'info', message: 'This call led to the error.' },
  );
}

export function offsetOf(text: Text, line: number, column: number): number {
  const { from, to } = text.line(Math.max(1, Math.min(line, text.lines)));
  return Math.min(from + Math.max(column - 1, 0), to);
}

/** A frame says only where its call starts. This takes a word, or a list as far as its line goes. */
function lengthOfCall(rest: string): number {
  if (!rest.startsWith('(')) return /^([^\s()[\]{},;]+|.?)/.exec(rest)![0].length;
  let depth = 0;
  for (const { 0: token, index } of rest.matchAll(/"(\\.|[^"\\])*"|#\\.|[()]/g)) {
    if (token === '(') depth++;
    if (token === ')' && --depth === 0) return index + 1;
  }
  return rest.length;
}

export function underlineOf(problem: Problem, text: Text): Underline {
  const { severity, message, line, column, endLine, endColumn } = problem;
  const from = offsetOf(text, line, column);
  const to =
    endLine && endColumn
      ? offsetOf(text, endLine, endColumn)
      : from + lengthOfCall(text.sliceString(from, text.lineAt(from).to));
  return { from, to: Math.max(from, to), severity, message };
}
