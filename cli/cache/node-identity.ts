import { statSync } from 'node:fs';

/**
 * Of its cached code, V8 checks only its own version number, its flags and the length of the script. It crashes on data
 * that another build of Node made, and 20.19.6 and 20.20.2 have the same V8 version number. Two distributions' builds of
 * one version differ in their configuration, their libraries or their size.
 */
export function nodeIdentity(): string {
  const { versions, platform, arch, config, execPath } = process;
  const executable = statSync(execPath, { throwIfNoEntry: false });
  return JSON.stringify([versions, platform, arch, config, executable?.size]);
}

/** They decide whether V8 takes cached code, and how deep a source file the compiler can take. */
export const nodeFlags = (): string => JSON.stringify([process.execArgv, process.env.NODE_OPTIONS]);
