/**
 * Operators on complex numbers, as arithmetic on their parts. In `z * z + c` only the last result becomes an object, and
 * in a fused loop none does. Each gives exactly what the runtime's `library/complex.ts` would.
 */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Statement } from '../../ir/nodes.ts';
import { isAtomic } from '../../ir/traversal.ts';
import type { ScalarOperation } from '../ir/operations.ts';
import * as types from '../types/type.ts';
import { cast, truthValue, type Item, type Parts } from './items.ts';

/** Templates for the two parts of a result. `$0` and `$1` are the parts of the left operand, and `$2` and `$3` of the right. */
type Pair = [real: string, imaginary: string];

const BINARY: Record<string, Pair> = {
  '+': ['$0 + $2', '$1 + $3'],
  '-': ['$0 - $2', '$1 - $3'],
  '*': ['$0 * $2 - $1 * $3', '$1 * $2 + $0 * $3'],
};

/** A real factor is not made complex first, since zero times infinity is not zero. */
const WITH_REAL_LEFT: Record<string, Pair> = { '*': ['$2 * $0', '$3 * $0'] };
const WITH_REAL_RIGHT: Record<string, Pair> = {
  '*': ['$0 * $2', '$1 * $2'],
  '/': ['$0 / $2', '$1 / $2'],
};

const UNARY: Record<string, Pair> = {
  NEGATE: ['-$0', '-$1'],
  MUL2: ['$0 * 2', '$1 * 2'],
  CONJUGATE: ['$0', '-$1'],
};

const TO_REAL: Record<string, string> = {
  REAL_PART: '$0',
  IMAGINARY_PART: '$1',
  ABS: 'hypotenuse($0, $1)',
  SQR: '$0 * $0 + $1 * $1',
};

function held(before: Statement[], name: string, value: Expression): Expression {
  if (isAtomic(value)) return value;
  const variable = new Variable(name);
  before.push(build.bind(variable, value));
  return build.reference(variable);
}

/** `before` becomes part of the item. */
export function complexItem(before: Statement[], real: Expression, imaginary: Expression): Item {
  const parts = {
    before,
    real: held(before, 'real', real),
    imaginary: held(before, 'imaginary', imaginary),
  };
  const made = build.pureJavascript('new Complex($0, $1)', [parts.real, parts.imaginary]);
  return { type: types.COMPLEX, code: build.block(before, made), parts };
}

/** For a number of any kind. */
export function partsOf(item: Item): Parts {
  if (item.parts) return item.parts;
  const before: Statement[] = [];
  if (item.type !== types.COMPLEX) {
    const real = held(before, 'real', cast(item, types.DOUBLE).code);
    return { before, real, imaginary: build.constant(0) };
  }
  const number = held(before, 'number', item.code);
  const part = (name: string): Expression => build.pureJavascript(`$0.${name}`, [number]);
  return complexItem(before, part('real'), part('imaginary')).parts!;
}

function templatesOf(operator: string, [left, right]: Item[]): Pair | undefined {
  const withReal =
    left.type !== types.COMPLEX
      ? WITH_REAL_LEFT
      : right.type !== types.COMPLEX
        ? WITH_REAL_RIGHT
        : {};
  return withReal[operator] ?? BINARY[operator];
}

/** At least one operand is complex. */
export function selectComplex(scalar: ScalarOperation, operands: Item[]): Item {
  const all = operands.map(partsOf);
  const before = all.flatMap((parts) => parts.before);
  const values = all.flatMap(({ real, imaginary }) => [real, imaginary]);
  const applied = (template: string): Expression => build.pureJavascript(template, [...values]);
  const whole = (template: string): Expression => build.block(before, applied(template));
  const paired = ([real, imaginary]: Pair): Item =>
    complexItem(before, applied(real), applied(imaginary));

  if (scalar.kind === 'binary') {
    const { operator } = scalar;
    if (operator === '==') return truthValue(whole('$0 === $2 && $1 === $3'));
    if (operator === '!=') return truthValue(whole('$0 !== $2 || $1 !== $3'));
    const pair = templatesOf(operator, operands);
    const call = `COMPLEX_OPERATORS['${operator}'](new Complex($0, $1), new Complex($2, $3))`;
    return pair ? paired(pair) : { type: types.COMPLEX, code: whole(call) };
  }
  const { runtime } = (scalar as Extract<ScalarOperation, { kind: 'unary' }>).form;
  if (runtime in TO_REAL) return { type: types.DOUBLE, code: whole(TO_REAL[runtime]) };
  if (runtime in UNARY) return paired(UNARY[runtime]);
  if (runtime === 'EXP') {
    values.push(held(before, 'size', applied('exp($0)')));
    return paired(['Math.cos($1) * $2', 'Math.sin($1) * $2']);
  }
  const call = `COMPLEX_FUNCTIONS.${runtime.toLowerCase()}(new Complex($0, $1))`;
  return { type: types.COMPLEX, code: whole(call) };
}
