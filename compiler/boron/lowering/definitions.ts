/** Functions as values, and calls of them. */
import { toData } from '../../../runtime/boron/printing.ts';
import * as build from '../../ir/builders.ts';
import type * as ir from '../../ir/nodes.ts';
import type { Instance, SourceFunction } from '../analysis/routines.ts';
import type { ExpressionOf } from '../analysis/tree.ts';
import { DOUBLE } from '../analysis/types.ts';
import { blockCode } from './blocks.ts';
import type { Frame } from './frame.ts';
import { runtime } from './operations.ts';
import { LAST, type Output } from './output.ts';
import { scopeConstant } from './slots.ts';
import { fromBoxed, fromRaw, type Want } from './values.ts';

/** What all the functions that one `func` makes have in common. */
export function definitionConstant(output: Output, source: SourceFunction): ir.Expression {
  const { parameterBlock, body, parameters, slots, plain, name } = source;
  if (!source.isCalledBlindly) throw new Error(`${name} was not analysed as a value`);
  const make = (): ir.Expression => {
    const hasBody = source.hasBody.isRaised;
    const head = parameterBlock ? `func ${toData(parameterBlock.value)}` : 'does ';
    return runtime('definitionOf', [
      build.constant(parameters),
      build.reference(output.functionOf(plain)),
      build.constant(hasBody ? head : head + toData(body.value)),
      ...(hasBody && slots.size > 0 ? [scopeConstant(output, source)] : []),
    ]);
  };
  return output.constant(source, `${name}-definition`, make, LAST);
}

export function lowerFunction(
  frame: Frame,
  { source, isDeep }: ExpressionOf<'function'>,
  want: Want,
): ir.Expression {
  if (want === 'effect' || want === 'test') return build.constant(true);
  const definition = definitionConstant(frame.output, source);
  if (!source.hasBody.isRaised) return runtime('functionOf', [definition]);
  const body = blockCode(frame, source.body, `${source.name}-body`);
  return runtime('functionWithBody', [definition, body, build.constant(isDeep)]);
}

export function returnsRaw(instance: Instance): boolean {
  const { source, result } = instance;
  return result.assumed.type === DOUBLE && (instance !== source.plain || !source.isCalledBlindly);
}

export function callInstance(
  output: Output,
  instance: Instance,
  operands: ir.Expression[],
  want: Want,
  origin?: ir.Origin,
): ir.Expression {
  const code = build.call(build.reference(output.functionOf(instance)), operands, origin);
  if (returnsRaw(instance)) return fromRaw(code, want);
  return fromBoxed(code, instance.result.assumed.type, want);
}
