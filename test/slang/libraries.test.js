/** How S-Lang's built-in libraries are found and linked. What they do is in `fixtures/slang/libraries`. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseSignature } from '../../compiler/slang/intrinsics/declaration.ts';
import { LIBRARIES } from '../../compiler/slang/libraries/index.ts';
import { built, cellc, folderWith, node, root } from '../support.js';

const ENCODE = `define encode (text) {
  variable coder = NS_base64_encoder_new (&message);
  NS_base64_encoder_accumulate (coder, text); NS_base64_encoder_close (coder); }
encode ("abc");`;
const encode = (namespace = '') => ENCODE.replaceAll('NS', namespace);

test.for(Object.keys(LIBRARIES))('the code of %s has all that is declared', async (library) => {
  const code = await import(`../../dist/libraries/${library}.js`);
  const names = Object.values(LIBRARIES[library].declarations).flatMap((each) => {
    if (typeof each !== 'string') return each.dataType ?? [];
    const { runtime, setter } = parseSignature(each);
    return setter ? [runtime, setter] : runtime;
  });
  expect(names.filter((name) => !(name in code))).toEqual([]);
});

describe.for([
  ['ahead of time', []],
  ['as it is reached', ['-g']],
])('compiled %s', ([, flags]) => {
  const run = (files, main = 'a.sl') => cellc(['run', ...flags, main], { cwd: folderWith(files) });

  test('names are free until a library is loaded, and only in its namespace', async () => {
    const source = `variable Base64_Type = 1; import ("base64", "b"); ${encode('b->')}
      vmessage ("%d %d", Base64_Type, is_defined ("_base64_encoder_new"));`;
    expect(await run({ 'a.sl': source })).toMatchObject({ out: 'YWJj\n1 0\n', err: '' });
  });

  test('a script may redefine a function, and a second load leaves that', async () => {
    const source = `require ("base64"); define _base64_encoder_new () { message ("mine"); }
      import ("base64"); _base64_encoder_new ();`;
    expect((await run({ 'a.sl': source })).out).toBe('mine\n');
  });

  test('a variable may take the name of a function', async () => {
    const source = 'import ("stats"); variable correlation = mean ([1, 2]); print (correlation);';
    expect((await run({ 'a.sl': source })).out).toBe('1.5\n');
  });

  test('a class of error is global', async () => {
    const source = `require ("json", "j"); require ("zlib", "z");
      try { j->json_decode ("["); } catch Json_Parse_Error: message ("json");
      try { z->zlib_inflate ("text"); } catch ZLibError: message ("zlib");`;
    expect((await run({ 'a.sl': source })).out).toBe('json\nzlib\n');
  });

  test("to require one of slsh's modules that is not here is an ImportError", async () => {
    const source = 'try { require ("pcre"); } catch ImportError: message ("absent");';
    expect((await run({ 'a.sl': source })).out).toBe('absent\n');
  });

  test('a function may be autoloaded', async () => {
    const source = `autoload ("_base64_encoder_new", "base64"); ${encode()}`;
    expect((await run({ 'a.sl': source })).out).toBe('YWJj\n');
  });

  test('a file of the same name wins, unless it is the one that asks', async () => {
    const files = { 'a.sl': 'require ("base64");', 'base64.sl': 'message ("mine");' };
    expect((await run(files)).out).toBe('mine\n');
    const own = { 'base64.sl': `require ("base64"); ${encode()}` };
    expect((await run(own, 'base64.sl')).out).toBe('YWJj\n');
  });

  test('a module of the same kind may be written in JavaScript', async () => {
    const cwd = folderWith({
      'a.sl': 'require ("geometry", "g"); import ("far"); vmessage ("%d %s", g->cube (2), WHERE);',
      'geometry.sl': 'import ("geometry"); define cube (x) { return x * square (x); }',
      'geometry-module.mjs': 'export const square = (x) => x * x;',
      'lib/far-module.mjs': 'export const WHERE = "on the path";',
    });
    const expected = { out: '8 on the path\n', err: '' };
    for (const [path, main] of [
      ['lib', join(cwd, 'a.sl')],
      [join(cwd, 'lib'), 'a.sl'],
    ]) {
      expect(await cellc(['run', ...flags, '-I', path, main], { cwd })).toMatchObject(expected);
    }
    await cellc(['build', ...flags, '-I', 'lib', 'a.sl', '-o', 'out/a.mjs'], { cwd });
    expect(await node(['out/a.mjs'], { cwd })).toMatchObject(expected);
  });

  test('a neighbour that only uses the library does not stand in for it', async () => {
    const client = 'require ("base64"); message ("a neighbour");';
    const files = { 'a.sl': `require ("base64"); ${encode()}`, 'base64.sl': client };
    expect((await run(files)).out).toBe('YWJj\n');
  });

  test("a loaded file's neighbour stands in only if it is the main script's too", async () => {
    const helper = 'require ("base64");';
    const mine = 'message ("mine");';
    const loading = (path) => `() = evalfile (path_concat (path_dirname (__FILE__), "${path}"));`;
    const apart = {
      'a.sl': loading('lib/b.sl') + encode(),
      'lib/b.sl': helper,
      'lib/base64.sl': mine,
    };
    expect((await run(apart)).out).toBe('YWJj\n');
    const together = { 'src/a.sl': loading('b.sl'), 'src/b.sl': helper, 'src/base64.sl': mine };
    expect((await run(together, 'src/a.sl')).out).toBe('mine\n');
  });

  test("slsh's own library on SLSH_PATH hides none, and still gives its other files", async () => {
    const names = Object.keys(LIBRARIES);
    const cwd = folderWith({
      ...Object.fromEntries(names.map((name) => [`slsh/${name}.sl`, 'import ("fork");'])),
      'slsh/slshrl.sl': '',
      'slsh/other.sl': 'message ("other");',
      'a.sl': [...names, 'other'].map((name) => `require ("${name}");\n`).join('') + encode(),
    });
    const env = { ...process.env, SLSH_PATH: join(cwd, 'slsh') };
    const expected = { out: 'other\nYWJj\n', err: '' };
    expect(await cellc(['run', ...flags, 'a.sl'], { cwd, env })).toMatchObject(expected);
  });
});

test('the command finds a library by a computed name', async () => {
  const cwd = folderWith({ 'a.sl': `require (strlow ("BASE64")); ${encode()}` });
  expect((await cellc(['run', 'a.sl'], { cwd })).out).toBe('YWJj\n');
});

describe('a bundle', () => {
  async function bundled(source, options) {
    const cwd = folderWith({ 'a.sl': source });
    const code = await built({
      input: join(cwd, 'a.sl'),
      output: join(cwd, 'a.cjs'),
      format: 'iife',
      ...options,
    });
    return { code, ...(await node(['a.cjs'], { cwd })) };
  }

  test.for(['browser', 'es5'])('for %s has only the functions that it calls', async (target) => {
    const { code, out } = await bundled(`require ("base64"); ${encode()}`, { target });
    expect(out).toBe('YWJj\n');
    expect(code).not.toContain('function decodeMore');
  });

  test('with the compiler has the libraries that it names, and no others', async () => {
    expect((await bundled(`eval ("require (\\"base64\\");"); eval (\`${encode()}\`);`)).out).toBe(
      'YWJj\n',
    );
    const { code, err } = await bundled('require (strlow ("BASE64"));');
    expect(code).not.toContain('base64-encoded stream');
    expect(err).toContain('only into a program that has require ("base64") in its text');
  });
});

test('the command has no library in it', () => {
  expect(readFileSync(join(root, 'dist/command-slang.cjs'), 'latin1')).not.toContain(
    'base64-encoded stream',
  );
});
