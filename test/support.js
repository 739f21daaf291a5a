import { spawn } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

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

/**
 * The programs under `fixtures/<folder>`. Beside each is `NAME.out`, its output, or `NAME.err`,
 * lines that must appear in the error that it ends with, or both; and perhaps `NAME.in`, its input.
 */
export function fixtures(folder) {
  const base = join(root, 'fixtures', folder);
  return readdirSync(base, { recursive: true })
    .filter((name) => name.endsWith('.scm') && !name.includes('parts'))
    .sort()
    .map((name) => {
      const path = join(base, name);
      const beside = (extension) => {
        const sibling = path.replace(/\.scm$/, extension);
        return existsSync(sibling) ? readFileSync(sibling, 'utf8') : undefined;
      };
      return { name, path, out: beside('.out'), err: beside('.err'), input: beside('.in') };
    });
}
