/** Builds the playground once for all the files that test it, into a subfolder of what they serve. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

export const PLAYGROUND = {
  root: fileURLToPath(new URL('../../playground', import.meta.url)),
  logLevel: 'silent',
};

export async function setup(project) {
  const folder = mkdtempSync(join(tmpdir(), 'cellc-test-'));
  await build({ ...PLAYGROUND, build: { outDir: join(folder, 'some/folder') } });
  project.provide('playgroundSite', folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
