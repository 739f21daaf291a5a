/** The common nodes of the tree. */
import type { Site } from '../syntax/blocks.ts';
import type { Expression, Operation, Step } from './tree.ts';
import { LOGIC, NONE, SMALL, TEXT, union, UNSET, type Known, type Type } from './types.ts';

function typeOfConstant(value: unknown): Type {
  if (typeof value === 'number') return SMALL;
  if (typeof value === 'boolean') return LOGIC;
  return value === null ? NONE : value === undefined ? UNSET : TEXT;
}

export function constant(value: number | boolean | string | null | undefined): Expression {
  return { kind: 'constant', type: typeOfConstant(value), callees: undefined, value };
}

export function operation(
  known: Known | Type,
  name: Operation,
  operands: Expression[],
  site?: Site,
): Expression {
  const isType = typeof known === 'number';
  const [type, callees] = isType ? [known, undefined] : [known.type, known.callees];
  return { kind: 'operation', type, callees, name, operands, site };
}

export function after(steps: Step[], value: Expression): Expression {
  return { kind: 'after', type: value.type, callees: value.callees, steps, value };
}

export function choice(
  test: Expression,
  consequent: Expression,
  alternative: Expression,
): Expression {
  const { type, callees } = union(consequent, alternative);
  return { kind: 'if', type, callees, test, consequent, alternative };
}

/** A value that is evaluated now, for use later. */
export interface Held {
  readonly bind: Step;
  /** `known` is what has been found out about it since. */
  use(known?: Known): Expression;
}

export function hold(value: Expression, name: string): Held {
  const temporary = { name };
  return {
    bind: { kind: 'bind', temporary, value },
    use: ({ type, callees } = value) => ({ kind: 'temporary', type, callees, temporary }),
  };
}
