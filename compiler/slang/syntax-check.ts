/**
 * Checks a file's syntax without running any of it. What `#ifexists`, `#ifeval` or `#if$` would find
 * depends on the application that loads the file, so the file passes if some answers let it parse.
 */
import { CompileError } from '../source/diagnostics.ts';
import type { SourceFile } from '../source/file.ts';
import { Parser } from './parser.ts';
import { SYMBOLS } from './search.ts';
import type { Statement } from './syntax.ts';

const MOST_ATTEMPTS = 64;

export function checkSyntax(
  file: SourceFile,
  { features, nesting }: { features: string[]; nesting: number },
): Statement[] {
  // One question always gets one answer. Each is tried as true first, and the latest changed first.
  let answers = new Map<string, boolean>();
  const ask = (question: string): boolean => answers.get(question) ?? !!answers.set(question, true);
  const conditions = {
    isUtf8: true,
    isDefined: (symbol: string) => SYMBOLS.includes(symbol) || features.includes(symbol),
    exists: (name: string) => ask(`exists ${name}`),
    holds: (code: string) => ask(`holds ${code.trim()}`),
    matchesEnvironment: (name: string, patterns: string[]) =>
      ask(`environment ${name} ${patterns}`),
  };

  let furthest: CompileError | undefined;
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    try {
      const parser = new Parser(file, conditions, nesting);
      const statements: Statement[] = [];
      for (let next; (next = parser.next());) statements.push(next);
      return statements;
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      if (!furthest || error.diagnostic.line > furthest.diagnostic.line) furthest = error;
    }
    const given = [...answers];
    const latest = given.findLastIndex(([, answer]) => answer);
    if (latest < 0) break;
    answers = new Map([...given.slice(0, latest), [given[latest][0], false]]);
  }
  throw furthest;
}
