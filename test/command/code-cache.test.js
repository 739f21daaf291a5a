/** V8's code for the command's own bundles is used only where it is safe. */
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, root } from '../support.js';
import { cachedProject } from './cached-project.js';

const FILES = ['command-scheme', 'command-scheme-compiler'].flatMap((name) => [
  `${name}.cjs`,
  `${name}.cache`,
]);

/** A project with its own copy of the command. `scripts` runs it, and says what V8 had code for. */
function withCopy(preload = '') {
  const dist = folderWith({ 'preload.cjs': preload });
  for (const name of ['cli.cjs', 'command.cjs', 'command.cache', 'libraries/scheme', ...FILES]) {
    cpSync(join(root, 'dist', name), join(dist, name), { recursive: true });
  }
  const project = cachedProject(
    { 'a.scm': '(display (* 6 7))' },
    { command: join(dist, 'cli.cjs') },
  );
  async function scripts(flags = [], env = {}) {
    const options = { env, preload: ['--require', join(dist, 'preload.cjs')] };
    const { result, scripts } = await project.run([...flags, 'a.scm'], options);
    expect(result).toEqual({ status: 0, out: '42', err: '' });
    return scripts;
  }
  function change(name, edit) {
    const bytes = readFileSync(join(dist, name));
    const edited = edit(bytes);
    writeFileSync(join(dist, name), Buffer.isBuffer(edited) ? edited : bytes);
  }
  return { ...project, dist, scripts, change };
}

const first = (runtime, compiler, libraries = compiler) => [
  `command-scheme ${runtime}`,
  `code.js ${libraries}`,
  `command-scheme-compiler ${compiler}`,
  `images.js ${libraries}`,
  'cellc:program compiled',
];
const AGAIN = ['command-scheme cached', 'code.js cached', 'cellc:program cached'];

test('the Node that built the command uses the code that comes with it', async () => {
  const { scripts, entries } = withCopy();
  expect(await scripts()).toEqual(first('cached', 'cached'));
  expect(entries()).toHaveLength(1);
});

test.for([
  ['version', `Object.defineProperty(process.versions, 'node', { value: '20.19.99' });`],
  ['platform', `Object.defineProperty(process, 'platform', { value: 'aix' });`],
  ['architecture', `Object.defineProperty(process, 'arch', { value: 'mips' });`],
  ['executable', `process.execPath = __filename;`],
])('a Node with another %s takes nothing of ours, and keeps its own', async ([, pretence]) => {
  const { scripts } = withCopy(`if (process.env.IS_OTHER) { ${pretence} }`);
  await scripts();
  expect(await scripts([], { IS_OTHER: '1' })).toEqual(first('compiled', 'compiled'));
  expect(await scripts([], { IS_OTHER: '1' })).toEqual(AGAIN);
  expect(await scripts()).toEqual(AGAIN);
});

test('so does one with flags that V8 objects to, unless --no-cache is given', async () => {
  const { scripts, cache } = withCopy();
  const env = { NODE_OPTIONS: '--max-old-space-size=777' };
  expect(await scripts(['--no-cache'], env)).toContain('command-scheme compiled');
  expect(existsSync(cache)).toBe(false);
  expect(await scripts([], env)).toEqual(first('compiled', 'compiled'));
  expect(await scripts([], env)).toEqual(AGAIN);
});

test.for([
  ['has a bit flipped', 'cache', (bytes) => (bytes[bytes.length >> 1] ^= 1)],
  ['has a page of zeros', 'cache', (bytes) => bytes.fill(0, 4096, 8192)],
  ['is cut short', 'cache', (bytes) => bytes.subarray(0, 100_000)],
  ['is empty', 'cache', () => Buffer.alloc(0)],
  ['is for other code of the same length', 'cjs', (bytes) => bytes.write(' ', bytes.length - 1)],
])('code that %s is passed over', async ([, extension, edit]) => {
  const { scripts, change } = withCopy();
  change(`command-scheme.${extension}`, edit);
  expect(await scripts()).toEqual(first('compiled', 'cached'));
});

test('code that is missing is passed over', async () => {
  const { scripts, dist } = withCopy();
  rmSync(join(dist, 'command-scheme.cache'));
  expect(await scripts()).toEqual(first('compiled', 'cached'));
});

test('another build of the same version, or a patched one, compiles again', async () => {
  const { scripts, change } = withCopy();
  await scripts();
  change('cli.cjs', (bytes) => Buffer.from(String(bytes).replace(/[\da-f]{64}/, '0'.repeat(64))));
  expect(await scripts()).toEqual(first('cached', 'cached'));
  change('command-scheme-compiler.cjs', (bytes) => Buffer.from(`${bytes}\n`));
  expect(await scripts()).toEqual(first('cached', 'compiled', 'cached'));
});
