/** ChIPS inside an application, and the picture in its manual. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COLORS, COMMANDS, STYLES } from '../../libraries/slang/chips/vocabulary.ts';
import { groupsOf, plot } from './support.js';
import { environmentOf } from '../embed/support.js';
import { root } from '../support.js';

function plotter(options) {
  const plots = [];
  const environment = environmentOf('slang', { plot: (svg) => plots.push(svg), ...options });
  environment.evaluate('require ("chips");');
  return Object.assign(environment, { plots });
}

test("the manual's picture is what its script draws", async () => {
  const [, source] = /```slang\n([^]*?)```/.exec(readFileSync(join(root, 'docs/chips.md'), 'utf8'));
  const { read, err } = await plot(source);
  expect(err).toBe('');
  await expect(read('spectrum.svg')).toMatchFileSnapshot(join(root, 'docs/chips.svg'));
});

test('each environment has its own figure, settings and hooks', () => {
  const [first, second] = [plotter({ pick: () => 'no mouse' }), plotter({ stdin: '2 3' })];
  first.evaluate('chips.curvecolor = _chips->red; () = curve ([1, 2], [1, 2]);');
  second.evaluate('() = chips_label (0.5, 0.5, "second");');
  expect(
    [first, second].map(({ plots }) =>
      plots.map((svg) => [svg.includes('#dc1e1e'), svg.includes('second')]),
    ),
  ).toEqual([[[true, false]], [[false, true]]]);
  expect(first.evaluate('chips_pickpoints;')).toBe(null);
  expect(first.printed.err).toBe('chips_pickpoints: no mouse\n');
  expect([...second.evaluate('chips_pickpoints;')]).toEqual([2, 3]);
});

test('a fork runs S-Lang among its commands', () => {
  const parent = environmentOf('slang');
  parent.evaluate('require ("chips"); variable a = [0, 10];');
  parent.freeze();
  const fork = parent.fork();
  expect(fork.evaluate('() = chips_eval ("curve x a y a"); (, $1) = chips_get_xrange; $1;')).toBe(
    10.5,
  );
  fork.dispose();
});

test('a redraw shows each change to what was drawn before', () => {
  const environment = plotter();
  environment.evaluate(
    '() = curve ([0.1, 0.9], [0.1, 0.9], 0.1); () = chips_eval ("label .5 .5 \'a\' \\n line 0 1 1 0");',
  );
  const changes = [
    'c 1 step',
    'errs blue',
    'l 1 red',
    'l 1 "b"',
    'font bold',
    'ln 1 dot',
    'ln 1 0 0 1 1',
    'limits 0.01 2',
    'log x',
    'colorsys gray',
  ];
  const partsOf = (svg) => ['curve', 'labels', 'lines'].map((role) => groupsOf(svg, role)[0]);
  const changed = changes.map((command) => {
    environment.call('chips_eval', command);
    const [before, after] = environment.plots.slice(-2).map(partsOf);
    return after.map((part, at) => Number(part !== before[at])).join('');
  });
  expect(changed).toEqual(['100', '100', '010', '010', '010', '001', '001', '111', '111', '110']);
});

test('files are read and written only where the environment allows it', () => {
  const environment = plotter();
  const statuses = ['print postfile refused.svg', 'curve package.json'].map((command) =>
    environment.call('chips_eval', command),
  );
  expect(statuses).toEqual([-1, -1]);
  expect(environment.printed.err).toMatch(/refused\.svg.*denied[^]*package\.json.*denied/);
});

test('any words either succeed or are refused, and the plot stays drawable', () => {
  const numbers = '0 1 2 3 -1 0.5 0.05 100 1e-30 1e30 1e-320 1e308 90 1,2'.split(' ');
  const others =
    'x y z auto * all maj min gap cols location size width angle on off "a" "" "\\frac{"'.split(
      ' ',
    );
  const word = fc.oneof(
    ...[numbers, numbers, others, [...COLORS, ...STYLES]].map((words) => fc.constantFrom(...words)),
  );
  const prefix = fc.constantFrom('', '', '', 'd 2', 'd all', 'c 1', 'c all', 'l 1', 'ln 1');
  const line = fc
    .tuple(prefix, fc.constantFrom(...COMMANDS), fc.array(word, { maxLength: 4 }))
    .map((parts) => parts.flat().join(' '));
  const environment = plotter({ pick: () => null });
  const check = (lines) => {
    environment.evaluate(`chips_clear; () = chips_auto_redraw (0); () = curve ([0:3], [1, -2, 1e20, 4], 1);
      () = chips_eval ("histo \\n label 1 1 'a' \\n line -1 1e300 1 -1e300 \\n split 2");`);
    for (const each of lines) expect([0, -1]).toContain(environment.call('chips_eval', each));
    environment.evaluate('chips_redraw;');
    expect(environment.plots.splice(0).join('')).not.toMatch(/NaN|Infinity|undefined/);
  };
  fc.assert(fc.property(fc.array(line, { minLength: 20, maxLength: 60 }), check), {
    numRuns: Number(process.env.RUNS ?? 100),
    seed: 7,
  });
});
