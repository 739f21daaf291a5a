/**
 * For a longer run, set CELLC_PROGRAMS and CELLC_FIRST_SEED. To compare with slsh too, set
 * CELLC_SLSH to its path.
 */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile } from '../dist/index.js';
import * as runtime from '../dist/runtime/slang-node.js';
import { generateProgram } from './slang-generator.js';
import { execute, folderWith } from './support.js';

const COUNT = Number(process.env.CELLC_PROGRAMS ?? 120);
const FIRST_SEED = Number(process.env.CELLC_FIRST_SEED ?? 1);
const SEEDS = Array.from({ length: COUNT }, (_, index) => FIRST_SEED + index);

function outputOf(source, optimize) {
  const options = { filename: 'a.sl', runtimeExpression: 'runtime', describesExports: false };
  const { code } = compile(source, { ...options, optimize });
  let out = '';
  globalThis.cellcHost = { stdout: (text) => (out += text) };
  try {
    new Function('runtime', `"use strict";${code}`)({
      ...runtime,
      runScript: runtime.initializeModule,
    });
    return out;
  } finally {
    delete globalThis.cellcHost;
    runtime.stack.length = 0;
  }
}

test.for(SEEDS)('seed %i', async (seed) => {
  const source = generateProgram(seed);
  const out = outputOf(source, true);
  expect(out, source).toBe(outputOf(source, false));
  if (!process.env.CELLC_SLSH) return;
  const reference = await execute(process.env.CELLC_SLSH, [
    join(folderWith({ 'a.sl': source }), 'a.sl'),
  ]);
  expect(out, source).toBe(reference.out.replace(/-?nan/g, '-nan'));
});
