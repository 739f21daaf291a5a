#!/usr/bin/env node
/**
 * Times the programs here beside their language's native implementation.
 *
 *   npm run bench -- [--runs 3] [name…]
 *
 * Each is built first and run as a whole process, in turn with its peer; the best run counts.
 * Peak memory comes from one more run, since watching a process slows it.
 */
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from '../dist/index.js';
import { timeController } from './controller.mjs';
import { reportEmbedding } from './embedding.mjs';
import { timeKernels } from './kernels.mjs';
import { boron, chez, guile, isInstalled, slsh, TIMING_ENVIRONMENT as env } from './peers.mjs';

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string', default: '3' } },
  allowPositionals: true,
});
const here = fileURLToPath(new URL('.', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'cellc-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const RACES = [
  ['scheme', guile],
  ['scheme', chez],
  ['slang', slsh],
  ['boron', boron],
];

function milliseconds([command, ...args], expected) {
  const start = performance.now();
  const { status, stdout } = spawnSync(command, args, { env, cwd: scratch, encoding: 'utf8' });
  if (status !== 0 || stdout !== expected) {
    throw new Error(`wrong result from ${command} ${args.join(' ')}`);
  }
  return performance.now() - start;
}

/** Linux keeps each process's high-water mark. Elsewhere this gives NaN. */
function megabytes([command, ...args]) {
  const child = spawn(command, args, { env, cwd: scratch, stdio: 'ignore' });
  let peak = NaN;
  const timer = setInterval(() => {
    try {
      peak =
        Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) / 1024;
    } catch {
      // The process has just ended, and the last reading stands.
    }
  }, 1);
  return new Promise((resolve) => child.on('close', () => (clearInterval(timer), resolve(peak))));
}

const row = (name, ...cells) =>
  console.log(name.padEnd(20) + cells.map((cell) => cell.padStart(11)).join(''));

/** Gives the command that runs it. */
async function bundled(program) {
  const output = join(scratch, 'bundle.mjs');
  const { diagnostics } = await build({ input: program, output });
  if (diagnostics.length > 0) throw new Error(`${program}: ${diagnostics[0].message}`);
  return [process.execPath, output];
}

const outputOf = (program) => readFileSync(program.replace(/\.\w+$/, '.out'), 'utf8');

const isChosen = (name) =>
  positionals.length === 0 || positionals.some((each) => name.includes(each));

function chosenIn(folder) {
  return readdirSync(join(here, folder)).filter(
    (name) => !name.endsWith('.out') && isChosen(`${folder}/${name}`),
  );
}

async function race(program, peer) {
  const expected = outputOf(program);
  const commands = [await bundled(program), peer.prepare(program, scratch)];
  const best = [Infinity, Infinity];
  for (let run = 0; run < Number(values.runs); run++) {
    commands.forEach(
      (command, side) => (best[side] = Math.min(best[side], milliseconds(command, expected))),
    );
  }
  const peaks = [await megabytes(commands[0]), await megabytes(commands[1])];
  const ratio = best[1] / best[0];
  row(
    basename(program, extname(program)),
    ...best.map((ms) => ms.toFixed(0)),
    `${ratio.toFixed(2)}x`,
    ...peaks.map((mb) => mb.toFixed(0)),
  );
  return ratio;
}

for (const [language, peer] of RACES) {
  const names = chosenIn(language);
  if (names.length === 0 || !isInstalled(peer)) continue;
  row(`${language}, ${peer.name}`, 'cellc ms', 'peer ms', 'speed-up', 'cellc MB', 'peer MB');
  let logarithms = 0;
  for (const name of names) logarithms += Math.log(await race(join(here, language, name), peer));
  row('geometric mean', '', '', `${Math.exp(logarithms / names.length).toFixed(2)}x`);
}

// Varmm and ChIPS have no peers that can be installed.
for (const [folder, title] of Object.entries({
  tables: 'a million rows',
  plots: 'a million points',
})) {
  const names = chosenIn(folder).filter((name) => name !== 'make.sl');
  if (names.length === 0) continue;
  if (folder === 'tables') milliseconds(await bundled(join(here, 'tables/make.sl')), '');
  row(title, 'cellc ms', 'cellc MB');
  for (const name of names) {
    const program = join(here, folder, name);
    const command = await bundled(program);
    const times = Array.from({ length: Number(values.runs) }, () =>
      milliseconds(command, outputOf(program)),
    );
    row(
      basename(name, '.sl'),
      Math.min(...times).toFixed(0),
      (await megabytes(command)).toFixed(0),
    );
  }
}

if (isChosen('kernels')) await timeKernels({ scratch, row, bundled, milliseconds });
if (isChosen('embedding')) reportEmbedding(row);
if (isChosen('controller')) await timeController({ scratch, runs: Number(values.runs), row });
