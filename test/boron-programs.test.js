/** For a longer run, set CELLC_PROGRAMS and CELLC_FIRST_SEED. */
import { expect, test } from 'vitest';
import { compile } from '../dist/index.js';
import * as runtime from '../dist/runtime/boron-node.js';
import { generateProgram } from './boron-generator.js';

const COUNT = Number(process.env.CELLC_PROGRAMS ?? 90);
const FIRST_SEED = Number(process.env.CELLC_FIRST_SEED ?? 1);
const SEEDS = Array.from({ length: COUNT }, (_, index) => FIRST_SEED + index);

/** What it prints, then the error that it ends with. */
function outputOf(run) {
  let out = '';
  globalThis.cellcHost = { stdout: (text) => (out += text) };
  try {
    run();
  } catch (error) {
    // Anything else is a fault of the generated code.
    if (!error.raised) throw error;
    out += error.message;
  } finally {
    delete globalThis.cellcHost;
  }
  return out;
}

function compiled(source, optimize) {
  const options = { filename: 'a.b', runtimeExpression: 'runtime', describesExports: false };
  const { code } = compile(source, { ...options, optimize });
  const program = new Function('runtime', `"use strict";${code}`);
  return outputOf(() => program({ ...runtime, runScript: runtime.initializeModule }));
}

function evaluated(source) {
  return outputOf(() =>
    runtime.initializeModule(() => {
      runtime.enterScript(runtime.scriptOf(runtime.allBuiltins()));
      runtime.doAnything(runtime.stringOf(source));
    }),
  );
}

test.for(SEEDS)('compiled code agrees with the evaluator on seed %i', (seed) => {
  const source = generateProgram(seed);
  const expected = evaluated(source);
  expect(compiled(source, true), source).toBe(expected);
  expect(compiled(source, false), source).toBe(expected);
});
