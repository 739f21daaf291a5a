#!/usr/bin/env node
/**
 * How the time and memory of `cellc run` grow with the source.
 *
 *   node bench/scale.mjs [--lines 100000] [--seconds 300] [--build] [name…]
 *
 * Each shape runs at a tenth of that size and then whole. Time is the processor's, on all threads.
 * With `--build` it is `cellc build` that is measured, and the bundle is run only to check it.
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { SHAPES } from './shapes.mjs';

const { values, positionals } = parseArgs({
  options: {
    lines: { type: 'string', default: '100000' },
    seconds: { type: 'string', default: '300' },
    build: { type: 'boolean' },
  },
  allowPositionals: true,
});
const cli = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'cellc-scale-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const REPORT = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

function node(...args) {
  const result = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    timeout: 1000 * values.seconds,
  });
  if (result.status === 0) return result;
  throw new Error(result.error?.message ?? result.stderr.slice(0, 600));
}

/** Seconds and megabytes. */
function costOf(name, lines) {
  const path = join(scratch, name);
  writeFileSync(path, SHAPES[name](lines));
  const bundle = `${path}.mjs`;
  const command = values.build ? ['build', path, '-o', bundle] : ['run', '--no-cache', path];
  const measured = node('--import', REPORT, cli, ...command);
  const { stdout } = values.build ? node(bundle) : measured;
  if (stdout !== String(lines)) throw new Error(`it printed ${stdout.slice(0, 100)}`);
  const usages = measured.stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  return [
    usages.reduce((sum, usage) => sum + usage.userCPUTime + usage.systemCPUTime, 0) / 1e6,
    Math.max(...usages.map(({ maxRSS }) => maxRSS)) / 1024,
  ];
}

const row = (name, ...cells) =>
  console.log(name.padEnd(16) + cells.map((cell) => cell.padStart(11)).join(''));

row('shape', 'seconds', 'growth', 'MB', 'growth');
for (const name of Object.keys(SHAPES)) {
  if (positionals.length > 0 && !positionals.some((each) => name.includes(each))) continue;
  try {
    const [small, large] = [values.lines / 10, Number(values.lines)].map((lines) =>
      costOf(name, lines),
    );
    row(
      name,
      ...large.flatMap((cost, at) => [cost.toFixed(1 - at), `${(cost / small[at]).toFixed(1)}x`]),
    );
  } catch ({ message }) {
    console.log(`${name}: ${message}`);
    process.exitCode = 1;
  }
}
