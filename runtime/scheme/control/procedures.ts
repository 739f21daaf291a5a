/** Argument lists, `apply`, and multiple values. */
import type { Cell, Layout } from '../../core/cell.ts';
import { fail, notList, notProcedure } from './errors.ts';
import { listLength, listToArray } from '../data/lists.ts';
import { listOf, NIL, type Outcome, type Procedure, type Value, type Pair } from '../values.ts';

/** `apply` passes at least this many arguments on the stack, and any others in an `Overflow`. */
const STACK_ARGUMENTS = 64;

/** The last JavaScript argument of a call that has too many Scheme arguments for the stack. */
class Overflow {
  constructor(readonly items: Value[]) {}
}

/** The rest parameter of a procedure, from its JavaScript arguments. */
export function restList(operands: IArguments, from: number): Value {
  let list: Value = NIL;
  let index = operands.length - 1;
  if (index > STACK_ARGUMENTS && operands[index] instanceof Overflow) {
    list = listOf(operands[index--].items);
  }
  for (; index >= from; index--) list = { car: operands[index], cdr: list };
  return list;
}

/** All the Scheme arguments of a procedure that is written in TypeScript. */
export function operandArray(operands: IArguments): Value[] {
  return listToArray('apply', restList(operands, 1));
}

/** What a procedure's `length`, which counts the fuel and each named parameter, cannot say. */
export interface Arity {
  /** It takes any number of arguments past the named ones. */
  variadic?: boolean;
  /** The counts below that of the named ones that it takes too. */
  fewer?: number[];
  /** It takes what this procedure does. */
  standsFor?: Procedure;
}

export function optional(procedure: Procedure & Arity, ...fewer: number[]): Procedure & Arity {
  procedure.fewer = fewer;
  return procedure;
}

export function variadic(procedure: Procedure & Arity, ...fewer: number[]): Procedure & Arity {
  procedure.variadic = true;
  return fewer.length > 0 ? optional(procedure, ...fewer) : procedure;
}

export function mostOperands(procedure: Procedure): number {
  return 'variadic' in procedure ? Infinity : procedure.length - 1;
}

/** `expected` is a phrase such as "2 arguments". */
export function wrongCount(who: string, expected: string, count: number): never {
  const got = count > STACK_ARGUMENTS ? `more than ${STACK_ARGUMENTS}` : count;
  return fail(`${who}: expected ${expected}, got ${got}`);
}

export function applyToArray(fuel: number, procedure: Value, operands: Value[]): Outcome {
  if (typeof procedure !== 'function') notProcedure(procedure);
  if (operands.length > STACK_ARGUMENTS) {
    // The function's length counts the fuel, so no named parameter receives the overflow.
    const named = Math.max(STACK_ARGUMENTS, procedure.length);
    if (operands.length > named) {
      operands = operands.slice(0, named).concat([new Overflow(operands.slice(named))]);
    }
  }
  return (procedure as Procedure)(fuel - 2 * operands.length - 16, ...operands);
}

export function applyToList(fuel: number, procedure: Procedure, list: Value): Outcome {
  if (typeof procedure !== 'function') notProcedure(procedure);
  const count = listLength(list);
  if (count < 0) notList('apply', list);
  const first = list as Pair;
  const second = first.cdr as Pair;
  fuel -= 16;
  if (count === 0) return procedure(fuel);
  if (count === 1) return procedure(fuel, first.car);
  if (count === 2) return procedure(fuel, first.car, second.car);
  return applyToArray(fuel, procedure, listToArray('apply', list));
}

/** Zero values, or more than one. */
export class Values implements Cell {
  constructor(readonly items: Value[]) {}

  print(): Layout {
    return { open: '', items: this.items, close: '' };
  }
}

/** Two or three values in one object, as compiled code makes them. */
export class FewValues implements Cell {
  constructor(
    readonly first: Value,
    readonly second: Value,
    readonly third?: Value,
  ) {}

  print(): Layout {
    return { open: '', items: itemsOfValues(this), close: '' };
  }
}

/** The values of an expression, however many it has. */
export function itemsOfValues(produced: Value): Value[] {
  if (produced instanceof Values) return produced.items;
  if (!(produced instanceof FewValues)) return [produced];
  const { first, second, third } = produced;
  return third === undefined ? [first, second] : [first, second, third];
}

export function values(items: Value[]): Value {
  return items.length === 1 ? items[0] : new Values(items);
}

export function applyToValues(fuel: number, consumer: Procedure, produced: Value): Outcome {
  return applyToArray(fuel, consumer, itemsOfValues(produced));
}

/** The values as an array, which must have `count` items, or more if `rest` allows it. */
export function receiveValues(produced: Value, count: number, rest: boolean): Value[] {
  const items = itemsOfValues(produced);
  if (rest ? items.length < count : items.length !== count) {
    const expected = `${rest ? 'at least ' : ''}${count} value${count === 1 ? '' : 's'}`;
    fail(`expected ${expected}, got ${items.length}`);
  }
  return items;
}

export function receiveFew(produced: Value, count: number): FewValues {
  const [first, second, third] = receiveValues(produced, count, false);
  return new FewValues(first, second, third);
}
