/** Functions as values, and calls of them. */
import { toData } from '../../../runtime/boron/printing.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { Instance, SourceFunction } from '../analysis/routines.ts';
import type { ExpressionOf } from '../analysis/tree.ts';
import { DOUBLE } from '../analysis/types.ts';
import { blockCode } from './blocks.ts';
import type { Frame } from './frame.ts';
import { runtime } from './operations.ts';
import { LAST, type Output } from './output.ts';
import { passingOnSignal } from './signals.ts';
import { scopeConstant } from './slots.ts';
import { fromBoxed, fromRaw, nothing, type Want } from './values.ts';

/** A function for callers that the compiler has not seen, and that look for no pending signal. */
export function entryOf(
  output: Output,
  { plain, name, specification }: SourceFunction,
): ir.Expression {
  const make = (): ir.Lambda => {
    const parameters = specification.parameters.map(({ atom }) => new ir.Variable(atom.name));
    const caller = { output, landing: undefined };
    return build.lambda(
      name,
      parameters,
      callInstance(caller, plain, build.references(parameters), 'boxed'),
    );
  };
  const isDirect = !output.returnsSignals.has(plain);
  return build.reference(
    isDirect ? output.functionOf(plain) : output.helper(plain, `${name}-throwing`, make),
  );
}

/** What all the functions that one `func` makes have in common. */
export function definitionConstant(output: Output, source: SourceFunction): ir.Expression {
  const { parameterBlock, body, parameters, slots, name } = source;
  if (!source.isCalledBlindly) throw new Error(`${name} was not analysed as a value`);
  const make = (): ir.Expression => {
    const hasBody = source.hasBody.isRaised;
    const head = parameterBlock ? `func ${toData(parameterBlock.value)}` : 'does ';
    const scope = hasBody && slots.size > 0 ? scopeConstant(output, source) : undefined;
    const parts = output.ownPartsOf(source);
    return runtime('definitionOf', [
      build.constant(parameters),
      entryOf(output, source),
      build.constant(hasBody ? head : head + toData(body.value)),
      ...(parts ? [scope ?? nothing(), parts.description()] : scope ? [scope] : []),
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
  { output, landing }: Pick<Frame, 'output' | 'landing'>,
  instance: Instance,
  operands: ir.Expression[],
  want: Want,
  origin?: ir.Origin,
): ir.Expression {
  let code: ir.Expression = build.call(
    build.reference(output.functionOf(instance)),
    operands,
    origin,
  );
  if (output.returnsSignals.has(instance)) {
    if (want === 'effect') return passingOnSignal(landing, code);
    code = passingOnSignal(landing, code, `${instance.source.name}-result`);
  }
  if (returnsRaw(instance)) return fromRaw(code, want);
  return fromBoxed(code, instance.result.assumed.type, want);
}
