/** `--sandbox` and `--allow`. */
import { sep } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { state } from '../runtime/core/state.ts';
import { Gate, type AccessKind, type AccessRequest } from '../runtime/host/gated/gate.ts';
import { realPath, stringOf, textOf } from '../runtime/host/system/node-files.ts';

export interface Permission {
  kind: AccessKind;
  /** A file, or a directory with all that is in it. */
  path: string | undefined;
}

const MOST_SHOWN = 5;

export function parsePermission(setting: string, earlier: Permission[] = []): Permission[] {
  const [, kind = setting, path] = /^(read|write)=(.+)$/s.exec(setting) ?? [];
  if (!path && kind !== 'exec' && kind !== 'env') {
    throw new InvalidArgumentError('Write read=PATH, write=PATH, exec or env.');
  }
  const real = path && textOf(realPath(stringOf(path), true));
  return [...earlier, { kind: kind as AccessKind, path: real }];
}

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
  state.gate = new Gate((request) => {
    if (permissions.some((permission) => covers(permission, request))) return 'allow';
    const { kind, resource } = request;
    denied.add(
      kind === 'read' || kind === 'write' ? `${kind}=${resource}` : `${kind} (${resource})`,
    );
    return 'deny';
  });
}
