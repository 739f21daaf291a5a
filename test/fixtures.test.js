import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cellc, fixtures, folderWith, node } from './support.js';

const runWith = (flags) => (path, options) => cellc(['run', ...flags, path], options);

const WAYS = {
  optimised: runWith([]),
  '-O0': runWith(['-O0']),
  async 'as a bundle'(path, options) {
    const built = await cellc(['build', path, '-o', join(options.cwd, 'bundle.mjs')]);
    if (built.status !== 0) return built;
    const result = await node(['bundle.mjs'], options);
    return { ...result, err: built.err + result.err };
  },
};

/** Scheme and S-Lang each have one more way. */
const LANGUAGES = {
  scheme: { ...WAYS, 'with every call unwinding': runWith(['--fuel', '0']) },
  slang: { ...WAYS, 'compiled as it is reached, for debugging': runWith(['-g']) },
  boron: WAYS,
};

const RUNS = Object.entries(LANGUAGES).flatMap(([language, ways]) =>
  Object.keys(ways).map((way) => [language, way]),
);

describe.each(RUNS)('%s, %s', (language, way) => {
  test.for(fixtures(language))('$name', async ({ path, out, err, input }) => {
    const env = { ...process.env, LC_ALL: 'C.UTF-8' };
    const result = await LANGUAGES[language][way](path, { cwd: folderWith(), input, env });
    if (err === undefined) {
      expect({ status: result.status, out: result.out }, result.err).toEqual({ status: 0, out });
      return;
    }
    expect(result.status).toBeGreaterThan(0);
    for (const line of err.split('\n')) expect(result.err).toContain(line);
    if (out !== undefined) expect(result.out).toBe(out);
  });
});
