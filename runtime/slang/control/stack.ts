/** The stack that programs can see. Compiled code uses it only where a stack effect is not fixed. */
import { checkAllocation } from '#limits';
import { raise, STACK_OVERFLOW, STACK_UNDERFLOW } from './errors.ts';
import type { Value } from '../values/values.ts';

const DEEPEST_STACK = 1_000_000;

export const stack: Value[] = [];

export function push(value: Value): void {
  if (stack.push(value) > DEEPEST_STACK) raise(STACK_OVERFLOW);
}

export function pop(): Value {
  return stack.length > 0 ? (stack.pop() as Value) : raise(STACK_UNDERFLOW);
}

export function pushAll(values: Value[]): void {
  for (let at = 0; at < values.length; at++) push(values[at]);
}

/** The top `count` values, the deepest first. */
export function popMany(count: number): Value[] {
  if (count > stack.length) raise(STACK_UNDERFLOW);
  checkAllocation(count);
  // To splice off a few takes an engine several times as long.
  const values = new Array<Value>(count > 0 ? count : 0);
  while (count-- > 0) values[count] = stack.pop()!;
  return values;
}

/** What has been pushed since the stack was `depth` deep. */
export function popAbove(depth: number): Value[] {
  return popMany(stack.length - depth);
}

export function dropAbove(depth: number): void {
  while (stack.length > depth) stack.pop();
}
