/** What the first release offered, and what its users stored. Nothing here is made from a later build. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support.js';

export const samplePath = (name) => join(root, 'fixtures/release', name);
export const sample = (name) => readFileSync(samplePath(name), 'utf8');
export const recorded = (name) => JSON.parse(sample(name));

/** The names that were offered and are gone. More may have been added. */
export function missing(offered, present) {
  const kept = new Set(present);
  return offered.filter((name) => !kept.has(name));
}
