/**
 * For a longer run, set CELLC_PROGRAMS and CELLC_FIRST_SEED. To compare with another Scheme too, set
 * CELLC_REFERENCE to a command that runs a file, such as `guile --r7rs --no-auto-compile`.
 */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { JAVASCRIPT_FAULT, runInProcess } from './in-process.js';
import { generateProgram } from './program-generator.js';
import { execute, folderWith } from './support.js';

const COUNT = Number(process.env.CELLC_PROGRAMS ?? 120);
const FIRST_SEED = Number(process.env.CELLC_FIRST_SEED ?? 1);
const SEEDS = Array.from({ length: COUNT }, (_, index) => FIRST_SEED + index);
const REFERENCE = process.env.CELLC_REFERENCE?.split(' ');

/** Which of two mistakes is found first may differ, so only the fact of an error is compared. */
function outcome(source, options) {
  const { out, error } = runInProcess(source, options);
  expect(`${out} ${error ?? ''}`, source).not.toMatch(JAVASCRIPT_FAULT);
  return { out: out.replace(/\{.*?\}/g, '{}'), failed: error !== undefined };
}

test.for(SEEDS)('seed %i', (seed) => {
  const source = generateProgram(seed);
  const expected = outcome(source, { optimize: false });
  expect(outcome(source, {}), source).toEqual(expected);
  expect(outcome(source, { fuel: 0 }), source).toEqual(expected);
});

if (REFERENCE) {
  test.for(SEEDS)('seed %i, against the reference', async (seed) => {
    const source = `(import (scheme base) (scheme case-lambda) (scheme write))
${generateProgram(seed, { portable: true })}`;
    const path = join(folderWith({ 'program.scm': source }), 'program.scm');
    const { out } = await execute(REFERENCE[0], [...REFERENCE.slice(1), path]);
    expect(runInProcess(source), source).toEqual({ out });
  });
}
