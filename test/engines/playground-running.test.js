/** Running programs in the playground. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vite from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { EXAMPLES } from '../../playground/examples.ts';
import { cellc, folderWith, root } from '../support.js';
import { eventually, LOOPBACK, usePlayground } from './playground-support.js';
import { PLAYGROUND } from './playground-site.js';

const visit = usePlayground();
const EVENTS = join(root, 'examples/events.sl');

/** These wait for the user or are random, and have tests of their own. */
const UNREPEATABLE = ['lamblisp/blink.scm', 'slang/picking.sl', 'slang/residuals.sl'];
const repeatable = EXAMPLES.filter(
  ({ id, sources }) => sources[0].text && !UNREPEATABLE.includes(id),
);

test.for(repeatable)('$id prints what it does on Node', async ({ id, language, sources }) => {
  const cwd = folderWith(Object.fromEntries(sources.map(({ name, text }) => [name, text])));
  const { out, err, status } = await cellc(['run', '--lang', language, sources[0].name], { cwd });
  expect(status !== 0, err).toBe(id === 'scheme/traceback.scm');
  const user = await visit();
  await user.pick(id);
  await user.run();
  const textOf = async (stream) =>
    (await user.page.locator(`#output .${stream}`).allTextContents()).join('');
  expect([await textOf('stdout'), await textOf('stderr')]).toEqual([out, err]);
  await user.page.waitForSelector('#generated:not(.stale)');
  expect(await user.page.textContent('#generated .cm-line')).toMatch(/^import .*cellc\/internal/);
  expect(await user.underlined('warning')).toBe('');
});

test('the event list example writes the files that it does on Node, and reads a dropped one', async () => {
  const cwd = folderWith();
  await cellc([EVENTS], { cwd });
  const user = await visit();
  await user.pick('slang/events.sl');
  await user.run();
  expect(await user.page.textContent('#plot svg')).toContain('Spectrum of the source');
  for (const name of ['events.fits', 'spectrum.svg']) {
    expect((await user.download(name)).equals(readFileSync(join(cwd, name))), name).toBe(true);
  }

  const fewer = readFileSync(EVENTS, 'utf8').replace('simulate (40000)', 'simulate (3000)');
  const other = folderWith({ 'fewer.sl': fewer });
  const { out } = await cellc(['fewer.sl'], { cwd: other });
  expect(out).toContain('of 3000 events');
  await user.drop('events.fits', readFileSync(join(other, 'events.fits')));
  expect(await user.run()).toBe(out);
  expect(await user.page.getByLabel('Download events.fits').count()).toBe(0);
  await user.page.getByLabel('Remove events.fits').click();
  expect(await user.run()).toContain('of 40000 events');
});

test('a script in two panes writes a PDF, and the prompt changes its plot', async () => {
  const user = await visit();
  await user.pick('slang/residuals.sl');
  expect(await user.run()).toMatch(/^Chi-square is [\d.]+ for 60 bins.\n$/);
  expect(String(await user.download('residuals.pdf'))).toMatch(/^%PDF/);
  await user.evaluate('() = chips_eval ("title \\"From the prompt\\"")');
  expect(await user.page.textContent('#plot svg')).toContain('From the prompt');
});

test('chips_pickpoints takes clicks, until the user has done', async () => {
  const user = await visit();
  const { page } = user;
  await user.write(
    'slang',
    `require ("chips"); () = curve ([1, 9], [1, 9]); () = chips_eval ("limits 0 10 0 10");
foreach $1 (chips_pickpoints (3)) vmessage ("got %.0f", $1);`,
  );
  await user.start();
  for (const [across, up] of [
    [0.2, 0.3],
    [0.7, 0.9],
  ]) {
    await page.waitForSelector('[data-picking] svg');
    const { x, y, width, height } = await page.locator('#plot .frame').first().boundingBox();
    await page.mouse.click(x + across * width, y + (1 - up) * height);
  }
  await page.getByRole('button', { name: 'Done' }).click();
  expect(await user.settled()).toMatch(/got 2\ngot 3\ngot 7\ngot 9\n$/);
});

test('the picking example measures a flare from taps on a phone', async () => {
  const user = await visit({ viewport: { width: 360, height: 700 }, hasTouch: true });
  await user.pick('slang/picking.sl');
  await user.start();
  for (const x of [100, 160]) await user.page.tap('[data-picking]', { position: { x, y: 100 } });
  await eventually(user.output).toMatch(/From \d+\.\d to \d+\.\d ks there are \d+ counts/);
  await user.stop();
  expect(await user.page.locator('[data-picking]').count()).toBe(0);
});

test('the board has live pins, the prompt reaches a running loop, and Stop is safe', async () => {
  const user = await visit();
  const { page } = user;
  const reading = (pin) => () =>
    page
      .locator('#pins li', { hasText: `Pin ${pin} ` })
      .locator('.reading')
      .textContent();
  await user.pick('lamblisp/blink.scm');
  await user.start();
  await eventually(reading(13)).toBe('HIGH');
  await page.getByLabel('Pin 0').fill('1600');
  await eventually(reading(9)).toBe('100');
  await page.getByRole('switch', { name: 'Pin 2' }).click();
  await eventually(user.output).toContain('the switch moved');
  await user.enter('(define (loop) (analogWrite lamp 7))');
  await eventually(reading(9)).toBe('7');
  await user.stop();
  expect(await user.settled()).toMatch(/The lights are out.\n$/);
  expect([await user.status(), await reading(9)()]).toEqual(['Stopped', '0']);
  expect(await user.evaluate('period')).toBe('500\n');
});

test.for([
  ['scheme', '(display "in\\n") (let spin () (spin))', '(+ 1 2)', '3\n'],
  ['lamblisp', '(display "in\\n") (define (loop) (let spin () (spin)))', '(bit 3)', '8\n'],
  ['slang', 'message ("in"); forever {}', '1 + 2', '3\n'],
  ['boron', 'print "in" forever []', 'add 1 2', '== 3\n'],
])('Stop ends an endless %s program', async ([language, program, line, result]) => {
  const user = await visit();
  await user.write(language, program);
  await user.page.keyboard.press('Control+Enter');
  await eventually(user.output).toBe('in\n');
  await user.stop();
  await eventually(user.status).toBe('Stopped');
  expect(await user.evaluate(line)).toBe(result);
  expect(await user.source()).toBe(program);
});

test.for([
  ['short lines', 'scheme', '(let count ((n 0)) (display n) (newline) (count (+ n 1)))'],
  ['one endless line', 'slang', 'forever () = printf ("%100000s", "x");'],
  ['two streams', 'slang', 'forever { message ("a"); () = fputs ("b\\n", stderr); }'],
  ['errors in a loop', 'lamblisp', '(define (loop) (car (micros)))'],
])('the page can be used during a flood of %s', async ([, language, program]) => {
  const user = await visit();
  await user.write(language, program);
  await user.start();
  await eventually(user.output).toMatch(/^Earlier output has been dropped/);
  await user.replaceSource('still here');
  await user.stop();
  expect((await user.settled()).length).toBeLessThan(201_000);
  expect(await user.source()).toBe('still here');
});

test('the end of a long output is whole', async () => {
  const user = await visit();
  await user.write('slang', '_for $1 (1, 100000, 1) message (string ($1));');
  const lines = (await user.run()).trimEnd().split('\n').slice(1).map(Number);
  expect(lines).toEqual(Array.from({ length: 3000 }, (_, at) => 97_001 + at));
});

test('the page can be used during a flood of plots', async () => {
  const user = await visit();
  await user.write(
    'slang',
    `require ("chips"); variable x = [1:2000]; () = curve (x, sin (x), 0.1);
forever { () = chips_eval ("red"); () = chips_eval ("blue"); }`,
  );
  await user.start();
  await user.page.waitForSelector('#plot svg');
  await user.replaceSource('still here');
  await user.stop();
  expect([await user.status(), await user.source()]).toEqual(['Stopped', 'still here']);
});

test.for([
  ['scheme', '(define (f x) (car x))\n(display (f (read)))', '(car x)', '(f (read))'],
  ['slang', 'define f (x) { return strlen (x); }\nf ({1});', 'strlen', 'f'],
  ['boron', 'f: func [x] [first x]\nprint f 1', 'first', 'f'],
])('a run-time error in %s is underlined, with its caller', async ([language, text, at, from]) => {
  const user = await visit();
  await user.write(language, text);
  expect(await user.run()).toMatch(/at f \(main\.\w+:1:\d+\)/);
  expect([await user.underlined('error'), await user.underlined('info')]).toEqual([at, from]);
  await user.page.hover('.cm-lintRange-error');
  expect(await user.page.textContent('.cm-tooltip-lint')).toContain('at f (main.');
  await user.page.locator('#output button').last().click();
  expect(await user.page.textContent('#editor .cm-activeLine')).toBe(text.split('\n')[1]);
  await user.page.keyboard.type(' ');
  await eventually(() => user.underlined('error')).toBe('');
});

test('an error in a control loop is underlined, in the file that has it', async () => {
  const user = await visit();
  await user.pick('lamblisp/simulation.scm');
  await user.page.getByRole('button', { name: 'controller.scm' }).click();
  await user.replaceSource('(define (loop) (vector-ref (vector) (millis)))');
  await user.page.getByRole('button', { name: 'simulation.scm' }).click();
  await user.start();
  await eventually(() => user.underlined('error')).toBe('(vector-ref (vector) (millis))');
});

test('the prompt has the last run, more lines, completion and a history that lasts', async () => {
  const user = await visit();
  const { page } = user;
  const typed = () => page.inputValue('#line');
  await user.run();
  expect(await user.evaluate("(length (solutions 6 0 '()))")).toBe('4\n');
  expect(await user.evaluate('(car 1)')).toContain('car: expected a pair');
  await user.enter('(list 1');
  await eventually(typed).toBe('(list 1\n');
  await page.keyboard.type('atta');
  await page.keyboard.press('Tab');
  await eventually(typed).toBe('(list 1\nattacks?');
  await page.keyboard.type(')\n');
  expect(await user.settled()).toMatch(/\(1 #<procedure>\)\n$/);
  await page.reload();
  await page.press('#line', 'ArrowUp');
  expect(await typed()).toBe('(list 1\nattacks?)');
  for (const key of ['Control+Home', 'ArrowUp', 'ArrowUp', 'ArrowDown']) {
    await page.press('#line', key);
  }
  expect(await typed()).toBe('(car 1)');
  expect(await user.evaluate('attacks?')).toContain('attacks? is not defined');
});

test.for([
  [
    'scheme',
    'part.sld',
    '(define-library (part) (export n) (import (scheme base)) (begin (define n 7)))',
    '(import (scheme write) (part)) (display n)',
  ],
  ['slang', 'part.sl', 'variable n = 7;', 'require ("part"); print (n);'],
  ['boron', 'part.b', 'n: 7', 'do %part.b print n'],
])('%s loads a dropped source file', async ([language, name, part, main]) => {
  const user = await visit();
  await user.write(language, main);
  await user.drop(name, part);
  expect((await user.run()).trim()).toBe('7');
  await user.page.waitForSelector('#generated:not(.stale)');
  await user.page.getByLabel(`Edit ${name}`).click();
  await eventually(user.source).toBe(part);
});

test('output stays text, an exit has its status, and a script has no JavaScript', async () => {
  const user = await visit();
  await user.write('scheme', '(display "<b>bold</b>") (exit 3)');
  expect([await user.run(), await user.status()]).toEqual(['<b>bold</b>', 'Exited with status 3']);
  expect(await user.evaluate('(exit 4)')).toBe('Exited with status 4. The definitions stay.\n');
  expect(await user.evaluate('(import (cellc js)) (js-global "Math")')).toContain(
    'permission denied',
  );
});

test("it works in Vite's development server", async () => {
  const server = await vite.createServer({
    ...PLAYGROUND,
    cacheDir: folderWith(),
    server: LOOPBACK,
  });
  onTestFinished(() => server.close());
  const user = await visit({ url: (await server.listen()).resolvedUrls.local[0] });
  await user.pick('slang/events.sl');
  expect(await user.run()).toContain('The line is near 6.35 keV.');
  await user.page.waitForSelector('#generated:not(.stale)');
  expect(await user.page.evaluate('crossOriginIsolated')).toBe(true);
});

test('on a host that sends no headers, a plot is drawn and picking says why it cannot wait', async () => {
  const user = await visit({ isIsolated: false });
  await user.pick('slang/picking.sl');
  expect(await user.run()).toContain('cross-origin isolated');
  expect(await user.page.textContent('#plot svg')).toContain('Time (ks)');
});
