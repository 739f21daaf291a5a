import type { Diagnostic } from './diagnostics.ts';

const WIDEST_EXCERPT = 120;
const CONTEXT_BEFORE = 40;

/** Control characters in a source file must not reach a terminal. */
const harmless = (text: string): string => text.replace(/[^\t\P{Cc}]/gu, '\ufffd');

export function renderDiagnostic(diagnostic: Diagnostic): string {
  const { severity, code, message, file, line, column, endLine, endColumn, source } = diagnostic;
  const from = source.length > WIDEST_EXCERPT ? Math.max(0, column - 1 - CONTEXT_BEFORE) : 0;
  const excerpt = source.slice(from, from + WIDEST_EXCERPT);
  const start = column - 1 - from;
  const marked = excerpt.slice(start, endLine === line ? endColumn - 1 - from : undefined);
  const indent = excerpt.slice(0, start).replace(/[^\t]/gu, ' ');
  const gutter = ' '.repeat(String(line).length);
  const lines = [
    `${file}:${line}:${column}: ${severity}: ${message} [${code}]`,
    ` ${line} | ${excerpt}`,
    ` ${gutter} | ${indent}${'^'.repeat(Math.max(1, [...marked].length))}`,
  ];
  if (diagnostic.hint) lines.push(` ${gutter} = hint: ${diagnostic.hint}`);
  return lines.map(harmless).join('\n');
}
