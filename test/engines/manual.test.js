/** Runs each example of the README and the manual. A new one fails here until it is given a test. */
import { spawn } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { execute, projectWith, root } from '../support.js';
import { useChromium } from './chromium.js';
import { visit } from './site.js';

const newPage = useChromium();
const PAGES = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const textOf = (page) => readFileSync(join(root, page), 'utf8');
const examplesOf = (page) =>
  [...textOf(page).matchAll(/^```\w+\n([^]*?)^```$/gm)].map(([, code]) => code);

/** A project, and a shell in it that has `cellc` on its path. */
function project(files) {
  const cwd = projectWith(files);
  const PATH = join(cwd, 'node_modules/.bin') + delimiter + process.env.PATH;
  return {
    cwd,
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
    async run(commands) {
      const options = { cwd, env: { ...process.env, PATH } };
      const { status, out, err } = await execute('sh', ['-ec', commands], options);
      expect({ status, err }, commands).toEqual({ status: 0, err: '' });
      return out;
    },
  };
}

const outputOf = (name, code, files) => project({ [name]: code, ...files }).run(`cellc ${name}`);

const importing = (code, files) =>
  project({ 'main.mjs': code, ...files }).run('node --import cellc/register main.mjs');

/** Its last statement is an expression. */
const printingLast = (code) => code.replace(/(.*);\n$/, 'console.log($1);');

async function printsItsComments(code) {
  const expected = [...code.matchAll(/^console\.log.* \/\/ (.*\n)/gm)].map(([, line]) => line);
  expect(expected).not.toEqual([]);
  expect(await importing(code)).toBe(expected.join(''));
}

async function bundled({ cwd }, name) {
  const options = { entryPoints: [join(cwd, name)], bundle: true, format: 'esm', write: false };
  return (await build(options)).outputFiles[0].text;
}

async function pageWith(body, files) {
  const html = `<!doctype html>${body}<script type="module" src="main.js"></script>`;
  const headers = { 'content-security-policy': "script-src 'self' 'unsafe-eval'" };
  return (await visit(await newPage(), { '': html, ...files }, headers)).page;
}

const [SHAPE] = examplesOf('docs/javascript.md');

/** Each has a parameter for each example of its page. */
const TESTS = {
  async 'README.md'(running, testing, building, playing) {
    const { cwd, run } = project();
    cpSync(join(root, 'examples'), join(cwd, 'examples'), { recursive: true });
    const out = await run(running.replace('npm ci && ', ''));
    expect(out).toContain('92');
    expect(await run(building)).toBe(out);
    for (const command of testing.trim().split(' && ')) {
      expect(textOf('.ci/run').split('\n')).toContain(command);
    }
    expect(examplesOf('docs/playground.md')).toEqual([`npm ci && ${playing}`]);
  },

  async 'docs/build-tools.md'(importer, api) {
    const files = { 'shape.sld': SHAPE };
    expect(await importing(`${importer} console.log(squareArea(3));`, files)).toBe('9\n');
    const report = `console.log(diagnostics.length, (await import('./out/shape.mjs')).squareArea(4));`;
    expect(await importing(api + report, files)).toBe('0 16\n');
  },

  async 'docs/chips.md'(spectrum, showing, worker) {
    const script = `require ("chips"); () = curve ([1, 2], [3, 4]);`;
    const files = { 'a.sl': spectrum, 'pick.sl': script, 'main.js': showing, 'worker.js': worker };
    const folder = project(files);
    await folder.run(`cellc a.sl && ${/\/\/ (.*)/.exec(showing)[1]}`);
    expect(folder.read('spectrum.svg')).toBe(textOf('docs/chips.svg'));
    const main = await bundled(folder, 'main.js');
    for (const code of [folder.read('pick.js'), await bundled(folder, 'worker.js')]) {
      const page = await pageWith('<div id="plot"></div>', { 'main.js': main, 'pick.js': code });
      await page.waitForSelector('#plot svg .frame', { state: 'attached' });
    }
  },

  async 'docs/command-line.md'(tracing) {
    const { run } = project({ 'app.scm': '(define (f x)\n  (car x))\n(f (read))' });
    await run('cellc build app.scm --target es5 -o app.js');
    expect(await run(tracing)).toContain('at f (app.scm:2:3)');
  },

  async 'docs/embedding.md'(first, signatures) {
    await printsItsComments(first);
    await printsItsComments(signatures);
  },
  'docs/guarding.md': printsItsComments,
  'docs/host-types.md': printsItsComments,

  async 'docs/javascript.md'(library, declarations, calling, waiting, filters, imports, shapes) {
    const { run, read } = project({ 'shape.sld': library });
    await run('cellc build shape.sld -o shape.mjs');
    expect(read('shape.d.mts')).toContain(declarations);
    expect(await outputOf('a.scm', calling, { 'notes.txt': 'Notes' })).toBe('Notes(1 3)');
    const fetching = `(import (scheme base) (scheme write) (cellc js)) ${waiting}
      (display (js-await (fetch-title "data:,Title")))`;
    expect(await outputOf('a.scm', fetching)).toBe('Title');
    const smooth = 'define smooth (a) { return sum (a)/qualifier ("width"); }';
    expect(await importing(printingLast(filters), { 'filters.sl': smooth })).toBe('3.5\n');
    expect(await outputOf('a.sl', imports)).toMatch(/^b \d{4}\n$/);
    const area = /\/\/ (.*)/.exec(shapes)[1].replace('...', 'mul mul side side factor');
    expect(await importing(printingLast(shapes), { 'shapes.b': area })).toBe('12\n');
  },

  async 'docs/lamblisp.md'(blink, commands) {
    const ending = `(define blink loop)
      (set! loop (lambda () (blink) (display (digitalRead 13)) (newline) (exit 0)))`;
    const { run } = project({ 'blink.scm': blink + ending });
    expect(await run(`${commands} duk blink.js`)).toBe('#t\n#t\n');
  },

  async 'docs/playground.md'(commands) {
    const line = `exec ${commands.replace('npm ci && ', '').trim()} -- --host 127.0.0.1`;
    const env = { ...process.env, NO_COLOR: '1' };
    const server = spawn('sh', ['-c', line], { cwd: root, env, detached: true });
    onTestFinished(() => process.kill(-server.pid));
    let printed = '';
    server.stdout.on('data', (text) => (printed += text));
    await expect.poll(() => printed, { timeout: 60_000 }).toContain('Local:');
    const response = await fetch(/http:\S+/.exec(printed)[0]);
    expect(response.headers.get('cross-origin-embedder-policy')).toBe('require-corp');
    expect(await response.text()).toContain('id="editor"');
  },

  async 'docs/scheme.md'(macros) {
    const uses = '(define held 1) (define b 2) (swap! held b) (twice (display (list held b)))';
    expect(await outputOf('a.scm', macros + uses)).toBe('(2 1)(2 1)');
  },

  async 'docs/slang.md'(commands, loading) {
    const loader = project({ 'a.sl': loading, 'extras.sl': 'message ("extras");' });
    await loader.run('cellc build a.sl -o a.mjs');
    expect(await loader.run('rm extras.sl && node a.mjs && node a.mjs more')).toBe('extras\n');
    const { run } = project({ 'script.sl': 'message (strjoin (__argv, ","));' });
    expect(await run(commands)).toBe('script.sl,one,two\n55.0\n');
  },

  async 'docs/slang-modules.md'(statistics, module, wrapper) {
    const stars = { 'stars.csv': 'name,flux\na,1\nb,2\nc,3\n' };
    expect(await outputOf('a.sl', statistics, stars)).toBe(
      `2 +/- 1\n0\n1\n1\n1\n${'0\n'.repeat(7)}`,
    );
    const files = { 'geometry-module.js': module, 'geometry.sl': wrapper };
    expect(await outputOf('a.sl', 'require ("geometry"); print (cube (3));', files)).toBe('27\n');
  },

  async 'docs/targets.md'(settings) {
    const { run, read } = project({
      'a.scm': '(write (call-with-input-file "settings.txt" read))',
    });
    await run('cellc build a.scm --target browser -o a.js');
    const files = { 'main.js': `${settings} await import('./a.js');`, 'a.js': read('a.js') };
    const page = await pageWith('<pre id="log"></pre>', files);
    await expect.poll(() => page.textContent('#log'), { timeout: 30_000 }).toBe('(speed 3)');
  },

  async 'docs/varmm.md'(events, qualifiers) {
    const making = `require ("varmm");
      writefits ("evt2.fits", struct { time = [1.0:4.0], pi = [7:9], energy = [600.0, 100, 900],
                                       x = [4096.0, 4096, 4000], y = [4100.0, 4096, 4096],
                                       mtype1 = "sky", mform1 = "x,y" });`;
    const { run, read } = project({ 'make.sl': making, 'a.sl': events });
    expect(await run('cellc make.sl && cellc a.sl && gzip -t source.fits.gz')).toBe('1\n');
    expect(read('source.dat')).toMatch(/^1\s+7\n$/);
    const table = { 'a.csv': '1,5;NA\n2,5;4\n' };
    const reading = `require ("varmm"); ${qualifiers} print (sum (t.col1)); print (isnan (t.col2[0]));`;
    expect(await outputOf('a.sl', reading, table)).toBe('4\n1\n');
  },
};

test.for(PAGES.filter((page) => page in TESTS || examplesOf(page).length > 0))(
  'the examples of %s',
  async (page) => {
    const examples = examplesOf(page);
    expect(examples).toHaveLength(TESTS[page]?.length ?? 0);
    await TESTS[page](...examples);
  },
);

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link within the project leads somewhere, and the README lists every page', () => {
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(page, '..', path) : page;
        return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
  for (const page of PAGES.slice(1)) expect(textOf('README.md')).toContain(`](${page})`);
});
