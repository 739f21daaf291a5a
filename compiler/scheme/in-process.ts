/** Compiles code that is to run in this process, for procedural macros and for `eval`. */
import schemeRuntime from '#scheme-runtime';
import * as runtime from '../../runtime/index.ts';
import type { GeneratedCode } from '../../runtime/core/traceback.ts';
import type { Procedure } from '../../runtime/scheme/values.ts';
import { linkInProcess, type InProcessOptions } from '../backend.ts';
import { moduleOf } from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import { UNWINDING_CALLS } from '../passes/conventions.ts';
import { optimizeAndSelect } from '../passes/optimizer.ts';
import { schemeSemantics } from './lowering/semantics.ts';

export interface Instance {
  /** A procedure of no arguments that evaluates the expression. */
  run: Procedure;
  code(): GeneratedCode;
}

/** `name` is what stack traces are to call the code, and `linked` has all that it may import. */
export function instantiate(
  body: Expression,
  options: Pick<InProcessOptions, 'optimize' | 'metering' | 'store'>,
  name: string,
  linked: object = schemeRuntime,
): Instance {
  const module = moduleOf(body, true);
  const literals: unknown[] = [];
  module.main.entry = 'dispatcher';
  optimizeAndSelect(
    module,
    schemeSemantics({
      optimize: options.optimize,
      closed: false,
      compact: false,
      features: [],
      literals,
    }),
    options.optimize,
  );
  const { main, code } = linkInProcess(
    { module, convention: UNWINDING_CALLS },
    { ...options, name, runtime: linked, literals },
  );
  // The top level is compiled for an empty stack.
  return { run: () => runtime.defer(main as Procedure, [0]), code };
}

export function compileForMacro(code: Expression): Procedure {
  return instantiate(code, { optimize: false, metering: {} }, 'macro').run;
}
