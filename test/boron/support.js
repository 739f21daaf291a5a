/** Compiles and runs Boron in this process. */
import { analyzeSource, compileSource } from '../../dist/compiler.js';
import * as runtime from '../../dist/runtime/boron-node.js';

const optionsFor = (files) => ({
  filename: 'main.b',
  describesExports: false,
  readFile: (path) => files[path],
});

/** `files` are there for the compiler alone. */
export function analyzed(source, options = {}, files = {}) {
  return analyzeSource(source, { ...optionsFor(files), ...options });
}

export function codeOf(source, files = {}, options = {}) {
  const { output, diagnostics } = compileSource(source, {
    ...optionsFor(files),
    runtimeExpression: 'runtime',
    isImported: true,
    ...options,
  });
  if (!output) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  return output.code;
}

/** What the code prints. `replaced` are used in place of the runtime's own exports. */
export function outputOf(code, replaced = {}) {
  let out = '';
  globalThis.cellcHost = { stdout: (text) => (out += text) };
  try {
    new Function('runtime', `"use strict";${code}`)({ ...runtime, ...replaced });
    return out;
  } finally {
    delete globalThis.cellcHost;
  }
}

export { runtime };
