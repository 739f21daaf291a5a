/** Compiles code that is to run in this process, for procedural macros and for `eval`. */
import * as runtime from '../../runtime/index.ts';
import type { GeneratedCode } from '../../runtime/core/traceback.ts';
import type { Procedure } from '../../runtime/scheme/values.ts';
import { emitModule } from '../emit/module.ts';
import { generatedCode, LINES_BEFORE } from '../emit/positions.ts';
import { moduleOf } from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import { runPasses, type PassOptions } from '../passes/pipeline.ts';
import { schemeLanguage } from './lowering/language.ts';

export interface Instance {
  /** A procedure of no arguments that evaluates the expression. */
  run: Procedure;
  code(): GeneratedCode;
}

/** `name` is what stack traces are to call the code. */
export function instantiate(body: Expression, options: PassOptions, name: string): Instance {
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
  const { code, marks } = emitModule(module, { kind: 'function' });
  const link = new Function('runtime', 'literals', `'use strict';\n${code}//# sourceURL=${name}`);
  const main = link(runtime, literals) as Procedure;
  return {
    // The top level is compiled for an empty stack.
    run: () => runtime.defer(main, [0]),
    code: () => generatedCode({ code, marks }, LINES_BEFORE),
  };
}
