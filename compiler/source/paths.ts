/** Paths as text. The compiler never touches a file system, and takes either kind of slash. */

export function directoryOf(path: string): string {
  const slash = Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\'));
  return slash < 0 ? '' : path.slice(0, Math.max(slash, 1));
}

/** `path` as seen from `directory`, with forward slashes and without needless dots. */
export function joinPath(directory: string, path: string): string {
  const isAbsolute = /^([A-Za-z]:)?[\\/]/.test(path);
  const whole = isAbsolute || directory === '' ? path : `${directory}/${path}`;
  const parts: string[] = [];
  for (const [index, part] of whole.split(/[\\/]/).entries()) {
    const last = parts.at(-1);
    if (part === '..' && last && last !== '..') parts.pop();
    else if (part !== '.' && (part !== '' || index === 0)) parts.push(part);
  }
  return parts.join('/');
}

/** A module specifier for `path` as seen from `directory`. Both must start from the same place. */
export function relativePath(directory: string, path: string): string {
  const partsOf = (each: string): string[] =>
    joinPath('', each)
      .split('/')
      .filter((part, _, all) => part || all.length > 1);
  const [from, to] = [partsOf(directory), partsOf(path)];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return ['.', ...from.slice(shared).map(() => '..'), ...to.slice(shared)]
    .join('/')
    .replace(/^\.\/(?=\.\.\/)/, '');
}
