/** `cellc/embed`: Scheme, S-Lang and Boron inside a JavaScript application. */
export { boron } from './boron/interpreter.ts';
export { createEnvironment } from './environment/environment.ts';
export { ScriptError } from './environment/script-error.ts';
export { scheme } from './scheme/interpreter.ts';
export { slang } from './slang/interpreter.ts';

export type { Connection, Device } from '../runtime/host/gated/devices.ts';
export type { AccessAnswer, AccessRequest } from '../runtime/host/gated/gate.ts';
export type { Limits } from '../runtime/host/gated/limits.ts';
export type { Cell } from './environment/cells.ts';
export type { Environment, EnvironmentOptions, Language } from './environment/interface.ts';
export type { Signature } from './environment/signatures.ts';
export type { HostType } from './environment/host-types.ts';
