import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { cli, folderWith } from '../support.js';

/** Node makes a pipe non-blocking when it opens a stream on it, as a parent process may have. */
const NON_BLOCKING = '--import=data:text/javascript,process.stdin,process.stdout';
/** More than a pipe holds. */
const PADDING = `${' '.repeat(1 << 20)}\n`;

/** The command finds its input empty after the padding, and its output full at first. */
async function slowly(args, input, files) {
  const child = spawn(process.execPath, [NON_BLOCKING, cli, ...args], { cwd: folderWith(files) });
  const [closed, err] = [once(child, 'close'), text(child.stderr)];
  const output = child.stdout.pipe(new PassThrough());
  child.stdin.on('error', () => {});
  await new Promise((resolve) => child.stdin.write(PADDING, resolve));
  await setTimeout(100);
  child.stdin.end(input);
  await once(output, 'readable');
  await setTimeout(100);
  return { out: (await text(output)).trim(), err: await err, status: (await closed)[0] };
}

const FILES = {
  'a.map': '{"version": 3, "sources": [], "names": [], "mappings": ""}',
  'a.scm': '(read-line) (display (read-line))',
  'a.sl': 'message (fgetslines (stdin)[1]);',
  'a.b':
    'port: open 0 all: make binary! 0 while [part: read port] [append all part] print trim to-string all',
};

test.for([
  ['run -', '(display "late")', 'late'],
  ['check --json -', '1', '[]'],
  ['trace a.map', 'late', 'late'],
  ['run a.scm', 'late', 'late'],
  ['run a.sl', 'late', 'late'],
  ['run a.b', 'late', 'late'],
])('cellc %s waits for non-blocking input', async ([command, input, out]) => {
  expect(await slowly(command.split(' '), input, FILES)).toEqual({ status: 0, out, err: '' });
});

test.for(['run -', 'repl'])('cellc %s waits for a slow reader', async (command) => {
  const { out, ...rest } = await slowly(command.split(' '), '(display (make-string 2000000 #\\a))');
  expect({ size: out.length, ...rest }).toEqual({ size: 2_000_000, status: 0, err: '' });
});
