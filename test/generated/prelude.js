/**
 * A program, after those of the `definitions` that it needs. Each is keyed by a pattern for the names
 * that it defines, and uses only those before it.
 */
export function withPrelude(definitions, program) {
  return Object.entries(definitions).reduceRight(
    (text, [names, definition]) =>
      new RegExp(`(?<![\\w-])(${names})(?!-?\\w)`).test(text) ? `${definition}\n${text}` : text,
    program,
  );
}
