/**
 * An expression is analysed as it is parsed, and its code is made later, when it is known what is
 * wanted of it: a statement's extent, and so whether it is the last, shows only once it has been read.
 */
import * as build from '../../ir/builders.ts';
import type { Expression, Origin, Statement, Type } from '../../ir/nodes.ts';
import { Label, Variable } from '../../ir/nodes.ts';
import { DOUBLE, isWithin, LOGIC, NONE, SMALL, union, type Known } from '../types.ts';
import type { Formula } from './speculation.ts';

/** `raw` is a double as a bare number, and is asked only of what is surely one. `test` is a boolean. */
export type Want = 'effect' | 'boxed' | 'raw' | 'test';

export interface Lowered extends Known {
  /** It is called at most once. `previous` is the statement before, if `takesPrevious` asked for it. */
  emit(want: Want, previous?: Expression): Expression;
  /** For a string that is made here and has no other use: its text, in place of `emit`. */
  emitText?(): Expression;
  /** Its type is not known, but has been a double where it was. */
  readonly isLikelyDouble?: boolean;
  /** For arithmetic that is likely to be on doubles: its parts, to be emitted in place of itself. */
  formula?(): Formula | undefined;
  /** In Boron, a loop that does not turn leaves the value of the statement before it. */
  takesPrevious?(want: Want): boolean;
}

/** The value with other code. To spread objects of so many shapes would take several times as long. */
export function withCode(
  value: Lowered,
  code: Omit<Lowered, keyof Known | 'isLikelyDouble'>,
): Lowered {
  const { type, callees, isLikelyDouble } = value;
  const { emit, emitText, formula, takesPrevious } = code;
  return { type, callees, isLikelyDouble, emit, emitText, formula, takesPrevious };
}

export const nothing = (): Expression => build.constant(undefined);

/** A variable that no operand assigns to. */
export const steady = (name: string): Variable =>
  Object.assign(new Variable(name), { steady: true });

/** A call of one of the runtime's exports. */
export function runtime(name: string, operands: Expression[], origin?: Origin): Expression {
  return build.call(build.reference(build.imported(name)), operands, origin);
}

/** Code that reads something, with no effect and no way to fail. */
export function reading(code: string, operands: Expression[]): Expression {
  const { primitive } = build.pureJavascript(code);
  return build.operation({ ...primitive, timeless: false }, operands);
}

export function fromBoxed(code: Expression, type: Type, want: Want): Expression {
  if (want === 'raw') return reading('$0.value', [code]);
  if (want !== 'test' || isWithin(type, LOGIC)) return code;
  return type & LOGIC ? runtime('isTrue', [code]) : reading('$0 !== null', [code]);
}

export function fromRaw(code: Expression, want: Want): Expression {
  if (want === 'test') return build.block([code], build.constant(true));
  return want === 'boxed' ? reading('new Double($0)', [code]) : code;
}

export function boxedValue(known: Known | Type, code: () => Expression): Lowered {
  const { type, callees } = typeof known === 'number' ? { type: known, callees: undefined } : known;
  return { type, callees, emit: (want) => fromBoxed(code(), type, want) };
}

export function rawValue(code: () => Expression): Lowered {
  return { type: DOUBLE, emit: (want) => fromRaw(code(), want) };
}

export function constantValue(value: number | boolean | null): Lowered {
  const type = value === null ? NONE : typeof value === 'number' ? SMALL : LOGIC;
  return {
    type,
    emit: (want) => build.constant(want === 'test' ? value !== null && value !== false : value),
  };
}

/** A number as a JavaScript number. */
export function realOf(number: Lowered): Expression {
  if (number.type === DOUBLE) return number.emit('raw');
  return number.type === SMALL ? number.emit('boxed') : runtime('realOf', [number.emit('boxed')]);
}

/** Statements, then a value. */
export function after(statements: () => Statement[], value: Lowered): Lowered {
  return {
    type: value.type,
    callees: value.callees,
    emit: (want) => build.block(statements(), value.emit(want)),
  };
}

export function choice(test: Lowered, consequent: Lowered, alternative: Lowered): Lowered {
  return {
    ...union(consequent, alternative),
    emit: (want) =>
      build.conditional(test.emit('test'), consequent.emit(want), alternative.emit(want)),
  };
}

/** Code that `leave` jumps out of. */
export function leavable(label: Label, body: Expression): Expression {
  return build.labels([{ label, parameters: [], body: nothing() }], body);
}

export function unless(test: Expression, action: Expression): Expression {
  return build.conditional(reading('!$0', [test]), action, nothing());
}

export function forever(body: (again: Label) => Statement[]): Expression {
  const label = new Label('loop');
  const turn = build.block(body(label), build.jump(label, []));
  return build.labels([{ label, parameters: [], body: turn }], build.jump(label, []));
}
