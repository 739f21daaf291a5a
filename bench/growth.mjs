#!/usr/bin/env node
/**
 * Looks for cliffs: runs each everyday operation of `growth/` at its size and at ten times that, beside the peer.
 *
 *   node bench/growth.mjs [name…]
 *
 * A program's first line lists its operations and their size, and it takes one of each as arguments. The time of a run
 * at a hundredth of the size is taken off, as the cost of starting. It fails if any operation has a cliff.
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from '../dist/index.js';
import { boron, guile, isInstalled, slsh, TIMING_ENVIRONMENT } from './peers.mjs';

/** An operation has a cliff if it grows this many times as much as on the peer, or as its size does if that is more, and ends up slower. */
const CLIFF = 3;
/** In milliseconds. A shorter time is mostly noise. */
const SHORTEST = 10;

const names = process.argv.slice(2);
const folder = fileURLToPath(new URL('growth', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'cellc-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

function run([command, ...args], operation, size) {
  const start = performance.now();
  const options = { env: TIMING_ENVIRONMENT, cwd: scratch, encoding: 'latin1' };
  const { status, stdout } = spawnSync(command, [...args, operation, size], options);
  if (status !== 0) throw new Error(`${command} failed on ${operation} ${size}`);
  return { milliseconds: performance.now() - start, stdout };
}

function measure(command, operation, size) {
  const [start, ...runs] = [Math.ceil(size / 100), size, size * 10].map((each) =>
    run(command, operation, String(each)),
  );
  const [small, large] = runs.map(({ milliseconds }) =>
    Math.max(SHORTEST, milliseconds - start.milliseconds),
  );
  return { large, growth: large / small, output: runs.map(({ stdout }) => stdout).join() };
}

const row = (name, ...cells) =>
  console.log(name.padEnd(44) + cells.map((cell) => cell.padStart(13)).join(''));

async function compare(name, peer) {
  const program = join(folder, name);
  const [, list, size] = /operations: (.*); size: (\d+)/.exec(readFileSync(program, 'utf8'));
  const isChosen = (each) =>
    names.length === 0 || names.some((part) => `${name} ${each}`.includes(part));
  const operations = list.split(' ').filter(isChosen);
  if (operations.length === 0) return [];
  const output = join(scratch, 'bundle.mjs');
  const { diagnostics } = await build({ input: program, output });
  if (diagnostics.length > 0) throw new Error(`${name}: ${diagnostics[0].message}`);
  const commands = [[process.execPath, output], peer.prepare(program, scratch)];
  return operations.map((operation) => {
    const [ours, theirs] = commands.map((command) => measure(command, operation, Number(size)));
    if (ours.output !== theirs.output) throw new Error(`${name} ${operation}: the results differ`);
    const speedUp = theirs.large / ours.large;
    const isCliff = speedUp < 1 && ours.growth > CLIFF * Math.max(theirs.growth, 10);
    const figures = [ours.growth, theirs.growth, speedUp].map((each) => each.toFixed(2));
    row(`${name} ${operation}`, ...figures, isCliff ? 'CLIFF' : '');
    if (isCliff) process.exitCode = 1;
    return speedUp;
  });
}

row('', 'cellc growth', 'peer growth', 'speed-up');
for (const [language, peer] of Object.entries({ scheme: guile, slang: slsh, boron })) {
  if (!isInstalled(peer)) continue;
  const speedUps = [];
  for (const file of readdirSync(join(folder, language))) {
    speedUps.push(...(await compare(`${language}/${file}`, peer)));
  }
  if (speedUps.length === 0) continue;
  const logarithms = speedUps.reduce((sum, each) => sum + Math.log(each), 0);
  const mean = Math.exp(logarithms / speedUps.length);
  row(`${language}, mean of ${speedUps.length}`, '', '', mean.toFixed(2));
}
