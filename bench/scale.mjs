#!/usr/bin/env node
/**
 * How the time and memory of `cellc run` grow with the source.
 *
 *   node bench/scale.mjs [--lines 100000] [name…]
 *
 * Each shape runs at a tenth of that size and then whole. Time is the processor's, on all threads.
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { SHAPES } from './shapes.mjs';

const { values, positionals } = parseArgs({
  options: { lines: { type: 'string', default: '100000' } },
  allowPositionals: true,
});
const cli = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'cellc-scale-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const LONGEST_MILLISECONDS = 120_000;
const REPORT = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

/** Seconds and megabytes. */
function costOf(name, lines) {
  const path = join(scratch, name);
  writeFileSync(path, SHAPES[name](lines));
  const { stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT, cli, path], {
    encoding: 'utf8',
    timeout: LONGEST_MILLISECONDS,
  });
  if (stdout !== String(lines)) throw new Error(stderr.slice(0, 600) || 'out of time');
  const usages = stderr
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
