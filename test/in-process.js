import { compile } from '../dist/index.js';
import * as runtime from '../dist/runtime/node.js';

const STANDARD_FUEL = runtime.limits.fuel;

/** A library's top level throws its error, where a program's would end the process. */
const embedded = {
  ...runtime,
  runProgram: runtime.initializeLibrary,
  runOnTrampoline: runtime.initializeLibrary,
};

/** Compiles and runs a program here, and gives what it wrote and the error that it ended with. */
export function runInProcess(source, options = {}) {
  const { code, diagnostics } = compile(source, {
    runtimeExpression: 'runtime',
    unknownNames: 'allow',
    ...options,
  });
  if (code === undefined) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  const program = new Function('runtime', `"use strict";${code}`);
  let out = '';
  globalThis.cellcHost = { stdout: (text) => (out += text) };
  try {
    program(embedded);
    return { out };
  } catch (error) {
    // Anything else is a fault of the generated code.
    if (!('raised' in error)) throw error;
    return { out, error: error.message };
  } finally {
    delete globalThis.cellcHost;
    runtime.limits.fuel = STANDARD_FUEL;
  }
}

/** What shows that JavaScript, and not Scheme, found something wrong. */
export const JAVASCRIPT_FAULT =
  /undefined|\bNaN\b|\[object |TypeError|RangeError|ReferenceError|Cannot |Invalid |is not a function|is not iterable|before initialization/;
