/** The implementations that cellc is compared with. `prepare` gives the command that runs a program. */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const quoted = JSON.stringify;

/** Guile's own benchmark runs start it with a heap of 100 MB. Extra certificates double the time that Node takes to start. */
export const TIMING_ENVIRONMENT = {
  ...process.env,
  GC_INITIAL_HEAP_SIZE: '100000000',
  LC_ALL: 'C.UTF-8',
  NODE_EXTRA_CA_CERTS: undefined,
};

export const guile = {
  name: 'guile',
  prepare(program, scratch) {
    const object = quoted(join(scratch, 'peer.go'));
    const compilesAt = (level) => {
      const form = `((@ (system base compile) compile-file) ${quoted(program)} #:output-file ${object} #:optimization-level ${level})`;
      return spawnSync('guile', ['--r7rs', '-c', form]).status === 0;
    };
    // Guile 3.0.8 crashes at -O3 on some programs that use sqrt.
    if (![3, 2].some(compilesAt)) throw new Error(`guile cannot compile ${program}`);
    return ['guile', '--r7rs', '-c', `(load-compiled ${object})`];
  },
};

/** As one expression, so that definitions are local, and at the highest level that keeps its checks. */
export const chez = {
  name: 'chezscheme',
  prepare(program, scratch) {
    const [source, object] = ['peer.ss', 'peer.so'].map((name) => join(scratch, name));
    const prelude = readFileSync(new URL('chez-prelude.ss', import.meta.url), 'utf8');
    const body = readFileSync(program, 'utf8').replace(/^\(import .*/m, '');
    writeFileSync(source, `(let () ${prelude} (let () ${body}))`);
    const input = `(optimize-level 2) (compile-file ${quoted(source)} ${quoted(object)})`;
    const { stdout, stderr } = spawnSync('chezscheme', ['-q'], { input, encoding: 'utf8' });
    if (/Exception/.test(stdout + stderr)) throw new Error(stdout + stderr);
    return ['chezscheme', '--script', object];
  },
};

export const biwascheme = { name: 'biwas', prepare: (program) => ['biwas', program] };
export const lips = { name: 'lips', prepare: (program) => ['lips', program] };
export const slsh = { name: 'slsh', prepare: (program) => ['slsh', program] };
export const boron = { name: 'boron', prepare: (program) => ['boron', '-s', '-p', program] };

/** Says so if it is not, and makes the run fail. */
export function isInstalled({ name }) {
  if (!spawnSync(name, ['--version']).error) return true;
  console.error(`${name} is not installed, so there is nothing to compare with`);
  process.exitCode = 1;
  return false;
}
