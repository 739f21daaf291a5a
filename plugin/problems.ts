/** A build cannot be done as asked, for a reason that has no position in a source file. */
export class BuildError extends Error {
  override readonly name = 'BuildError';
}

/** "ENOENT: no such file or directory, open 'x'" becomes "no such file or directory". */
export function reasonOf(error: unknown): string {
  return (error as Error).message.replace(/^\w+: |, \w+( '.*)?$/gs, '');
}
