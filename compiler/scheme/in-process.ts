/** Compiles code that is to run in this process, for procedural macros and for `eval`. */
import * as runtime from '../../runtime/index.ts';
import type { GeneratedCode } from '../../runtime/core/traceback.ts';
import type { Procedure } from '../../runtime/scheme/values.ts';
import { linkInProcess } from '../emit/linking.ts';
import { moduleOf } from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import { runPasses, type PassOptions } from '../passes/pipeline.ts';
import { schemeLanguage } from './lowering/language.ts';

export interface Instance {
  /** A procedure of no arguments that evaluates the expression. */
  run: Procedure;
  code(): GeneratedCode;
}

/** `name` is what stack traces are to call the code, and `linked` has all that it may import. */
export function instantiate(
  body: Expression,
  options: PassOptions,
  name: string,
  linked: object = runtime,
): Instance {
  const module = moduleOf(body, true);
  const literals: unknown[] = [];
  module.main.entry = 'dispatcher';
  runPasses(
    module,
    schemeLanguage({
      optimize: options.optimize,
      closed: false,
      compact: false,
      features: [],
      literals,
    }),
    options,
  );
  const { main, code } = linkInProcess(module, name, linked, literals);
  // The top level is compiled for an empty stack.
  return { run: () => runtime.defer(main as Procedure, [0]), code };
}
