export interface SourceFile {
  /** The name that diagnostics and tracebacks show, and that relative files are found from. */
  readonly name: string;
  readonly text: string;
  /** Some of its bytes could not be decoded; see `decodeSource`. */
  readonly isMisencoded?: boolean;
  /** Where each line starts. Filled in on first use. */
  lineStarts?: number[] | undefined;
}

/** Offsets in code units. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

function lineStartsOf(file: SourceFile): number[] {
  if (!file.lineStarts) {
    file.lineStarts = [0];
    for (const end of file.text.matchAll(/\r\n?|\n/g)) {
      file.lineStarts.push(end.index + end[0].length);
    }
  }
  return file.lineStarts;
}

export function positionAt(file: SourceFile, offset: number): Position {
  const starts = lineStartsOf(file);
  let low = 0;
  for (let high = starts.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: offset - starts[low] + 1 };
}

export function lineText(file: SourceFile, line: number): string {
  const starts = lineStartsOf(file);
  return file.text.slice(starts[line - 1], starts[line]).replace(/[\r\n]+$/, '');
}
