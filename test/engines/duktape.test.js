import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { built, cellc, es5Fixtures, execute, fixtures, folderWith, root } from '../support.js';

async function runOnDuktape(input, minify, options) {
  const cwd = folderWith();
  await built({ input, output: join(cwd, 'main.js'), target: 'es5', minify, ...options });
  return { cwd, ...(await execute('duk', ['main.js'], { cwd })) };
}

const reEntry = fixtures('scheme').filter(({ name }) => name.endsWith('re-entry.scm'));

/** The others need files, processes, the compiler or integers past 2^53. */
const slang = fixtures('slang').filter(({ name }) =>
  /(stack|patterns|containers|library|numbers|recycling)\.sl$/.test(name),
);

const boron = fixtures('boron').filter(({ name }) =>
  /\/(functions|contexts|changes|rebinding|series|parse)\.b$/.test(name),
);

describe.each([false, true])('minified: %s', (minify) => {
  test.for([
    ...es5Fixtures(),
    ...reEntry,
    ...fixtures('scheme/lamblisp/portable'),
    ...slang,
    ...boron,
  ])('$name', async ({ path, out }) => {
    expect(await runOnDuktape(path, minify)).toMatchObject({ status: 0, out });
  });

  test('the LambLisp controller runs against the simulated board', async () => {
    const example = join(root, 'examples/incubator/simulation');
    const { status, out, err } = await runOnDuktape(`${example}.scm`, minify, { lang: 'lamblisp' });
    expect({ status, out, err }).toEqual({
      status: 0,
      out: readFileSync(`${example}.out`, 'utf8'),
      err: 'error in loop: the thermistor is not connected: 0\n',
    });
  });

  test("the LambLisp controller drives an engine's Arduino globals", async () => {
    const cwd = folderWith({
      'engine.js': `var calls = [], cycle, cellcHost = { nextCycle: function (run) { cycle = run; } };
function recorder(name, result) {
  return function () { calls.push([name].concat([].slice.call(arguments)).join(' ')); return result; };
}
var pinMode = recorder('pinMode'), digitalWrite = recorder('digitalWrite'), noTone = recorder('noTone');
var digitalRead = recorder('digitalRead', 1), analogRead = recorder('analogRead', 2400);
var analogWrite = recorder('analogWrite'), micros = function () { return 5000; }, Wire = {};
['begin', 'beginTransmission', 'write', 'endTransmission'].forEach(function (name) { Wire[name] = recorder(name, 0); });`,
      'cycle.js': `cycle(); print(calls.join(', '));`,
    });
    const input = join(root, 'examples/incubator/controller.scm');
    await built({ input, output: join(cwd, 'main.js'), target: 'es5', minify, lang: 'lamblisp' });
    expect(await execute('duk', ['engine.js', 'main.js', 'cycle.js'], { cwd })).toEqual({
      status: 0,
      out:
        '5 ms: warming\npinMode 5 1, pinMode 4 2, begin, analogRead 0, digitalRead 4, analogWrite 5 188, ' +
        'beginTransmission 32, write 254, endTransmission true, noTone 6\n',
      err: '',
    });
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
