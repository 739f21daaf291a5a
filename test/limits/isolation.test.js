/** The runtime and the built-in libraries are loaded once, and must keep nothing of one environment for another. */
import { expect, test } from 'vitest';
import { environmentOf } from '../embed/support.js';

function schemeWith(libraries) {
  const env = environmentOf('scheme');
  env.evaluate(`(import ${libraries})`);
  return env;
}

test('each environment has its own runner and factory of SRFI 64', () => {
  const [first, second] = [schemeWith('(srfi 64)'), schemeWith('(srfi 64)')];
  first.evaluate('(test-begin "first") (test-assert #t) (test-runner-factory test-runner-null)');
  expect(second.evaluate('(test-runner-current)')).toBe(false);
  expect(second.evaluate('(eq? (test-runner-factory) test-runner-simple)')).toBe(true);
  second.evaluate('(test-begin "second") (test-assert #t) (test-assert #t)');
  const passes = (env) => env.evaluate('(test-runner-pass-count (test-runner-current))');
  expect([passes(first), passes(second)]).toEqual([1, 2]);
});

test.each([
  ['(srfi 27)', '(random-integer 1000000000)'],
  ['(srfi 69)', '(hash-by-identity (list 1))'],
  ['(srfi 132)', '(let ((v (vector 5 3 8 1 9 2 7 4 6 0))) (vector-separate! < v 5) v)'],
])('what one environment does with %s does not change what the next gets', (library, text) => {
  const thrice = (env) => [1, 2, 3].map(() => env.evaluate(text));
  expect(thrice(schemeWith(library))).toEqual(thrice(schemeWith(library)));
});

test('seeding the default random source is for one environment', () => {
  const [first, second, third] = [1, 2, 3].map(() => schemeWith('(srfi 27)'));
  const expected = first.evaluate('(random-real)');
  second.evaluate('(random-source-pseudo-randomize! default-random-source 1 2)');
  expect(third.evaluate('(random-real)')).toBe(expected);
  expect(second.evaluate('(random-real)')).not.toBe(expected);
});
