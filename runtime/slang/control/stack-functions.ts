/** The intrinsics that work on the stack itself. */
import { arrayOf, valuesOf, type NdArray } from '../arrays/arrays.ts';
import { show } from '../values/display.ts';
import { INVALID_PARAMETER, raise, STACK_UNDERFLOW } from './errors.ts';
import { List } from '../values/lists.ts';
import { writeOutput } from '../output.ts';
import { popMany, push, pushAll, stack } from './stack.ts';
import { getField, STRUCT } from '../values/structs.ts';
import { typeOf, type Value } from '../values/values.ts';

export function pushStackDepth(): void {
  push(stack.length);
}

export function dropMany(count: number): void {
  popMany(count);
}

export function reverseStack(count: number): void {
  if (count < 0) raise(STACK_UNDERFLOW);
  pushAll(popMany(count).reverse());
}

/** Moves the top item beneath the next `count - 1`; or, if that is negative, the other way. */
export function rollStack(count: number): void {
  const items = popMany(Math.abs(count));
  const split = count > 0 ? -1 : 1;
  pushAll(items.slice(split).concat(items.slice(0, split)));
}

/** A value as the debugging intrinsics show it. */
export function showQuoted(value: Value): string {
  return typeof value === 'string' ? '"' + value + '"' : show(value);
}

export function printStack(): void {
  for (let at = stack.length - 1; at >= 0; at--) {
    writeOutput(`(${at})[${typeOf(stack[at]).name}]:${show(stack[at])}\n`);
  }
}

function popCounted(count: number): Value[] {
  return count < 0 ? raise(INVALID_PARAMETER) : popMany(count);
}

export function popList(count: number): void {
  push(new List(popCounted(count)));
}

export function pushList(list: List): void {
  pushAll(list.items);
}

export function popArgumentStructs(count: number): void {
  push(
    arrayOf(
      STRUCT,
      popCounted(count).map((value) => ({ type: STRUCT, $value: value })),
    ),
  );
}

export function pushArgumentStructs(structs: NdArray): void {
  for (const struct of valuesOf(structs)) push(struct === null ? null : getField(struct, 'value'));
}
