/** `--sandbox` and `--allow`. */
import { sep } from 'node:path';
import { state } from '../runtime/core/state.ts';
import { Gate, type AccessKind, type AccessRequest } from '../runtime/host/gated/gate.ts';
import { reservationOfCache } from './cache/reserved-paths.ts';

export interface Permission {
  kind: AccessKind;
  /** A file, or a directory with all that is in it. */
  path: string | undefined;
}

const MOST_SHOWN = 5;

function covers({ kind, path }: Permission, request: AccessRequest): boolean {
  if (kind !== request.kind) return false;
  return !path || (request.resource + sep).startsWith(path.endsWith(sep) ? path : path + sep);
}

/** A script may look for many files that it does not need, so refusals are shown only if it fails. */
function explain(denied: Set<string>): void {
  const shown = [...denied]
    .slice(-MOST_SHOWN)
    .join(', ')
    .replace(/\p{Cc}/gu, '?');
  if (shown) process.stderr.write(`cellc: --sandbox denied ${shown}; see --allow\n`);
}

export function enterSandbox(permissions: Permission[]): void {
  const denied = new Set<string>();
  process.on('exit', (status) => status !== 0 && explain(denied));
  const isReserved = reservationOfCache();
  state.gate = new Gate((request) => {
    const isCovered = permissions.some((permission) => covers(permission, request));
    if (isCovered && !isReserved(request)) return 'allow';
    const { kind, resource } = request;
    const what =
      kind === 'read' || kind === 'write' ? `${kind}=${resource}` : `${kind} (${resource})`;
    denied.add(isCovered ? `${what} (to protect cellc's cache)` : what);
    return 'deny';
  });
}
