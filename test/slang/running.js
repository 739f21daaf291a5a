/** Compiles and runs S-Lang in this process. */
import { expect } from 'vitest';
import { compile } from '../../dist/index.js';
import * as runtime from '../../dist/runtime/slang-node.js';

export function compiled(source, options = {}) {
  const settings = { filename: 'a.sl', runtimeExpression: 'runtime', describesExports: false };
  const { code, diagnostics } = compile(source, { ...settings, ...options });
  expect(diagnostics).toEqual([]);
  return code;
}

/** `more` is what the code finds besides the runtime. */
export function outputOf(code, more = {}) {
  let out = '';
  globalThis.cellcHost = { stdout: (text) => (out += text) };
  try {
    const linked = { ...runtime, runScript: runtime.initializeModule, ...more };
    new Function('runtime', `"use strict";${code}`)(linked);
    return out;
  } finally {
    delete globalThis.cellcHost;
  }
}
