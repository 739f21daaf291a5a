/** Builds `dist/`, unless it is up to date. The bundles do not depend on each other, so they are made at the same time. */
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { digestOfSources, isBuiltFrom, markBuiltFrom } from './freshness.mjs';

const digest = digestOfSources();
if (!isBuiltFrom(digest)) {
  rmSync('dist', { recursive: true, force: true });
  const declarations = once(new Worker(new URL('declarations.mjs', import.meta.url)), 'exit');
  const { build } = await import('rolldown');
  const { BUNDLES } = await import('./bundles.mjs');
  const { finishCommand } = await import('./command.mjs');
  await Promise.all([declarations, ...BUNDLES.map((bundle) => build(bundle))]);
  await finishCommand();
  markBuiltFrom(digest);
}
