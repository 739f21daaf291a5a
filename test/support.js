import { spawn } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { build, compile } from '../dist/index.js';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const cli = join(root, 'dist/cli.cjs');

/** Runs a command to its end. */
export function execute(command, args, { input = '', ...options } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, options);
    const out = [];
    const err = [];
    child.stdout.on('data', (data) => out.push(data));
    child.stderr.on('data', (data) => err.push(data));
    child.on('error', reject);
    child.on('close', (status) =>
      resolve({ status, out: String(Buffer.concat(out)), err: String(Buffer.concat(err)) }),
    );
    // A program need not read its input.
    child.stdin.on('error', () => {});
    child.stdin.end(input);
  });
}

export const node = (args, options) => execute(process.execPath, args, options);
export const cellc = (args, options) => node([cli, ...args], options);

/** A new folder with these files in it, which is removed when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'cellc-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

/** The same, as a project that has cellc installed. */
export function projectWith(files) {
  const folder = folderWith(files);
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(root, join(folder, 'node_modules/cellc'));
  symlinkSync(cli, join(folder, 'node_modules/.bin/cellc'));
  return folder;
}

/** A copy of `fixtures/<name>` in a new folder. */
export function copyOf(name, { untilTestEnds = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'cellc-test-'));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  cpSync(join(root, 'fixtures', name), folder, { recursive: true });
  if (untilTestEnds) onTestFinished(remove);
  return { folder, remove };
}

/** Builds, expecting no diagnostic, and gives the text of the output if that is a file. */
export async function built(options) {
  const { diagnostics, outputs } = await build(options);
  expect(diagnostics).toEqual([]);
  return outputs.includes(options.output) ? readFileSync(options.output, 'utf8') : undefined;
}

/**
 * The programs under `fixtures/<folder>`. Beside each is `NAME.out`, its output, or `NAME.err`,
 * lines that must appear in the error that it ends with, or both; and perhaps `NAME.in`, its input.
 */
export function fixtures(folder) {
  const base = join(root, 'fixtures', folder);
  return readdirSync(base, { recursive: true })
    .filter((name) => /\.(scm|sl|b)$/.test(name) && !name.includes('parts'))
    .sort()
    .map((name) => {
      const path = join(base, name);
      const beside = (extension) => {
        const sibling = path.replace(/\.\w+$/, extension);
        return existsSync(sibling) ? readFileSync(sibling, 'utf8') : undefined;
      };
      return { name, path, out: beside('.out'), err: beside('.err'), input: beside('.in') };
    });
}

/** The programs that must run on an ES5 engine. */
export const es5Fixtures = () => [...fixtures('small'), ...fixtures('es5')];

export const R7RS_WITHOUT_EVAL =
  'base case-lambda char complex cxr file inexact lazy process-context read time write'
    .split(' ')
    .map((name) => `(scheme ${name})`);

/** The procedures that some standard libraries export. */
export function exportsOf(libraries) {
  const names = libraries.flatMap((library) => {
    const path = join(root, 'libraries/scheme', `${library.slice(1, -1).replace(' ', '/')}.sld`);
    return /\(export ([^()]*)\)/.exec(readFileSync(path, 'utf8'))[1].split(/\s+/);
  });
  const isProcedure = (name) =>
    compile(`(import ${libraries.join(' ')}) ${name}`).code !== undefined;
  return { procedures: names.filter(isProcedure) };
}
