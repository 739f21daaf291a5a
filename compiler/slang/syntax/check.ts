/**
 * Checks a file's syntax without running any of it. What `#ifexists`, `#ifeval` or `#if$` would find
 * depends on the application that loads the file, so the file passes if some answers let it parse.
 */
import { CompileError } from '../../source/diagnostics.ts';
import type { SourceFile } from '../../source/file.ts';
import { DiagnosticSink } from '../../source/sink.ts';
import { Parser, type ParserOptions } from './parser.ts';
import { guessedConditions } from './preprocessor.ts';
import type { Statement } from './tree.ts';

const MOST_ATTEMPTS = 64;

type Answers = Map<string, boolean>;

/** If no answers will do, the faults are those that are left by the answers which get furthest. */
export function checkSyntax(
  file: SourceFile,
  { features, nesting }: { features: string[]; nesting: number },
  diagnostics = new DiagnosticSink(),
): Statement[] {
  // One question always gets one answer. Each is tried as true first, and the latest changed first.
  const parse = (answers: Answers, options?: ParserOptions): Statement[] => {
    const ask = (question: string): boolean =>
      answers.get(question) ?? !!answers.set(question, true);
    const conditions = guessedConditions({ isUtf8: true, features }, ask);
    const parser = new Parser(file, conditions, nesting, options);
    const statements: Statement[] = [];
    for (let next; (next = parser.next());) statements.push(next);
    return statements;
  };

  let answers: Answers = new Map();
  let furthest = { line: 0, answers };
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    try {
      return parse(answers);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      const { line } = error.diagnostic;
      if (line > furthest.line) furthest = { line, answers };
    }
    const given = [...answers];
    const latest = given.findLastIndex(([, answer]) => answer);
    if (latest < 0) break;
    answers = new Map([...given.slice(0, latest), [given[latest][0], false]]);
  }
  const onFault = diagnostics.recovers ? diagnostics.add.bind(diagnostics) : undefined;
  return parse(furthest.answers, { onFault });
}
