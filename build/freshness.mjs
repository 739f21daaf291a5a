/** Whether `dist/` was made from these very sources. `npm ci`, `npx` and `npm test` each ask for a build. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const STAMP = 'dist/.stamp';
const FILES = ['package.json', 'package-lock.json', 'tsconfig.json'];
const FOLDERS = ['build', 'cli', 'compiler', 'embed', 'libraries', 'plugin', 'runtime'];

function filesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name))
    .sort();
}

export function digestOfSources() {
  const hash = createHash('sha256');
  for (const path of [...FILES.filter(existsSync), ...FOLDERS.flatMap(filesIn)]) {
    hash.update(`\0${path}\0`).update(readFileSync(path));
  }
  return hash.digest('hex');
}

/** The Node counts too, since the command's code cache is for one Node. */
const stampFor = (digest) => `${digest} ${process.version} ${process.execPath}`;

export const isBuiltFrom = (digest) =>
  existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stampFor(digest);

export const markBuiltFrom = (digest) => writeFileSync(STAMP, stampFor(digest));
