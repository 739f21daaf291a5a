/** Code that stands where the source has a fault, so that what is around it can still be expanded and checked. */
import * as build from '../../ir/builders.ts';
import type { Expression } from '../../ir/nodes.ts';
import { CompileError } from '../../source/diagnostics.ts';

/** A program that has one is never lowered. */
export const faultyCode = (fault: CompileError): Expression => build.constant(fault);

export function faultIn(node: Expression): CompileError | undefined {
  return node.kind === 'constant' && node.value instanceof CompileError ? node.value : undefined;
}
