/** The quick run of `generated/`. `npm run test:long` has more programs, and the peers. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare, endsNormally, programOf, shrunk } from './comparison.js';
import { LANGUAGES } from './languages.js';
import { modesOf } from './modes.js';

const SEEDS = Array.from({ length: 50 }, (_, at) => at + 1);

test.for(LANGUAGES)(
  'every mode agrees on programs in $name',
  { timeout: 600_000 },
  async (language) => {
    const modesFor = ({ source }) => modesOf(language, source);
    const outputs = [];
    for (const seed of SEEDS) {
      const { output, names } = await compare(language, modesFor(programOf(language, seed)));
      if (names) expect.fail(await shrunk(language, seed, names, modesFor));
      outputs.push(output);
    }
    // Programs that die early would show little.
    expect(outputs.filter(endsNormally).length).toBeGreaterThan(0.85 * SEEDS.length);
  },
);

test.for([
  ['scheme', '(quotient '],
  ['slang', ' shl '],
  ['boron', 'complement '],
])('a program in %s shrinks to little more than its fault', ([name, fault]) => {
  const { programs } = LANGUAGES.find((language) => language.name === name);
  const isSound = ({ source }) => !source.includes(fault);
  const { failures } = fc.check(fc.property(programs, isSound), {
    seed: 1,
    numRuns: 500,
    verbose: true,
  });
  expect(failures.at(-1).at(0).source.length).toBeLessThan(failures[0][0].source.length / 2);
});
