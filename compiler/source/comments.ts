import type { Span } from './file.ts';

/** The comment lines just above a definition. `marker` is the character that starts one. */
export function commentAbove({ file, start }: Span, marker: string): string | undefined {
  const lines: string[] = [];
  const { text } = file;
  const pattern = new RegExp(`^\\s*${marker}+ ?(.*?)\\s*$`);
  for (let end = text.lastIndexOf('\n', start); end > 0;) {
    const from = text.lastIndexOf('\n', end - 1);
    const [, comment] = pattern.exec(text.slice(from + 1, end)) ?? [];
    if (comment === undefined) break;
    lines.unshift(comment);
    end = from;
  }
  return lines.join('\n') || undefined;
}
