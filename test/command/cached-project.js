import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cli, folderWith, node } from '../support.js';

export const COUNTING = fileURLToPath(new URL('counting.cjs', import.meta.url));

/** A folder of files with a cache of its own, which is not there yet. */
export function cachedProject(files, { command = cli } = {}) {
  const cwd = folderWith(files);
  const elsewhere = folderWith();
  const cache = join(elsewhere, 'above/cache');
  let runs = 0;

  /** `result` is what a user sees, and the rest is the work that it took. */
  async function run(args, { env, preload = [], ...options } = {}) {
    const WORK_LOG = join(elsewhere, `log-${runs++}`);
    const result = await node(['--require', COUNTING, ...preload, command, 'run', ...args], {
      cwd,
      env: { ...process.env, LC_ALL: 'C.UTF-8', CELLC_CACHE: cache, WORK_LOG, ...env },
      ...options,
    });
    const work = JSON.parse(readFileSync(WORK_LOG, 'utf8'));
    const hasCompiler = work.scripts.some((script) => script.includes('-compiler'));
    return { result, out: result.out, hasCompiler, ...work };
  }

  return {
    cwd,
    cache,
    run,
    write: (name, text) => writeFileSync(join(cwd, name), text),
    entries: () => readdirSync(cache).map((name) => join(cache, name)),
  };
}
