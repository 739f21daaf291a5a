/** Turns a module into a function of this process. */
import type { GeneratedCode } from '../../runtime/core/traceback.ts';
import type { Module } from '../ir/nodes.ts';
import { emitModule } from './module.ts';
import { generatedCode } from './positions.ts';

/** `new Function` puts two lines in front of the body, and the directive is a third. */
const LINES_BEFORE = 3;

export interface Linked {
  /** The module's top level. */
  main: (...operands: never[]) => unknown;
  code(): GeneratedCode;
}

/** `name` is what stack traces are to call the code. */
export function linkInProcess(
  module: Module,
  name: string,
  runtime: object,
  literals: unknown[],
): Linked {
  const text = emitModule(module, { kind: 'function' });
  const link = new Function(
    'runtime',
    'literals',
    `'use strict';\n${text.code}//# sourceURL=${name}`,
  );
  let code: GeneratedCode | undefined;
  return {
    main: link(runtime, literals),
    code: () => (code ??= generatedCode(text, LINES_BEFORE)),
  };
}
