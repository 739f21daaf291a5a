/** The package's entries. Those under `cellc/internal` belong to one version, and are not held. */
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { node, projectWith, root } from '../support.js';
import { missing, recorded, sample, samplePath } from './support.js';

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** The file that a bundler takes for a page. */
function forBrowser(target) {
  if (typeof target === 'string') return target;
  const condition = Object.keys(target).find((each) => /^(browser|import|default)$/.test(each));
  return forBrowser(target[condition]);
}

test('each entry has its exports, and they have their members', async () => {
  const cwd = projectWith({ 'surface.mjs': sample('surface.mjs') });
  const embedInBrowser = `./node_modules/cellc/${forBrowser(manifest.exports['./embed'])}`;
  const { out, err } = await node(['surface.mjs', embedInBrowser], { cwd });
  expect(out, err).not.toBe('');
  expect(missing(recorded('surface.json'), JSON.parse(out))).toEqual([]);
});

test('cellc/register lets Node import each language', async () => {
  const cwd = projectWith({
    'a.sld':
      '(define-library (a) (export add-one) (import (scheme base)) (begin (define (add-one x) (+ x 1))))',
    'b.sl': 'define add_two (x) { return x + 2; }',
    'c.b': 'add-three: func [x] [add x 3]',
    'main.mjs': `import { addOne } from './a.sld';
import { add_two } from './b.sl';
import { addThree } from './c.b';
console.log(String(addOne(add_two(addThree(0)))));`,
  });
  const { out, err } = await node(['--import', 'cellc/register', 'main.mjs'], { cwd });
  expect(out, err).toBe('6\n');
});

test('the command keeps its name', () => {
  expect(Object.keys(manifest.bin)).toContain('cellc');
});

test('TypeScript that was written for the release passes its checks', async () => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'es2022',
    module: 'nodenext',
    lib: ['es2023', 'dom', 'esnext.disposable'],
    types: [],
  };
  const cwd = projectWith({
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['*.mts'] }),
  });
  cpSync(samplePath('typescript'), cwd, { recursive: true });
  for (const tool of ['esbuild', 'rollup', 'vite', 'webpack']) {
    symlinkSync(join(root, 'node_modules', tool), join(cwd, 'node_modules', tool));
  }
  const checked = await node([join(root, 'node_modules/typescript/bin/tsc')], { cwd });
  expect(checked).toMatchObject({ status: 0, out: '' });
});
