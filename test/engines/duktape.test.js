import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { built, cellc, es5Fixtures, execute, fixtures, folderWith, root } from '../support.js';

async function runOnDuktape(input, minify) {
  const cwd = folderWith();
  await built({ input, output: join(cwd, 'main.js'), target: 'es5', minify });
  return { cwd, ...(await execute('duk', ['main.js'], { cwd })) };
}

const reEntry = fixtures('scheme').filter(({ name }) => name.endsWith('re-entry.scm'));

/** The others need files, processes, the compiler or integers past 2^53. */
const slang = fixtures('slang').filter(({ name }) =>
  /(stack|patterns|containers|library|numbers|recycling)\.sl$/.test(name),
);

const boron = fixtures('boron').filter(({ name }) =>
  /(functions|contexts|changes|rebinding|series|parse)\.b$/.test(name),
);

describe.each([false, true])('minified: %s', (minify) => {
  test.for([...es5Fixtures(), ...reEntry, ...slang, ...boron])('$name', async ({ path, out }) => {
    expect(await runOnDuktape(path, minify)).toMatchObject({ status: 0, out });
  });

  test('cellc trace finds the source lines', async () => {
    const { cwd, status, out, err } = await runOnDuktape(
      join(root, 'fixtures/scheme/errors/traceback.scm'),
      minify,
    );
    expect({ status, out }).toEqual({ status: 1, out: 'before\n' });
    expect((await cellc(['trace', 'main.js.map'], { cwd, input: err })).out)
      .toContain(`+: expected a number, got "x"
  at total (traceback.scm:5:7)
  at total (traceback.scm:6:10)
  at <top level> (traceback.scm:9:10)\n`);
  });
});
