/** What `cellc/embed` needs of Node. `browser.ts` has the same exports. */
import type { Context, Script } from 'node:vm';

export const TARGET: 'node' | 'browser' = 'node';

export type Cut = 'time' | 'interrupt';

const CUTS: Record<string, Cut | undefined> = {
  ERR_SCRIPT_EXECUTION_TIMEOUT: 'time',
  ERR_SCRIPT_EXECUTION_INTERRUPTED: 'interrupt',
};

let runner: { script: Script; context: Context } | undefined;

/**
 * The engine ends `action` wherever it is, with no `finally`, once the time is up or, if that is
 * asked for, on Ctrl-C. This gives the reason, if it has.
 */
export function watched(
  action: () => void,
  milliseconds: number,
  breakOnSigint: boolean,
): Cut | undefined {
  const vm = process.getBuiltinModule('node:vm');
  const { script, context } = (runner ??= {
    script: new vm.Script('action()'),
    context: vm.createContext({}),
  });
  const timeout = milliseconds < 2 ** 31 ? Math.max(Math.ceil(milliseconds), 1) : undefined;
  context.action = action;
  try {
    script.runInContext(context, { timeout, breakOnSigint, displayErrors: false });
  } catch (error) {
    const cut = CUTS[(error as { code: string })?.code];
    if (cut) return cut;
    throw error;
  } finally {
    context.action = undefined;
  }
}

export function giveWay(resume: () => void): void {
  setImmediate(resume);
}

/** The twin of one of S-Lang's built-in libraries; see `build/libraries.mjs`. */
export function requireLinkable(name: string): unknown {
  const { createRequire } = process.getBuiltinModule('node:module');
  return createRequire(import.meta.url)(`../../libraries/${name}.cjs`);
}
