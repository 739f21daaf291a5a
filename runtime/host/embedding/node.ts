/** What `cellc/embed` needs of Node. `browser.ts` has the same exports. */
import type { Context, Script } from 'node:vm';
import { linkableText, type Linkable } from '../linkable.ts';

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

const linkables = new Map<string, Linkable>();

/** A module of S-Lang's built-in libraries. */
export function loadLinkable(name: string): Linkable | undefined {
  if (!linkables.has(name)) {
    const { createRequire } = process.getBuiltinModule('node:module');
    const filename = createRequire(import.meta.url).resolve(`../../libraries/${name}.js`);
    const { link } = linkableText(
      process.getBuiltinModule('node:fs').readFileSync(filename, 'utf8'),
    );
    linkables.set(name, process.getBuiltinModule('node:vm').runInThisContext(link, { filename }));
  }
  return linkables.get(name);
}
