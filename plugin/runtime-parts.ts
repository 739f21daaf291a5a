/**
 * Takes from a runtime only the statements that some exports can reach, as a linker takes members from an archive.
 * Rollup would drop the others too, but parsing them is most of the time that a small build takes.
 */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** It lies beside the runtime. Statements are named by their place in the top level. */
interface RuntimeIndex {
  /** Where each ends, and then those that it may use. */
  statements: [end: number, ...uses: number[]][];
  /** Those that declare nothing, and so are there for their effect. */
  always: number[];
  exports: Record<string, [local: string, statement: number] | undefined>;
}

export const isRuntime = (path: string): boolean =>
  path.startsWith(fileURLToPath(new URL('./runtime/', import.meta.url)));

/** A module with just these exports of the runtime at `path`. */
export function partOfRuntime(path: string, names: Iterable<string>): string {
  const code = readFileSync(path, 'utf8');
  const index = readFileSync(path.replace(/\.js$/, '.index.json'), 'utf8');
  const { statements, always, exports } = JSON.parse(index) as RuntimeIndex;
  const exported = [...names].filter((name) => exports[name]);
  const reached = new Set([...always, ...exported.map((name) => exports[name]![1])]);
  for (const at of reached) for (const use of statements[at].slice(1)) reached.add(use);
  const texts = [...reached]
    .sort((a, b) => a - b)
    .map((at) => code.slice(statements[at - 1]?.[0] ?? 0, statements[at][0]));
  const specifiers = exported.map((name) => `${exports[name]![0]} as ${name}`);
  return `${texts.join('')}\nexport { ${specifiers.join(', ')} };\n`;
}
