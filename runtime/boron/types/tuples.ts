/** `coord!`, two to six 16-bit integers, and `vec3!`, three floats. */
import { fround } from '#builtins';
import type { Comparison } from '../../core/datatype.ts';
import { scriptError, typeError } from '../errors.ts';
import { BLOCK, CHAR, COORD, INT, LOGIC, NONE, VEC3, VECTOR, WORD } from '../kinds.ts';
import { orderOf } from '../order.ts';
import { Double, integerOf, intOf, kindOf, realOf } from '../scalars.ts';
import { typeOf, type Type, type Value } from '../values.ts';
import { isTrue } from './constants.ts';
import { calculate, lowBits } from './integers.ts';
import { printedFloat } from './real-digits.ts';
import { elementsOf, type Series } from './series.ts';
import { valueOfWord, type Word } from './words.ts';

export class Tuple {
  constructor(
    readonly type: Type<Tuple>,
    readonly parts: readonly number[],
  ) {}
}

export const LONGEST_COORD = 6;

export function coordOf(numbers: readonly number[]): Tuple {
  const parts = [(numbers[0] << 16) >> 16, (numbers[1] << 16) >> 16];
  for (let at = 2; at < numbers.length && at < LONGEST_COORD; at++) {
    parts.push((numbers[at] << 16) >> 16);
  }
  return new Tuple(coordType, parts);
}

function vec3(x: number, y: number, z: number): Tuple {
  return new Tuple(vec3Type, [fround(x), fround(y), fround(z)]);
}

export function vec3Of(numbers: readonly number[]): Tuple {
  return vec3(numbers[0] ?? 0, numbers[1] ?? 0, numbers[2] ?? 0);
}

/** `index` counts from 0. */
export function partOf({ type, parts }: Tuple, index: number): Value {
  if (index < 0 || index >= parts.length) return null;
  return type.id === VEC3 ? new Double(parts[index]) : parts[index];
}

export function withPart({ type, parts }: Tuple, index: number, value: Value): Tuple {
  if (index < 0 || index >= parts.length) scriptError(`poke ${type.name} index out of range`);
  const changed = parts.slice();
  if (type.id === COORD) {
    changed[index] = lowBits(integerOf(value) ?? typeError('poke coord! expected char!/int!'));
    return coordOf(changed);
  }
  changed[index] = realOf(value) ?? typeError('poke vec3! expected int!/double!');
  return vec3Of(changed);
}

function selectPart(tuple: Tuple, selector: Value): Value {
  const position = intOf(selector);
  if (position === undefined) scriptError(tuple.type.name.slice(0, -1) + ' select expected int!');
  return partOf(tuple, Number(position) - 1);
}

/** The numbers in a block, or in the words of it. */
function numbersIn(series: Series, takesTuples: boolean): number[] {
  let numbers: number[] = [];
  for (const item of elementsOf(series)) {
    const value = kindOf(item) === WORD ? valueOfWord(item as Word) : item;
    if (value instanceof Tuple && takesTuples) numbers = numbers.concat(value.parts);
    else if (kindOf(value) !== CHAR && realOf(value) !== undefined) numbers.push(realOf(value)!);
  }
  return numbers;
}

function compareTuples(a: Value, b: Value, test: Comparison): number {
  if (typeOf(a) !== typeOf(b)) return NaN;
  const [x, y] = [(a as Tuple).parts, (b as Tuple).parts];
  for (let at = 0; at < x.length && at < y.length; at++) {
    if (x[at] !== y[at]) return orderOf(x[at], y[at]) || NaN;
  }
  return x.length === y.length || test === 'order' ? 0 : NaN;
}

export const coordType: Type<Tuple> = {
  name: 'coord!',
  id: COORD,
  make(from) {
    if (from instanceof Tuple) return coordOf(from.parts);
    if (kindOf(from) !== BLOCK) typeError('make coord! expected block!/coord!/vec3!');
    return coordOf(numbersIn(from as Series, true));
  },
  compare: compareTuples,
  operate(operator, a, b) {
    if (!(a instanceof Tuple) || !(b instanceof Tuple || kindOf(b) === INT)) {
      typeError('coord! operator exepected coord!');
    }
    const others = b instanceof Tuple ? b.parts : a.parts.map(() => lowBits(intOf(b)!));
    const parts = (others.length > a.parts.length ? others : a.parts).slice();
    for (let at = Math.min(others.length, a.parts.length); at-- > 0;) {
      if (others[at] === 0 && (operator === 'div' || operator === 'mod')) {
        scriptError('coord! divide by zero');
      }
      parts[at] = lowBits(calculate(operator, a.parts[at], others[at]));
    }
    return coordOf(parts);
  },
  select: selectPart,
  toData: ({ parts }) => parts.join(),
};

function spread(value: Value): Tuple | undefined {
  if (value instanceof Tuple) return value.type.id === VEC3 ? value : vec3Of(value.parts);
  const real = kindOf(value) === CHAR ? undefined : realOf(value);
  return real === undefined ? undefined : vec3(real, real, real);
}

export const vec3Type: Type<Tuple> = {
  name: 'vec3!',
  id: VEC3,
  make(from) {
    const kind = kindOf(from);
    if (kind === BLOCK || kind === VECTOR) return vec3Of(numbersIn(from as Series, false));
    return (
      spread(kind === NONE || kind === LOGIC ? +isTrue(from) : from) ??
      typeError('make vec3! expected none!/logic!/int!/double!/block!')
    );
  },
  compare: compareTuples,
  operate(operator, a, b) {
    const x = spread(a)?.parts;
    const y = spread(b)?.parts;
    if (!x || !y) typeError('vec3! operator exepected int!/double!/coord!/vec3!');
    if (operator === 'add') return vec3(x[0] + y[0], x[1] + y[1], x[2] + y[2]);
    if (operator === 'sub') return vec3(x[0] - y[0], x[1] - y[1], x[2] - y[2]);
    if (operator === 'mul') return vec3(x[0] * y[0], x[1] * y[1], x[2] * y[2]);
    return operator === 'div' ? vec3(x[0] / y[0], x[1] / y[1], x[2] / y[2]) : undefined;
  },
  select: selectPart,
  toData: ({ parts }) => parts.map(printedFloat).join(),
};
