/** A program that uses `eval` is compiled ahead of time, and the compiler does no more than it must. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as runtime from '../../dist/runtime/slang-node.js';
import { openEvaluator } from '../../dist/slang-evaluator.js';
import { built, cellc, folderWith, node } from '../support.js';
import { CASES } from './guarded-cases.js';
import { compiled, outputOf } from './running.js';

function readFile(path) {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

test.for(Object.entries(CASES))('%s', ([, [source, out, files, role]]) => {
  for (const optimize of [true, false]) {
    const folder = folderWith(files);
    const options = { filename: join(folder, 'a.sl'), searchPath: [folder], readFile, optimize };
    let opened;
    const open = (ahead) => openEvaluator((opened = ahead));
    runtime.state.isUtf8 = true;
    expect(
      outputOf(compiled(source, { ...options, unknownNames: 'allow' }), { openEvaluator: open }),
    ).toBe(out);
    expect(!opened ? 'unused' : opened.isValid ? 'helps' : 'takes over').toBe(role);
  }
});

test('an error after a takeover has the top level once in its traceback', async () => {
  const source =
    'variable x = 1;\ndefine f (n) { return x / n; }\neval ("x = 2;");\nprint (f (0));';
  const { err } = await cellc(['run', 'a.sl'], { cwd: folderWith({ 'a.sl': source }) });
  expect(err.match(/ at .*/g)).toEqual([' at f (a.sl:2:23)', ' at <top-level> (a.sl:4:8)']);
});

test('an export is the new function once text has redefined it, even one that came later', async () => {
  const cwd = folderWith({
    'a.sl': `variable x = 1;
define run (text) { eval (text); }
define early () { return x; }
if (getenv ("EARLY") != NULL) eval ("x = 5;");
define late () { return x + 1; }`,
    'user.mjs': `import { run, early, late } from './a.mjs';
const results = [early(), late()];
run('x = 10; define early () { return -x; }');
console.log(...results, early(), late());`,
  });
  await built({ input: join(cwd, 'a.sl'), output: join(cwd, 'a.mjs') });
  expect((await node(['user.mjs'], { cwd })).out).toBe('1 2 -10 11\n');
  expect((await node(['user.mjs'], { cwd, env: { EARLY: '1' } })).out).toBe('5 6 -10 11\n');
});
