import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { parse } from 'acorn';
import { getQuickJS } from 'quickjs-emscripten';
import { rollup } from 'rollup';
import { describe, expect, test } from 'vitest';
import { build, compile } from '../../dist/index.js';
import {
  built,
  cellc,
  es5Fixtures,
  exportsOf,
  folderWith,
  node,
  R7RS_WITHOUT_EVAL,
  root,
} from '../support.js';

function bundleOf(source, options) {
  const folder = folderWith({ 'main.scm': source });
  return built({ input: join(folder, 'main.scm'), output: join(folder, 'main.js'), ...options });
}

const fixture = (path) => readFileSync(join(root, 'fixtures', path), 'utf8');

describe('size', () => {
  const kilobytes = async (source) =>
    gzipSync(await bundleOf(source, { target: 'browser', minify: true }), { level: 9 }).length /
    1024;

  test.for([
    ['hello', fixture('small/hello-scheme.scm'), 2],
    ['the thermostat', fixture('small/thermostat.scm'), 8],
    ['printing any value', `(write (list 1 'a "b"))`, 3],
    ['a record', '(define-record-type p (make x) p? (x get)) (write (make 1))', 3],
    [
      'a string port',
      '(define p (open-output-string)) (write-string "a" p) (display (get-output-string p))',
      4,
    ],
    ['an uncaught error', '(error "stop")', 3],
  ])('%s is within its budget', async ([, source, budget]) => {
    expect(await kilobytes(source)).toBeLessThanOrEqual(budget);
  });

  test('all of R7RS but eval is within 35 KB', async () => {
    const source = `(import ${R7RS_WITHOUT_EVAL.join(' ')})
      (write (list ${exportsOf(R7RS_WITHOUT_EVAL)
        .procedures.filter((name) => !name.startsWith('get-env'))
        .join(' ')}
                   (guard (e (#f e)) (parameterize () (delay (delay-force 1))))))`;
    expect(await kilobytes(source)).toBeLessThanOrEqual(35);
  });

  test.for([
    'public',
    'runtime/node',
    'runtime/browser',
    'runtime/es5',
    'runtime/slang-node',
    'runtime/slang-browser',
    'runtime/slang-es5',
    'runtime/boron-node',
    'runtime/boron-browser',
    'runtime/boron-es5',
  ])('importing %s and using none of it bundles to nothing', async (name) => {
    const input = join(
      folderWith({ 'a.js': `import ${JSON.stringify(join(root, 'dist', `${name}.js`))};` }),
      'a.js',
    );
    const bundle = await rollup({
      input,
      external: /^node:/,
      treeshake: { moduleSideEffects: 'no-external' },
      onwarn() {},
    });
    expect((await bundle.generate({})).output[0].code.trim()).toBe('');
  });
});

describe('the browser target', () => {
  const run = async (source, globals) =>
    runInNewContext(await bundleOf(source, { target: 'browser', format: 'iife' }), {
      TextDecoder,
      ...globals,
    });

  test('prints whole lines to the console', async () => {
    const lines = [];
    const console = { log: (line) => lines.push(line), error: (line) => lines.push(`! ${line}`) };
    await run(
      '(display "a") (display "b\nc\n") (display "d\n" (current-error-port)) (display "e")',
      { console },
    );
    expect(lines).toEqual(['ab', 'c', '! d', 'e']);
  });

  test('has a sink, input and files in memory', async () => {
    let out = '';
    const cellcHost = {
      stdout: (text) => (out += text),
      stdin: 'typed',
      files: { 'in.txt': '(1 é)' },
    };
    await run(
      `(call-with-output-file "out.txt" (lambda (port) (write (call-with-input-file "in.txt" read) port)))
       (delete-file "in.txt")
       (write (list (read) (file-exists? "in.txt") (call-with-input-file "out.txt" read-line)))`,
      { cellcHost },
    );
    expect(out).toBe('(typed #f "(1 é)")');
    expect(Object.keys(cellcHost.files)).toEqual(['out.txt']);
  });

  test('can eval, with nothing of Node', async () => {
    const folder = folderWith({
      'a.scm': `(display (eval '(let-syntax ((m (syntax-rules () ((_ x) (* x x))))) (m 7)) (environment '(scheme base))))`,
    });
    const code = await built({
      input: join(folder, 'a.scm'),
      output: join(folder, 'a.mjs'),
      target: 'browser',
      minify: true,
    });
    expect(code).not.toMatch(/["']node:/);
    expect((await node(['a.mjs'], { cwd: folder })).out).toBe('49\n');
  });
});

test.for([{}, { minify: true }, { target: 'browser' }, { target: 'es5', minify: true }])(
  'program text stays text in %j',
  async (options) => {
    const source = `(import (scheme base) (scheme write) (cellc js))
    (define (|</script>\n<!--| x) (if (pair? x) (- (|</script>\n<!--| (cdr x))) (js-inline "\`</SCRIPT>\`")))
    (define-record-type |</script>| (make) p?)
    (write (list "</script> <!-- \u2028 \${x} $0" '|</script>| (make) (|</script>\n<!--| 1)))`;
    const code = await bundleOf(source, options);
    expect(code).not.toMatch(/<\/script|<!--|\u2028/i);
    expect((await node(['--input-type=module'], { input: code })).out.trimEnd()).toBe(
      '("</script> <!-- \u2028 ${x} $0" </script> #</script> "</SCRIPT>")',
    );
  },
);

test.for([
  ['es5', '(eval 1)', 'error', /needs the compiler/],
  ['es5', '(import (cellc js)) (js-await 1)', 'error', /needs promises/],
  ['es5', '(display 123456789012345678901234567890)', 'warning', /without BigInt/],
  ['browser', '(get-environment-variable "HOME")', 'warning', /no environment variables/],
])(
  'the %s target says at build time what it lacks for %s',
  ([target, source, severity, message]) => {
    expect(compile(source, { target }).diagnostics).toMatchObject([
      { severity, code: 'unsupported', message: expect.stringMatching(message) },
    ]);
  },
);

test('the browser target refuses modules of Node', async () => {
  const folder = folderWith({ 'a.scm': '(import (cellc js))\n(js-import "node:fs" statSync)' });
  const { diagnostics } = await build({
    input: join(folder, 'a.scm'),
    output: join(folder, 'a.js'),
    target: 'browser',
  });
  expect(diagnostics).toMatchObject([{ code: 'unsupported', line: 2 }]);
});

describe('the es5 target, on QuickJS with its newer globals removed', () => {
  const BARE = `['Map', 'WeakMap', 'Set', 'Symbol', 'BigInt', 'Promise', 'Proxy', 'Reflect'].forEach((name) => delete globalThis[name]);
    ['trunc', 'imul', 'clz32', 'hypot', 'cosh', 'sinh'].forEach((name) => delete Math[name]);
    delete Object.assign; delete Array.from; delete String.fromCodePoint; delete Array.prototype.fill; delete Array.prototype.includes;`;

  async function run(code, input) {
    parse(code, { ecmaVersion: 5 });
    const context = (await getQuickJS()).newContext();
    const host = `var out = ''; var cellcHost = { stdin: ${JSON.stringify(input)}, stdout: (text) => (out += text) };`;
    context.unwrapResult(context.evalCode(BARE + host)).dispose();
    const result = context.evalCode(code, 'main.js');
    const error = result.error && context.dump(result.error);
    result.dispose();
    const out = context.getProp(context.global, 'out').consume(context.getString);
    context.dispose();
    return { out, error };
  }

  test.for(es5Fixtures())('$name', async ({ path, out, input }) => {
    const code = await built({ input: path, output: join(folderWith(), 'main.js'), target: 'es5' });
    expect(await run(code, input)).toEqual({ out });
  });

  test.for([false, true])('cellc trace finds the source lines (minified: %s)', async (minify) => {
    const folder = folderWith({ 'traceback.scm': fixture('scheme/errors/traceback.scm') });
    const code = await built({
      input: join(folder, 'traceback.scm'),
      output: join(folder, 'main.js'),
      target: 'es5',
      minify,
    });
    const { out, error } = await run(code);
    expect(out).toBe('before\n');
    writeFileSync(join(folder, 'stack'), `${error.message}\n${error.stack}`);
    const traced = await cellc(['trace', 'main.js.map'], {
      cwd: folder,
      input: readFileSync(join(folder, 'stack')),
    });
    expect(traced.out.trim()).toBe(`+: expected a number, got "x"
  at total (traceback.scm:5:7)
  at total (traceback.scm:6:10)
  at <top level> (traceback.scm:9:10)`);
  });
});

describe('a bundle keeps a computation that has no effect and no end', () => {
  async function bundleOf(text) {
    const folder = folderWith({ 'main.scm': text });
    const [input, output] = [join(folder, 'main.scm'), join(folder, 'main.cjs')];
    return { output, code: await built({ input, output, limits: { frames: 1000 } }) };
  }

  test('a loop', async () => {
    const { code } = await bundleOf('(display "x") (let spin () (spin))');
    expect(code.slice(code.indexOf('const topLevel'))).toContain('spin();');
  });

  test('a recursion', async () => {
    const { output } = await bundleOf(
      '(define (down n) (+ 1 (down n))) (down 0) (display "after")',
    );
    expect((await node([output])).err).toContain('recursion is too deep');
  });
});
