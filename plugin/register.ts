/** `node --import cellc/register`: lets Node import source files. */
import nodeModule from 'node:module';

/**
 * For each line of Node before 26, a version that is known to load CommonJS properly past a hook of `registerHooks`.
 * In 22.17 such a module has no `require.cache` or `require.extensions`. None of these lines warns of `register`.
 */
const SOUND_SINCE: Record<number, string | undefined> = { 22: '22.22.3', 24: '24.16.0' };

function hasSoundHooks(version: string): boolean {
  const major = parseInt(version);
  const since = SOUND_SINCE[major];
  return major >= 26 || (!!since && version.localeCompare(since, 'en', { numeric: true }) >= 0);
}

process.setSourceMapsEnabled(true);
if (nodeModule.registerHooks && hasSoundHooks(process.versions.node)) {
  // With `await import` this file could not be given to `--require`.
  const hooks: typeof import('./hooks.ts') = nodeModule.createRequire(import.meta.url)(
    './hooks.js',
  );
  nodeModule.registerHooks({ resolve: hooks.resolve, load: hooks.load });
} else {
  nodeModule.register('./hooks.js', import.meta.url);
}
