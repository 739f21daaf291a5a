import { isAbsolute, join, resolve } from 'node:path';

/** A relative path in any of these variables is ignored, as the XDG specification asks. */
const under = (base: string | undefined, ...names: string[]): string[] =>
  base && isAbsolute(base) ? [join(base, ...names)] : [];

function usualPlace(): string[] {
  const { HOME, LOCALAPPDATA } = process.env;
  if (process.platform === 'win32') return under(LOCALAPPDATA, 'cellc', 'Cache');
  return under(HOME, process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'cellc');
}

/** The first, if there is any, is the cache. A run with fewer variables set would use one of the others. */
export function cacheDirectories(): string[] {
  const { CELLC_CACHE, XDG_CACHE_HOME } = process.env;
  return [
    ...(CELLC_CACHE ? [resolve(CELLC_CACHE)] : []),
    ...under(XDG_CACHE_HOME, 'cellc'),
    ...usualPlace(),
  ];
}
