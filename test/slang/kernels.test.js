import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { KERNELS, moduleFileOf, moduleTextOf } from '../../build/kernels.mjs';
import { built, folderWith, node } from '../support.js';

test.for(KERNELS)('the bytes of a kernel are those of its source', async (kernel) => {
  expect(readFileSync(moduleFileOf(kernel), 'utf8')).toBe(await moduleTextOf(kernel));
});

test('a matrix product has the same digits with WebAssembly, without it, and where it is forbidden', async () => {
  const cwd = folderWith({
    'a.sl': `variable a = _reshape (1.0 / [1:131 * 133], [131, 133]), c = a # transpose (sqrt (a));
      vmessage ("%.17g %.17g", c[-1, -1], sum (c));`,
    'watched.cjs': `const { Instance } = WebAssembly;
      WebAssembly.Instance = function (module) { const made = new Instance(module); console.log('vectors'); return made; };`,
    'absent.cjs': 'delete globalThis.WebAssembly;',
    'forbidden.cjs': `WebAssembly.Module = function () { throw new WebAssembly.CompileError('policy'); };`,
  });
  await built({ input: join(cwd, 'a.sl'), output: join(cwd, 'a.mjs') });
  const printed = async (prelude) => (await node(['-r', `./${prelude}.cjs`, 'a.mjs'], { cwd })).out;
  const digits = '5.8162575585201059e-05 22.142977682816252\n';
  expect(await printed('watched')).toBe(`vectors\n${digits}`);
  expect(await printed('absent')).toBe(digits);
  expect(await printed('forbidden')).toBe(digits);
});
