/**
 * The Schemes that are written in JavaScript would take hours over `scheme/`. So each repeats a small
 * kernel for about a second, and the time of a process that does two turns is taken off. `run.mjs` calls this.
 */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { biwascheme, isInstalled, lips } from './peers.mjs';

const FOLDER = new URL('kernels/', import.meta.url);
const ENOUGH_MILLISECONDS = 1000;

/** What `work` gives on an odd turn and on an even one, which each program must add up. */
const RESULTS = { calls: [610, 377], lists: [20100, 0], vectors: [2, 1] };

async function microseconds(file, commandFor, { scratch, milliseconds }) {
  const [odd, even] = RESULTS[basename(file, '.scm')];
  async function time(pairs) {
    const program = join(scratch, 'kernel.scm');
    const loop = `(do ((turn 0 (+ turn 1)) (total 0 (+ total (work turn)))) ((= turn ${2 * pairs}) total))`;
    writeFileSync(program, `${readFileSync(new URL(file, FOLDER))}(display ${loop}) (newline)`);
    const command = await commandFor(program);
    return Math.min(...[1, 2].map(() => milliseconds(command, `${pairs * (odd + even)}\n`)));
  }
  const base = await time(1);
  for (let pairs = 8; ; pairs *= 4) {
    const spent = (await time(1 + pairs)) - base;
    if (spent > ENOUGH_MILLISECONDS) return (1000 * spent) / (2 * pairs);
  }
}

export async function timeKernels(tools) {
  const { row, bundled } = tools;
  const peers = [biwascheme, lips].filter(isInstalled);
  row('kernels, µs', 'cellc', ...peers.flatMap(({ name }) => [name, 'speed-up']));
  for (const file of readdirSync(FOLDER)) {
    const own = await microseconds(file, bundled, tools);
    const cells = [];
    for (const { prepare } of peers) {
      const theirs = await microseconds(file, prepare, tools);
      cells.push(theirs.toFixed(0), `${(theirs / own).toFixed(0)}x`);
    }
    row(basename(file, '.scm'), own.toFixed(1), ...cells);
  }
}
