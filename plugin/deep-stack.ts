import { createRequire } from 'node:module';
import { STACK_TOO_SMALL, type Compilation } from '../compiler/compile.ts';

/** In KB: half of the 8 MB that a main thread has on Linux, macOS and Windows. */
const STACK_SIZE = 4000;

/** The compiler recurses on nesting, and V8's default stack is too small for the deepest allowed. */
export function withDeepStack(compile: () => Compilation): Compilation {
  const result = compile();
  if (result.diagnostics.at(-1)?.message !== STACK_TOO_SMALL) return result;
  // These are loaded only now, since they take a tenth of the time that a small program does.
  const load = createRequire(import.meta.url);
  if (!(load('node:worker_threads') as typeof import('node:worker_threads')).isMainThread)
    return result;
  (load('node:v8') as typeof import('node:v8')).setFlagsFromString(`--stack-size=${STACK_SIZE}`);
  return compile();
}
