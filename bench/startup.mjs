#!/usr/bin/env node
/**
 * How long `cellc run` of "hello" takes, from the cache and without it, beside `node -e 0`.
 *
 *   node bench/startup.mjs [--runs 40]
 *
 * The commands take turns, so that a busy machine slows them alike. Each figure is a median.
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const { values } = parseArgs({ options: { runs: { type: 'string', default: '40' } } });
const cli = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'cellc-startup-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const PROGRAMS = {
  'hello.scm': '(display "hello") (newline)',
  'hello.sl': 'message ("hello");',
  'hello.b': 'print "hello"',
};
const commands = [{ name: 'node -e 0', args: ['-e', '0'], output: '', costs: [] }];
for (const [name, text] of Object.entries(PROGRAMS)) {
  const path = join(scratch, name);
  writeFileSync(path, text);
  for (const flags of [[], ['--no-cache']]) {
    const args = [cli, 'run', ...flags, path];
    commands.push({ name: [name, ...flags].join(' '), args, output: 'hello\n', costs: [] });
  }
}

/** Milliseconds on the clock, and on the processor. Only a shell can time a child that does not help. */
function costOf({ args, output }) {
  const script = `TIMEFORMAT='%3R %3U %3S'; time "$@"`;
  const { stdout, stderr } = spawnSync('bash', ['-c', script, '-', process.execPath, ...args], {
    encoding: 'utf8',
    // Reading certificates would add the same time to every command, and flatter the ratio.
    env: {
      ...process.env,
      NODE_EXTRA_CA_CERTS: undefined,
      LC_ALL: 'C',
      CELLC_CACHE: join(scratch, 'cache'),
    },
  });
  if (stdout !== output) throw new Error(stderr);
  const [clock, user, system] = stderr.split(' ').map((seconds) => 1000 * seconds);
  return [clock, user + system];
}

for (let run = 0; run < values.runs; run++) {
  for (const command of commands) command.costs.push(costOf(command));
}

const median = (numbers) => numbers.sort((a, b) => a - b)[numbers.length >> 1];
const mediansOf = ({ costs }) => [0, 1].map((at) => median(costs.map((cost) => cost[at])));
const row = (name, ...cells) =>
  console.log(name.padEnd(22) + cells.map((cell) => cell.padStart(14)).join(''));

row('command', 'clock ms', 'ratio', 'processor ms', 'ratio');
const bare = mediansOf(commands[0]);
for (const command of commands) {
  row(
    command.name,
    ...mediansOf(command).flatMap((cost, at) => [
      cost.toFixed(0),
      `${(cost / bare[at]).toFixed(2)}x`,
    ]),
  );
}
