/** Commands, flags and exit statuses. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cellc, cli, folderWith, node } from '../support.js';
import { missing, recorded } from './support.js';

const { help, files, runs } = recorded('commands.json');

test.for(Object.keys(help))('cellc %s lists what it did', async (words) => {
  const { status, out } = await cellc(words.split(' '));
  expect(status).toBe(0);
  expect(missing(help[words], out.match(/[\w-]+/g))).toEqual([]);
});

test('--version and -V print a version', async () => {
  for (const flag of ['--version', '-V']) {
    expect((await cellc([flag])).out).toMatch(/^\d+\.\d+\.\d+/);
  }
});

/** `says` is part of standard error, `writes` are new files, and `then` is Node's turn. */
test.for(runs.map((run) => [run.args.join(' '), run]))('cellc %s', async ([, run]) => {
  const { args, input, env, status, out, says = '', writes = [], then } = run;
  const cwd = folderWith(files);
  const result = await cellc(args, { cwd, input, env: { ...process.env, ...env } });
  expect(result, result.err).toMatchObject({ status, out, err: expect.stringContaining(says) });
  expect(missing(writes, readdirSync(cwd, { recursive: true }))).toEqual([]);
  if (then) {
    expect(await node(then.args, { cwd })).toMatchObject({ status: then.status, out: then.out });
  }
});

describe('a command that goes on', () => {
  function start(args, cwd) {
    const child = spawn(process.execPath, [cli, ...args], { cwd });
    onTestFinished(() => void child.kill());
    return child;
  }

  test('ends with 141 when its output is closed', async () => {
    const child = start(['run', '-e', '(let loop () (display "y") (newline) (loop))']);
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await once(child, 'exit')).toEqual([141, null]);
  });

  test('builds again under --watch', async () => {
    const cwd = folderWith({ 'a.b': 'print "earlier"' });
    const bundle = () => readFileSync(join(cwd, 'a.mjs'), 'utf8');
    start(['build', 'a.b', '-o', 'a.mjs', '--watch'], cwd);
    await expect.poll(bundle, { timeout: 60_000 }).toContain('earlier');
    // The watcher may start a moment after the first build ends.
    const edited = () => (writeFileSync(join(cwd, 'a.b'), 'print "edited"'), bundle());
    await expect.poll(edited, { timeout: 60_000, interval: 500 }).toContain('edited');
  });
});
