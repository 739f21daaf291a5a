/** A call whose callee is known, which passes its operands as JavaScript arguments. */
import type { Definition } from '../analysis/bindings.ts';
import * as ir from '../ir/builders.ts';
import { Temporary, type Expression } from '../ir/nodes.ts';
import type { Lowering } from './lowering.ts';
import { countAsValue, type Count, type StackCode } from './stack.ts';

/** More arguments than this go on the stack, since an engine limits a function's parameters. */
const MOST_PASSED = 200;

/** Evaluates qualifiers that the callee does not take. */
export function discard(code: StackCode, qualifiers: Expression): void {
  if (!ir.isAtomic(qualifiers)) code.emit(ir.effect(qualifiers));
}

/** Pushes the results of a call that has that many. */
export function deliver(code: StackCode, call: Expression, results: number): void {
  if (results === 0) return code.emit(ir.effect(call));
  if (results === 1) return code.push(call);
  const temporaries = Array.from({ length: results }, () => new Temporary('result'));
  code.emit({ kind: 'receive', temporaries, types: [], value: call });
  for (const temporary of temporaries) code.push(ir.use(temporary));
}

/** A function that pops its own arguments gets them as operands, if it is known how many there are. */
export function callDirectly(
  { code, routines, options }: Lowering,
  definition: Definition,
  count: Count,
  qualifiers: Expression,
): void {
  const { parameters, usesCount, usesQualifiers } = definition;
  if (!usesQualifiers) discard(code, qualifiers);
  const isFew = typeof count === 'number' && count <= MOST_PASSED;
  const known = usesCount && isFew && options.optimizes ? count : undefined;
  const operands = code.takeMany(Math.max(parameters.length, known ?? 0));
  if (!code.isReached) return;
  if (usesCount && known === undefined) operands.push(countAsValue(count));
  if (usesQualifiers) operands.push(qualifiers);
  const routine = routines.callee(definition, known);
  const call = code.applyAll({ op: 'call', routine }, operands);
  const { results, touchesStack } = routine.effect;
  if (touchesStack) code.expose();
  if (results === undefined) return code.emitLast(ir.effect(call));
  deliver(code, touchesStack && results === 1 ? code.hold(call, 'result') : call, results);
}
