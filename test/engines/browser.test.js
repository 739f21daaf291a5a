import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as vite from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { built, cellc, folderWith, root } from '../support.js';
import { useChromium } from './chromium.js';

const example = join(root, 'examples/counter');
const ERROR_LINE = readFileSync(join(example, 'counter.sld'), 'utf8')
  .split('(error ')[0]
  .split('\n').length;
const LOOPBACK = { host: '127.0.0.1', port: 0 };
const newPage = useChromium();

/** Clicks through the example, and gives the error that going back from the start raises. */
async function useCounter(server) {
  onTestFinished(() => server.close());
  const page = await newPage();
  await page.goto(server.resolvedUrls.local[0]);
  const failure = page.waitForEvent('pageerror');
  await page.click('#back');
  await page.click('#next', { clickCount: 10 });
  expect(await page.textContent('#number')).toBe('55');
  return failure;
}

test('the example handles clicks under its Content-Security-Policy, and errors map back', async () => {
  expect(readFileSync(join(example, 'index.html'), 'utf8')).toMatch(
    /content="default-src 'self';[^"]*"/,
  );
  const outDir = folderWith();
  const config = { root: example, logLevel: 'silent', configLoader: 'native', build: { outDir } };
  await vite.build(config);
  const error = await useCounter(await vite.preview({ ...config, preview: LOOPBACK }));
  expect(error.message).toBe('there is no number before 0');
  const map = readdirSync(join(outDir, 'assets')).find((name) => name.endsWith('.js.map'));
  const { out } = await cellc(['trace', join(outDir, 'assets', map)], { input: error.stack });
  expect(out.split('\n')[1]).toMatch(new RegExp(`counter\\.sld:${ERROR_LINE}:9$`));
});

test("the example works in Vite's development server", async () => {
  const server = await vite.createServer({
    root: example,
    logLevel: 'silent',
    configLoader: 'native',
    cacheDir: folderWith(),
    server: LOOPBACK,
  });
  const error = await useCounter(await server.listen());
  expect(error.message).toBe('there is no number before 0');
});

test('a bundle runs inside a script element, recurses deeply, and has a stack that maps back', async () => {
  const folder = folderWith({
    'page.scm': `(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
(write (list "</script><!--<script>" (depth 1000000)))
(define (first items) (car items))
(first (read))`,
  });
  const code = await built({
    input: join(folder, 'page.scm'),
    output: join(folder, 'page.js'),
    target: 'browser',
    format: 'iife',
    minify: true,
  });
  const page = await newPage();
  const [message, failure] = ['console', 'pageerror'].map((event) => page.waitForEvent(event));
  await page.setContent(`<script>${code}//# sourceURL=page.js\n</script>`);
  expect((await message).text()).toBe('("</script><!--<script>" 1000000)');
  const { out } = await cellc(['trace', 'page.js.map'], {
    cwd: folder,
    input: (await failure).stack,
  });
  expect(out).toContain(
    'car: expected a pair, got #<eof>\n  at first (page.scm:3:23)\n  at <top level> (page.scm:4:1)',
  );
});

test('an S-Lang bundle reads a file from the page, and runs eval', async () => {
  const folder = folderWith({
    'page.sl': `variable x;
() = readascii ("table", &x);
message (eval ("string (sum (x))") + " é");`,
  });
  const options = { target: 'browser', format: 'iife', minify: true };
  const code = await built({
    input: join(folder, 'page.sl'),
    output: join(folder, 'page.js'),
    ...options,
  });
  const page = await newPage();
  const message = page.waitForEvent('console');
  await page.setContent(
    `<script>cellcHost = { files: { table: '1\\n2.5\\n' } };</script><script>${code}</script>`,
  );
  expect((await message).text()).toBe('3.5 é');
});

/** Runs an S-Lang file in a page, and gives what it printed and plotted, and the files' names. */
async function runInPage(input, files = {}) {
  const output = join(folderWith(), 'page.js');
  const code = await built({ input, output, target: 'browser', format: 'iife', minify: true });
  const page = await newPage();
  await page.evaluate((given) => {
    const seen = (globalThis.seen = { out: '' });
    globalThis.cellcHost = {
      files: given,
      stdout: (text) => (seen.out += text),
      stderr: (text) => (seen.out += text),
      plot: (svg) => (seen.plot = svg),
    };
  }, files);
  await page.addScriptTag({ content: code });
  return page.evaluate(() => ({
    ...globalThis.seen,
    files: Object.keys(globalThis.cellcHost.files),
  }));
}

test('the event list example prints and plots in a page what it does on Node', async () => {
  const [script, cwd] = [join(root, 'examples/events.sl'), folderWith()];
  const { out } = await cellc([script], { cwd });
  expect(await runInPage(script)).toEqual({
    out,
    plot: readFileSync(join(cwd, 'spectrum.svg'), 'utf8'),
    files: ['events.fits', 'spectrum.svg'],
  });
});

test('Varmm reads gzip and other encodings in a page, and replaces a file', async () => {
  const folder = folderWith({
    'page.sl': `require ("varmm");
writeascii ("wide", readfile ("wide"), readfile ("latin").col1, readfile ("evt[#row=3]").time);
writeascii (stdout, readfile ("wide"));`,
  });
  const events = readFileSync(join(root, 'fixtures/varmm/events.fits'));
  const files = {
    wide: Buffer.from('\ufeffé 1.0D+03\r\n', 'utf16le'),
    latin: Buffer.from('\x80 1\n', 'latin1'),
    'evt.gz': gzipSync(events),
  };
  const bytes = Object.entries(files).map(([name, data]) => [name, new Uint8Array(data)]);
  const { out } = await runInPage(join(folder, 'page.sl'), Object.fromEntries(bytes));
  expect(out).toBe('é 1000 € 1003\n');
});

test('a Boron bundle runs a file from the page', async () => {
  const folder = folderWith({ 'page.b': 'print [do load %sum decompress compress "é"]' });
  const options = { target: 'browser', format: 'iife', minify: true };
  const code = await built({
    input: join(folder, 'page.b'),
    output: join(folder, 'page.js'),
    ...options,
  });
  const page = await newPage();
  const message = page.waitForEvent('console');
  await page.setContent(
    `<script>cellcHost = { files: { sum: 'add 1 2.5' } };</script><script>${code}</script>`,
  );
  expect((await message).text()).toBe('3.5 é');
});

test("a LambLisp loop leaves the page's timers their turn, and then reaches its safe state", async () => {
  const folder = folderWith({
    'page.scm': `(import (cellc js))
(define done #f)
(define loop-deadline-ms #f)
((js-global "setTimeout") (lambda () (set! done #t)) 20)
(register-safe-state! (lambda () (display "safe")))
(define (loop) (when done (exit)))`,
  });
  const [input, output] = ['page.scm', 'page.js'].map((name) => join(folder, name));
  const code = await built({ input, output, target: 'browser', format: 'iife', lang: 'lamblisp' });
  const page = await newPage();
  const message = page.waitForEvent('console');
  await page.setContent(`<script>${code}</script>`);
  expect((await message).text()).toBe('safe');
});
