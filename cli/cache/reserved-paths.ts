/** What the sandbox keeps from a script whatever `--allow` says: the cache has others' source, and code that runs outside. */
import { lstatSync, readlinkSync } from 'node:fs';
import { dirname, isAbsolute, sep } from 'node:path';
import type { AccessRequest } from '../../runtime/host/gated/gate.ts';
import { realPath, stringOf, textOf } from '../../runtime/host/system/node-files.ts';
import { cacheDirectories } from './location.ts';

/** Some file systems take no notice of case, or of how a letter is composed. */
const folded = (path: string): string => path.normalize().toLowerCase();

/** Undefined if the links go round in a circle. */
function resolved(path: string, followsLast: boolean): string | undefined {
  try {
    return textOf(realPath(stringOf(path), followsLast));
  } catch {
    return undefined;
  }
}

function linkTargetOf(path: string): string | undefined {
  try {
    if (!lstatSync(path).isSymbolicLink()) return undefined;
    const target = readlinkSync(path);
    return isAbsolute(target) ? target : dirname(path) + sep + target;
  } catch {
    return undefined;
  }
}

/** Every folder and link that the system passes on its way to these, whether or not it exists yet. */
function stepsTo(paths: string[]): Set<string> {
  const steps = new Set<string>();
  const pending = new Set(paths);
  for (const path of pending) {
    pending.add(dirname(path));
    const step = resolved(path, false);
    if (step === undefined || steps.has(step)) continue;
    steps.add(step);
    const target = linkTargetOf(step);
    if (target !== undefined) pending.add(target);
  }
  return steps;
}

/** To rename or replace a folder above the cache would be to put another cache in its place. */
export function reservationOfCache(): (request: AccessRequest) => boolean {
  const directories = cacheDirectories();
  const insides = directories
    .flatMap((path) => resolved(path, true) ?? [])
    .map((path) => folded(path.endsWith(sep) ? path : path + sep));
  const steps = new Set([...stepsTo(directories)].map(folded));
  return ({ kind, resource }) => {
    if (kind !== 'read' && kind !== 'write') return false;
    const path = folded(resource);
    return (
      insides.some((inside) => (path + sep).startsWith(inside)) ||
      (kind === 'write' && steps.has(path))
    );
  };
}
