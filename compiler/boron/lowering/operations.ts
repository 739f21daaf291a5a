/** Boron's abstract operations. Selection gives each its JavaScript. */
import * as build from '../../ir/builders.ts';
import { UNKNOWN, type Expression, type Origin, type Primitive } from '../../ir/nodes.ts';

/** A `timeless` operation gives the same at any time. One that `reads` has no effect and cannot fail. */
const EFFECTS = {
  array: 'timeless',
  runningScript: 'timeless',

  // Representations.
  box: 'reads',
  unbox: 'reads',
  isBoxedDouble: 'reads',
  isUnset: 'reads',
  isSet: 'reads',
  isNone: 'reads',
  isPlainNone: 'reads',
  isNotNone: 'reads',
  isFalse: 'reads',

  // Numbers that are bare, and strings of the engine's.
  add: 'reads',
  sub: 'reads',
  mul: 'reads',
  /** Selection leaves a divisor that may be zero to the runtime. */
  div: 'acts',
  mod: 'acts',
  negate: 'reads',
  negateSmall: 'reads',
  abs: 'reads',
  sqrt: 'reads',
  cos: 'reads',
  sin: 'reads',
  minimum: 'reads',
  maximum: 'reads',
  isZero: 'reads',
  same: 'reads',
  differs: 'reads',
  less: 'reads',
  greater: 'reads',
  atMost: 'reads',
  atLeast: 'reads',
  /** Doubles are equal when close, and have no order when one is NaN. */
  close: 'reads',
  notClose: 'reads',
  notGreater: 'reads',
  notLess: 'reads',
  concatenate: 'reads',

  // Words, contexts and functions.
  slotValue: 'reads',
  setSlot: 'acts',
  boundValue: 'reads',
  slotAt: 'reads',
  fieldAt: 'reads',
  setFieldAt: 'acts',
  newField: 'acts',
  ownBody: 'reads',
  invoke: 'acts',
  newCursor: 'acts',
  isTrusted: 'reads',
  ownSlots: 'reads',
  ownLiterals: 'reads',

  // Signals.
  isPending: 'reads',
  setPending: 'acts',
  signalValue: 'reads',
  isBreakSignal: 'reads',

  // Built-in words. The operand of `datatype` is its number.
  datatype: 'acts',
  typeValue: 'acts',
  testFor: 'acts',
  converterTo: 'acts',

  // Series and loops.
  newList: 'acts',
  push: 'acts',
  items: 'reads',
  item: 'reads',
  blockElement: 'reads',
  position: 'reads',
  hasElement: 'reads',
  rangeStart: 'reads',
  rangeStep: 'reads',

  // Rules for `parse`.
  inputStart: 'reads',
  inputEnd: 'reads',
  hasFailed: 'reads',
  hasStalled: 'reads',
  isShortRun: 'reads',
  limitOfRun: 'reads',
  lesser: 'reads',
  hasBit: 'reads',
  foundAt: 'reads',
  foundPast: 'reads',
} as const;

export type OperationName = keyof typeof EFFECTS;

const resultType = (): number => UNKNOWN;

const PRIMITIVES = /* @__PURE__ */ Object.fromEntries(
  /* @__PURE__ */ Object.entries(EFFECTS).map(([name, effect]) => [
    name,
    { name, removable: effect !== 'acts', timeless: effect === 'timeless', resultType },
  ]),
) as Record<string, Primitive>;

export function op(name: OperationName, operands: Expression[], origin?: Origin): Expression {
  return build.operation(PRIMITIVES[name], operands, origin);
}

/** A call of one of the runtime's exports. */
export function runtime(name: string, operands: Expression[], origin?: Origin): Expression {
  return build.call(build.reference(build.imported(name)), operands, origin);
}

export const datatype = (kind: number): Expression => op('datatype', [build.constant(kind)]);

export const numbers = (all: readonly number[]): Expression[] =>
  all.map((each) => build.constant(each));

/** Arithmetic on values that are probably doubles. It gives a boxed value. */
export interface Speculation extends Primitive {
  readonly name: 'speculate';
  readonly operator: 'add' | 'sub' | 'mul' | 'div' | 'mod';
  /** The runtime's function for any values. */
  readonly general: string;
  /** How each operand comes, and what to call it. */
  readonly operands: readonly { form: 'double' | 'small' | 'boxed'; name: string }[];
}

export function speculation(
  parts: Pick<Speculation, 'operator' | 'general' | 'operands'>,
): Speculation {
  return { name: 'speculate', removable: false, resultType, ...parts };
}
