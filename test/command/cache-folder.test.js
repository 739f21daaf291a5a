/** The cache is private, bounded, and passed over when it is not sound. */
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { CacheFolder, MOST_BYTES } from '../../cli/cache/folder.ts';
import { cli, execute, folderWith } from '../support.js';
import { cachedProject } from './cached-project.js';

const HELLO = { 'a.scm': '(display "hello")' };
const PRINTED = { status: 0, out: 'hello', err: '' };
const COMPILED = { result: PRINTED, hasCompiler: true };

describe('the folder', () => {
  test('is named by CELLC_CACHE, XDG_CACHE_HOME or HOME, and is private', async () => {
    const { run, cwd } = cachedProject(HELLO);
    const usual = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
    for (const [CELLC_CACHE, XDG_CACHE_HOME, place] of [
      [join(cwd, 'own'), join(cwd, 'xdg'), 'own'],
      ['', join(cwd, 'xdg'), 'xdg/cellc'],
      ['', 'relative', `home/${usual}/cellc`],
    ]) {
      const folder = join(cwd, place);
      expect(existsSync(folder)).toBe(false);
      await run(['a.scm'], { env: { CELLC_CACHE, XDG_CACHE_HOME, HOME: join(cwd, 'home') } });
      const paths = [folder, ...readdirSync(folder).map((name) => join(folder, name))];
      expect(paths.map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
    }
  });

  test('is neither read nor written with --no-cache', async () => {
    const { run, cache } = cachedProject(HELLO);
    await run(['--no-cache', 'a.scm']);
    expect(existsSync(cache)).toBe(false);
    await run(['a.scm']);
    expect(await run(['--no-cache', 'a.scm'])).toMatchObject(COMPILED);
  });

  test('is passed over if it cannot be made, or cannot be written to', async () => {
    const { run, cwd, cache, entries } = cachedProject(HELLO);
    for (const CELLC_CACHE of ['a.scm', 'a.scm/cache']) {
      expect(await run(['a.scm'], { env: { CELLC_CACHE } })).toMatchObject(COMPILED);
    }
    const words = ['-c', 'ulimit -f 0; exec "$@"', '-', process.execPath, cli, 'a.scm'];
    const env = { ...process.env, CELLC_CACHE: cache };
    expect(await execute('sh', words, { cwd, env })).toEqual(PRINTED);
    expect(entries()).toEqual([]);
  });

  test('serves several runs at once', async () => {
    const { run, entries } = cachedProject(HELLO);
    const runs = await Promise.all([1, 2, 3, 4].map(() => run(['a.scm'])));
    for (const { result } of runs) expect(result).toEqual(PRINTED);
    expect(await run(['a.scm'])).toMatchObject({ result: PRINTED, hasCompiler: false });
    expect(entries()).toHaveLength(1);
  });

  test('mends a damaged entry', async () => {
    const { run, entries } = cachedProject(HELLO);
    await run(['a.scm']);
    const [entry] = entries();
    writeFileSync(entry, readFileSync(entry).fill(0xff, 6000, 6100));
    expect(await run(['a.scm'])).toMatchObject(COMPILED);
    expect(await run(['a.scm'])).toMatchObject({ result: PRINTED, hasCompiler: false });
  });
});

describe('an entry', () => {
  function filled() {
    const path = folderWith();
    const folder = new CacheFolder(path, 'scope');
    const put = (key, text = 'value') => folder.write(key, () => [Buffer.from(text)]);
    put('key');
    const [name] = readdirSync(path);
    const get = (key = 'key') => folder.read(key)?.map(String);
    expect(get()).toEqual(['value']);
    return { path, file: join(path, name), name, put, get };
  }

  test('with any bit changed, or of any other length, is not read', () => {
    const { file, get } = filled();
    const whole = readFileSync(file);
    for (let at = 0; at < whole.length; at++) {
      for (const bytes of [whole.subarray(0, at), whole.with(at, whole[at] ^ (1 << (at % 8)))]) {
        writeFileSync(file, bytes);
        expect(get()).toBeUndefined();
      }
    }
  });

  test("under another key's name is not read", () => {
    const { path, file, name, put, get } = filled();
    put('other', 'wrong');
    const other = readdirSync(path).find((each) => each !== name);
    renameSync(join(path, other), file);
    expect(get()).toBeUndefined();
  });

  test.for([0o020, 0o002])('that others may change (%i) is not read', (bit) => {
    const { path, file, name, put, get } = filled();
    chmodSync(file, 0o600 | bit);
    expect(get()).toBeUndefined();
    chmodSync(file, 0o600);
    chmodSync(path, 0o700 | bit);
    expect(get()).toBeUndefined();
    put('other');
    expect(readdirSync(path)).toEqual([name]);
  });

  test('of another user is not read', () => {
    const { path, name, put, get } = filled();
    const user = vi.spyOn(process, 'geteuid').mockReturnValue(process.geteuid() + 1);
    onTestFinished(() => user.mockRestore());
    expect(get()).toBeUndefined();
    put('other');
    new CacheFolder(join(path, 'below'), '').write('key', () => []);
    expect(readdirSync(path)).toEqual([name]);
  });

  test('displaces those that were used longest ago, and no file of the user', () => {
    const { path, file, name, put, get } = filled();
    const add = (each, size, time) => {
      writeFileSync(join(path, each), Buffer.alloc(size));
      utimesSync(join(path, each), time, time);
    };
    const neighbour = (n) => `${name[0]}${String(n).padStart(7, '0')}.cellc`;
    add(neighbour(1), MOST_BYTES / 2, 1000);
    add(`${neighbour(2)}.1_a.tmp`, 1, 500);
    add(neighbour(3), MOST_BYTES / 2, 2000);
    add(`${name[0]}-notes.txt`, 1, 0);
    put('key');
    expect(readdirSync(path).sort()).toEqual([name, neighbour(3), `${name[0]}-notes.txt`].sort());

    for (let n = 10; n < 310; n++) add(neighbour(n), 1, 3000 + n);
    put('key');
    expect(readdirSync(path).filter((each) => each.endsWith('.cellc'))).toHaveLength(256);

    utimesSync(file, 0, 0);
    get();
    expect(statSync(file).mtimeMs).toBeGreaterThan(0);
  });

  test('that is too large is not kept', () => {
    const { path, name, put } = filled();
    put('large', 'x'.repeat(MOST_BYTES));
    expect(readdirSync(path)).toEqual([name]);
  });
});

describe('in the sandbox', () => {
  test('a cached program still needs leave to read its parts', async () => {
    const { run } = cachedProject({ 'a.scm': '(include "b.scm")', 'b.scm': HELLO['a.scm'] });
    const refused = (await run(['--no-cache', '--sandbox', 'a.scm'])).result;
    expect(refused.err).toMatch(/denied read=.*b\.scm/);
    const allowed = ['--sandbox', '--allow', 'read=.', 'a.scm'];
    await run(['a.scm']);
    expect(await run(allowed)).toMatchObject(COMPILED);
    expect(await run(allowed)).toMatchObject({ result: PRINTED, hasCompiler: false });
    expect((await run(['--sandbox', 'a.scm'])).result).toEqual(refused);
  });

  test('a script cannot reach a cache, nor put another in its place', async () => {
    const { run, cwd, write } = cachedProject(HELLO);
    mkdirSync(join(cwd, 'disk/caches'), { recursive: true });
    mkdirSync(join(cwd, 'mine'));
    symlinkSync('disk/caches', join(cwd, 'middle'));
    symlinkSync('middle', join(cwd, 'link'));
    const env = { CELLC_CACHE: join(cwd, 'link/cellc'), XDG_CACHE_HOME: join(cwd, 'xdg') };
    await run(['a.scm'], { env });
    const entry = `disk/caches/cellc/${readdirSync(env.CELLC_CACHE)[0]}`;
    const attempts = [
      `NULL != fopen ("${entry}", "r")`,
      `NULL != fopen ("${entry}", "w")`,
      `NULL != fopen ("link/cellc/new", "w")`,
      `NULL != listdir ("${dirname(entry)}")`,
      `0 == hardlink ("${entry}", "copy")`,
      `0 == symlink ("${entry}", "alias") && NULL != fopen ("alias", "r")`,
      `0 == chmod ("disk/caches", 0777)`,
      `0 == rename ("disk", "moved")`,
      `0 == remove ("link")`,
      `0 == remove ("middle")`,
      `0 == rename ("mine", "xdg")`,
      `NULL != fopen ("disk/caches/beside", "w")`,
    ];
    write('a.sl', attempts.map((attempt) => `() = printf ("%d", ${attempt});`).join('\n'));
    const flags = ['--sandbox', '--allow', 'read=.', '--allow', 'write=.', 'a.sl'];
    for (const more of [[], ['--no-cache']]) {
      const { result } = await run([...more, ...flags], { env });
      expect(result).toEqual({ status: 0, out: '000000000001', err: '' });
    }
  });
});
