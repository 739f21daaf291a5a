/** Paths as text. The compiler never touches a file system, and takes either kind of slash. */

export function directoryOf(path: string): string {
  const slash = Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\'));
  return slash < 0 ? '' : path.slice(0, Math.max(slash, 1));
}

/** The start of an absolute path: `//server/share`, `C:/` or `/`. */
const ROOT = /^(?:[\\/]{2}[^\\/]+[\\/]+[^\\/]+(?:[\\/]|$)|(?:[A-Za-z]:)?[\\/])/;

/** `path` as seen from `directory`, with forward slashes and without needless dots. */
export function joinPath(directory: string, path: string): string {
  const isWhole = ROOT.test(path) || directory === '';
  const whole = isWhole ? path : directory.replace(/[\\/]?$/, '/') + path;
  const root = ROOT.exec(whole)?.[0] ?? '';
  const parts: string[] = [];
  for (const part of whole.slice(root.length).split(/[\\/]/)) {
    const last = parts.at(-1);
    if (part === '..' && last && last !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return root.replaceAll('\\', '/') + parts.join('/');
}

/** A module specifier for `path` as seen from `directory`. Both must start from the same place. */
export function relativePath(directory: string, path: string): string {
  const partsOf = (each: string): string[] => joinPath('', each).split('/').filter(Boolean);
  const [from, to] = [partsOf(directory), partsOf(path)];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return ['.', ...from.slice(shared).map(() => '..'), ...to.slice(shared)]
    .join('/')
    .replace(/^\.\/(?=\.\.\/)/, '');
}
