/** The parts of a path. None of these looks at a file. */

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
export const extensionOf = (path: string): string => /\.[^./]*$/.exec(path)?.[0] ?? '';
export const withoutExtension = (path: string): string =>
  path.slice(0, path.length - extensionOf(path).length);
export const baseWithoutExtension = (path: string): string => withoutExtension(baseName(path));
export const isAbsolute = (path: string): boolean => path.charAt(0) === '/';
export const pathDelimiter = (): number => ':'.charCodeAt(0);

export function concatenatePaths(directory: string, name: string): string {
  return isAbsolute(name) || directory === '' ? name : directory.replace(/\/?$/, '/') + name;
}

/** A `.` or `..` at the end of the result is resolved, where there is a name for it to act on. */
export function directoryName(path: string): string {
  const parts = path.split('/').slice(0, -1);
  if (parts.length === 0) return '.';
  for (;;) {
    const [parent, last] = parts.slice(-2);
    if (last === '' || last === '.') parts.pop();
    else if (last === '..' && !/^\.\.?$/.test(parent)) parts.length -= parent === '' ? 1 : 2;
    else return parts.join('/') || (isAbsolute(path) ? '/' : '.');
  }
}
