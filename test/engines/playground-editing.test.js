/** The playground's editor, what it keeps and shares, and its layouts. */
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { eventually, usePlayground } from './playground-support.js';

const visit = usePlayground();

test('diagnostics and JavaScript follow the edits, with no run', async () => {
  const user = await visit();
  const { page } = user;
  await user.write('scheme', '(define (size items) (lenght items))');
  await eventually(() => user.underlined('warning')).toBe('lenght');
  await page.hover('.cm-lintRange-warning');
  expect(await page.textContent('.cm-tooltip-lint')).toContain('did you mean length?');
  await user.replaceSource('(display (if))');
  await eventually(() => user.underlined('error')).toBe('(if)');
  expect(await page.textContent('#generated-status')).toMatch(/^Line 1: /);
  await user.replaceSource('(write (read))\n(display "second")');
  await page.waitForSelector('#generated:not(.stale)');
  await page.keyboard.press('ArrowLeft');
  expect(await page.locator('.linked-line').allTextContents()).toEqual([
    expect.stringContaining('"second"'),
  ]);
  expect(await user.output()).toBe('');
});

test.for([
  ['slang', 'print (1 + ;', ';'],
  ['slang', 'print (nonesuch);', 'nonesuch'],
  ['boron', 'print [1', '['],
])(
  '%s that cannot be compiled is underlined once, before a run and after',
  async ([language, text, at]) => {
    const user = await visit();
    await user.write(language, text);
    await eventually(() => user.underlined('error')).toBe(at);
    expect(await user.run()).toMatch(/^main\.\w+:1:\d+: error: /);
    await user.page.hover('.cm-lintRange-error');
    await eventually(() => user.page.locator('.cm-diagnostic').count()).toBe(1);
  },
);

test.for([
  [
    'scheme',
    '#| a #| b |# c |# (if #\\( "x\\"" 1/2)',
    ['#| a #| b |# c |#', 'if', '#\\("x\\""', '1/2'],
  ],
  ['slang', "if (x) y = `%` + '\"' + 1e3; % c", ['% c', 'if', "`%`'\"'", '1e3']],
  ['boron', "either x [{a {;} b} ';'] [12] ; c", ['; c', 'either', "{a {;} b}';'", '12']],
])('%s is highlighted', async ([language, text, expected]) => {
  const user = await visit();
  await user.write(language, text);
  const textOf = async (kind) =>
    (await user.page.locator(`#editor .token-${kind}`).allTextContents()).join('');
  await eventually(() =>
    Promise.all(['comment', 'keyword', 'string', 'constant'].map(textOf)),
  ).toEqual(expected);
});

test.for([
  ['scheme', '(define (f x)\n(if x\n1\n2', '(define (f x)\n  (if x\n      1\n      2))'],
  ['slang', 'loop (2) {\nx;', 'loop (2) {\n   x;\n}'],
  ['boron', 'loop 2 [\nx', 'loop 2 [\n    x\n]'],
])('%s is indented as it is typed', async ([language, keys, expected]) => {
  const user = await visit();
  await user.write(language, '');
  await user.page.keyboard.type(keys);
  expect(await user.source()).toBe(expected);
});

test('edits outlast another example, another language and a reload, until they are reset', async () => {
  const user = await visit();
  await user.pick('boron/primes.b');
  const original = await user.source();
  await user.replaceSource('print "mine"');
  await user.pick('boron/recipe.b');
  await user.pick('slang/events.sl');
  await user.pick('boron/primes.b');
  await user.page.reload();
  expect(await user.source()).toBe('print "mine"');
  expect(await user.page.textContent('option:checked')).toMatch(/\(edited\)$/);
  await user.page.getByRole('button', { name: 'Reset' }).click();
  await user.page.reload();
  expect(await user.source()).toBe(original);
});

test('storage that is damaged is passed over, and storage that is full is reported', async () => {
  const user = await visit();
  const original = await user.source();
  await user.page.evaluate(() => {
    localStorage.setItem('cellc:program:scheme/queens.scm', '{"language":"scheme","sources":[1]}');
    localStorage.setItem('cellc:latest', '{');
    for (let size = 2 ** 22; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`filler${size}`, 'x'.repeat(size));
      } catch {
        // A smaller one may fit.
      }
    }
  });
  await user.page.reload();
  expect(await user.source()).toBe(original);
  const text = `; ${'long '.repeat(100)}`;
  await user.replaceSource(text);
  expect(await user.page.getByRole('alert').textContent()).toContain('will not store your edits');
  await user.pick('scheme/macros.scm');
  await user.pick('scheme/queens.scm');
  expect(await user.source()).toBe(text);
});

test('a link has the program, does not run it, and replaces nothing', async () => {
  const sender = await visit();
  await sender.write('slang', 'message ("héllo ☃");');
  const url = await sender.link();

  const user = await visit();
  await user.write('slang', 'message ("mine");');
  await user.page.goto(url);
  await eventually(user.source).toBe('message ("héllo ☃");');
  await user.page.waitForSelector('#generated:not(.stale)');
  expect([await user.output(), await user.status()]).toEqual(['', '']);
  expect(await user.run()).toBe('héllo ☃\n');
  await user.replaceSource('message ("changed");');
  await user.page.reload();
  expect(await user.source()).toBe('message ("changed");');
  await user.page.goto(url);
  await eventually(() => user.page.textContent('option:checked')).toBe('main.sl (2)');
  await user.page.getByRole('button', { name: 'Delete' }).click();
  expect(await user.page.locator('[label^=From] option').allTextContents()).toEqual(['main.sl']);
  await user.pick('slang/main.sl');
  expect(await user.source()).toBe('message ("mine");');
});

test('a link has every file of its program, compressed', async () => {
  const sender = await visit();
  await sender.pick('lamblisp/simulation.scm');
  const url = await sender.link();
  expect(url.length).toBeLessThan(2800);
  const user = await visit({ url });
  await user.page.getByRole('alert').waitFor();
  expect(await user.run()).toContain('stopped at 37.5 degrees');
});

test('a damaged link says so, and leaves the program that was there', async () => {
  const user = await visit();
  const [link, source] = [await user.link(), await user.source()];
  const holding = (value) =>
    link.replace(/=.*/, `=${deflateSync(JSON.stringify(value)).toString('base64url')}`);
  const middle = link.length - 200;
  const faults = [
    [link.slice(0, -3), 'damaged'],
    [
      link.slice(0, middle) + (link[middle] === 'A' ? 'B' : 'A') + link.slice(middle + 1),
      'damaged',
    ],
    [link.replace(/=.*/, '=%%%'), 'damaged'],
    [holding({ language: 'cobol', sources: [{ name: 'a', text: '' }] }), 'damaged'],
    [holding(null), 'damaged'],
    [holding('x'.repeat(3e6)), 'more than 2 MB'],
  ];
  for (const [url, message] of faults) {
    await user.page.goto(url);
    expect(await user.page.getByRole('alert').textContent()).toContain(message);
    await user.page.getByLabel('Dismiss').click();
    expect(await user.source()).toBe(source);
  }
});

test('a language is fetched only when it is used', async () => {
  const user = await visit({ url: 'about:blank' });
  const { page } = user;
  const bodies = [];
  page.on('response', (response) => bodies.push(response.text().catch(() => '')));
  const hasFetched = async (...words) => {
    const all = (await Promise.all(bodies)).join();
    return words.map((word) => all.includes(word));
  };
  const markers = ['string-for-each', 'array_reverse', 'with-flock'];
  await page.goto((await visit()).page.url());
  await user.run();
  await page.waitForSelector('#generated:not(.stale)');
  expect(await hasFetched(...markers)).toEqual([true, false, false]);
  await user.pick('boron/recipe.b');
  await user.run();
  expect(await hasFetched(...markers)).toEqual([true, false, true]);
  await user.pick('slang/spectrum.sl');
  await user.run();
  expect(await hasFetched(...markers)).toEqual([true, true, true]);
});

test("the theme is the system's, until another is chosen", async () => {
  const { page } = await visit({ colorScheme: 'dark' });
  const isDark = () =>
    page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 128);
  expect(await isDark()).toBe(true);
  await page.getByLabel('Dark theme').click();
  await page.reload();
  expect(await isDark()).toBe(false);
});

test('every control has a name, and the keyboard passes through the page', async () => {
  const user = await visit();
  const { page } = user;
  await user.pick('slang/events.sl');
  await user.run();
  const tree = await page.locator('body').ariaSnapshot();
  expect(tree).toContain('textbox "Source of events.sl"');
  expect(tree).not.toMatch(/- (button|textbox|combobox|radio|separator|region)\b(?! ")/);
  await page.focus('#editor .cm-content');
  for (const key of ['Escape', 'Tab', 'ArrowUp']) await page.keyboard.press(key);
  expect(await page.getAttribute(':focus', 'aria-label')).toBe('Height of the source');
  expect(Number(await page.getAttribute(':focus', 'aria-valuenow'))).toBeLessThan(64);
});

test.for([
  [320, 568],
  [844, 390],
])(
  'a phone of %i by %i has one view at a time, and nothing beyond its edges',
  async ([width, height]) => {
    const user = await visit({ viewport: { width, height }, hasTouch: true });
    const { page } = user;
    const inSight = () =>
      page.evaluate(() => {
        const { scrollWidth, scrollHeight } = document.documentElement;
        const panes = [...document.querySelectorAll('.pane')].filter(
          (pane) => pane.offsetHeight > 100,
        );
        return [scrollWidth, scrollHeight, ...panes.map(({ id }) => id)];
      });
    await user.pick('slang/events.sl');
    expect(await inSight()).toEqual([width, height, 'source-pane']);
    await user.run();
    expect(await inSight()).toEqual([width, height, 'output-pane', 'plot-pane']);
    await page.getByRole('button', { name: 'JavaScript' }).tap();
    expect(await inSight()).toEqual([width, height, 'generated-pane']);
  },
);
