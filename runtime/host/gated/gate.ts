/** What stands between a script and the world. Without a gate in `state`, every call passes. */
import { state } from '../../core/state.ts';
import { systemError } from '../system/records.ts';
import type { Device } from './devices.ts';

export type AccessKind = 'read' | 'write' | 'exec' | 'env' | 'javascript';

export interface AccessRequest {
  readonly kind: AccessKind;
  /** A real path; a command; a variable's name, or `*` for all; or what of JavaScript is wanted. */
  readonly resource: string;
}

/** `always` allows it, and the same request is not made again. */
export type AccessAnswer = 'allow' | 'always' | 'deny';

export type Access = (request: AccessRequest) => AccessAnswer;

declare module '../../core/state.ts' {
  interface ProgramState {
    gate?: Gate;
  }
}

export class Gate {
  /** What the script has set or removed, which no other environment sees. */
  readonly variables = new Map<string, string | undefined>();
  readonly devices = new Map<string, Device>();
  private readonly granted = new Set<string>();

  /** `atExit` is for a program that ends before the process does. */
  constructor(
    private readonly access: Access | undefined,
    readonly atExit?: (action: () => void) => void,
  ) {}

  allows(kind: AccessKind, resource: string): boolean {
    const key = `${kind} ${resource}`;
    if (this.granted.has(key)) return true;
    const answer = this.access?.({ kind, resource });
    if (answer === 'always') this.granted.add(key);
    return answer === 'allow' || answer === 'always';
  }
}

/** To the script, a refusal is the system's own. */
export function demand(kind: AccessKind, resource: string): void {
  if (state.gate && !state.gate.allows(kind, resource)) {
    throw systemError('EACCES', 'EACCES: permission denied');
  }
}
