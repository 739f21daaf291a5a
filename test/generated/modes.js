/**
 * The ways to run a program. Linking takes seconds, so here only the program's own code is minified
 * or lowered, with the linker's settings, and it runs against a runtime that is loaded once.
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileFunction, createContext, Script } from 'node:vm';
import { transformSync } from '@swc/core';
import { parse } from 'acorn';
import { minify_sync as minify } from 'terser';
import { runnerImport } from 'vite';
import { build, compile } from '../../dist/index.js';
import es5Settings from '../../plugin/es5.json' with { type: 'json' };

const { minifierOptions } = (
  await runnerImport(fileURLToPath(new URL('../../plugin/lowering.ts', import.meta.url)))
).module;

/** A miscompiled loop may never end. */
export const PATIENCE = 20_000;

const watched = createContext({});
const watchedCall = new Script('action()');

/** What `action` prints, and the error that it ends with. A fault of JavaScript's own is thrown. */
function outputOf(runtime, action) {
  let out = '';
  globalThis.cellcHost = { stdout: (text) => (out += text) };
  try {
    watched.action = action;
    watchedCall.runInContext(watched, { timeout: PATIENCE });
    return out;
  } catch (error) {
    if (!('raised' in error)) throw error;
    return `${out}<failed>`;
  } finally {
    delete globalThis.cellcHost;
    for (const key of Object.keys(runtime.state ?? {})) delete runtime.state[key];
    if (runtime.stack) runtime.stack.length = 0;
  }
}

function codeOf(source, { extension }, options) {
  const { code, diagnostics } = compile(source, {
    filename: `program${extension}`,
    runtimeExpression: 'runtime',
    describesExports: false,
    unknownNames: 'allow',
    ...options,
  });
  if (code === undefined) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  return code;
}

function minified(code) {
  return minify(code, { ...minifierOptions(code, 'es', false), sourceMap: false }).code;
}

function lowered(modern) {
  const { code } = transformSync(modern, es5Settings);
  parse(code, { ecmaVersion: 5 });
  return code;
}

/** For each: the target whose runtime it needs, and its code, given a function that compiles. */
const TRANSLATIONS = {
  '-O0': ['node', (translate) => translate({ optimize: false })],
  optimised: ['node', (translate) => translate({})],
  minified: ['node', (translate) => minified(translate({}))],
  ES5: ['es5', (translate) => lowered(translate({ target: 'es5' }))],
};

/** Gives a function for each mode, by name, from nothing to the program's output. */
export function modesOf(language, source) {
  const once =
    (make, made = new Map()) =>
    (key = {}) => {
      const text = JSON.stringify(key);
      if (!made.has(text)) made.set(text, make(key));
      return made.get(text);
    };
  const translate = once((options) => codeOf(source, language, options));
  const modes = {};
  for (const [name, [target, codeFrom]] of Object.entries(TRANSLATIONS)) {
    const runtime = language.runtimes[target];
    const program = once(() => compileFunction(`'use strict';${codeFrom(translate)}`, ['runtime']));
    for (const [suffix, around] of Object.entries(language.settings)) {
      modes[name + suffix] = () => {
        const main = program();
        return outputOf(runtime, () => around(runtime, () => main(runtime)));
      };
    }
  }
  for (const [name, vary] of Object.entries(language.variants ?? {})) {
    const { node } = language.runtimes;
    modes[name] = () => {
      const main = compileFunction(`'use strict';${codeOf(vary(source), language)}`, ['runtime']);
      return outputOf(node, () => main(node));
    };
  }
  if (language.evaluate) {
    const { node } = language.runtimes;
    modes.evaluator = () => outputOf(node, () => language.evaluate(node, source));
  }
  return modes;
}

export function inNewFolder(action) {
  const folder = mkdtempSync(join(tmpdir(), 'cellc-test-'));
  return Promise.resolve(folder)
    .then(action)
    .finally(() => rmSync(folder, { recursive: true, force: true }));
}

/** The same for whole minified bundles, each run by a Node of its own. */
export function bundleModesOf({ extension }, source) {
  const bundled = (target, name) => () =>
    inNewFolder(async (folder) => {
      const [input, output] = [join(folder, `program${extension}`), join(folder, name)];
      writeFileSync(input, source);
      await build({ input, output, target, minify: true, unknownNames: 'allow' });
      try {
        const options = { encoding: 'utf8', stdio: 'pipe', timeout: PATIENCE };
        return execFileSync(process.execPath, [output], options);
      } catch (error) {
        return `${error.stdout}<failed>`;
      }
    });
  return {
    'minified bundle': bundled('node', 'bundle.mjs'),
    'minified ES5 bundle': bundled('es5', 'bundle.cjs'),
  };
}
