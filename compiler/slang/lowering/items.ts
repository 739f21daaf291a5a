/** A value that compiled code has computed, or is about to, and conversions between its forms. */
import { conditional, constant, javascript, pureJavascript, reference } from '../../ir/builders.ts';
import {
  UNKNOWN,
  type Expression,
  type Statement,
  type Type,
  type Variable,
} from '../../ir/nodes.ts';
import * as types from '../types.ts';
import type { Fused } from './fusion.ts';

/** The other forms are alternatives to `code`: whoever takes the item uses just one. */
export interface Item {
  readonly type: Type;
  /** A raw number, or a `Value`, as the type says. */
  readonly code: Expression;
  /** A JavaScript boolean: whether `if` would take it as true. */
  readonly test?: Expression;
  /** A `Range`, for use as an index. */
  readonly index?: Expression;
  /** The first, last and step of a range of integers. */
  readonly range?: Item[];
  /** An array that shares its elements with another, for one who only reads it. */
  readonly view?: Expression;
  /** An array expression whose loop has not been made yet. */
  readonly fused?: Fused;
  /** If it is an array, an operator has just made it, and nothing else refers to it. */
  readonly isSpare?: boolean;
  /** It is an array, and nothing else refers to it. */
  readonly isNew?: boolean;
  /** The runtime's name for the data type that it is. */
  readonly dataType?: string;
  readonly isReference?: boolean;
}

export const NOTHING = constant(undefined);

export const literal = (type: Type, value: unknown): Item => ({ type, code: constant(value) });
export const itemOf = (type: Type, variable: Variable): Item => ({
  type,
  code: reference(variable),
});

/** A number or a string that is known at compile time. */
export function constantOf({ code }: Item): number | string | undefined {
  return code.kind === 'constant' ? ((code.value ?? undefined) as number | string) : undefined;
}

/** A `Char_Type`, or `type`, that is 0 or 1. */
export function truthValue(test: Expression, type = types.CHAR): Item {
  if (test.kind === 'constant') return literal(type, Number(test.value));
  return { type, test, code: pureJavascript('+$0', [test]) };
}

export const runtimeName = (name: string): Expression => pureJavascript(name);

function boxedCode(code: Expression, type: Type): Expression {
  if (!types.isRaw(type) || type === types.INT) return code;
  if (type !== types.DOUBLE) {
    return pureJavascript(`new Scalar(${types.RUNTIME_TYPES.get(type)}, $0)`, [code]);
  }
  const isBare = code.kind === 'constant' && code.value !== ((code.value as number) | 0);
  return isBare ? code : pureJavascript('boxDouble($0)', [code]);
}

/** As a `Value`. */
export function boxed(item: Item): Expression {
  if (item.test && item.type === types.CHAR) return pureJavascript('boxBoolean($0)', [item.test]);
  return boxedCode(item.code, item.type);
}

/** The item that a `Value` of a known type makes. */
export function fromValue(type: Type, value: Expression): Item {
  const isBoxed = types.isRaw(type) && type !== types.INT;
  return { type, code: isBoxed ? pureJavascript('unbox($0)', [value]) : value };
}

/** In the form that a variable of a wider type holds. */
export function widened(item: Item, type: Type): Expression {
  return types.isRaw(type & ~types.UNSET) ? item.code : boxed(item);
}

/** Whether a variable's contents must change when more types may be in it. */
export function changesForm(from: Type, to: Type): boolean {
  const kind = from & ~types.UNSET;
  return types.isRaw(kind) && kind !== types.INT && !types.isRaw(to & ~types.UNSET);
}

/** What a variable's contents must become when more types may be in it, if they must change. */
export function widenedContents(variable: Variable, from: Type, to: Type): Expression | undefined {
  if (!changesForm(from, to)) return undefined;
  const kind = from & ~types.UNSET;
  const value = boxedCode(reference(variable), kind);
  if (from === kind) return value;
  return conditional(pureJavascript('$0 === undefined', [reference(variable)]), NOTHING, value);
}

/** Brings an integer of up to 53 bits into a type's range. */
export const WRAPPINGS: Readonly<Record<Type, string>> = {
  [types.CHAR]: '$0 << 24 >> 24',
  [types.UCHAR]: '$0 & 255',
  [types.SHORT]: '$0 << 16 >> 16',
  [types.USHORT]: '$0 & 65535',
  [types.INT]: '$0 | 0',
  [types.UINT]: '$0 >>> 0',
  [types.LONG]: 'wrapLong($0)',
  [types.ULONG]: 'wrapUnsignedLong($0)',
};

const SIGNED = types.CHAR | types.SHORT | types.INT | types.LONG;

/** Whether every value of one numeric kind is also one of the other. */
function fits(from: Type, to: Type): boolean {
  if (to & types.FLOATING) return to === types.DOUBLE ? !(from & types.LONGS) : from < types.INT;
  const isWider = to & SIGNED ? to > 2 * from : to > from && !(from & SIGNED);
  return isWider || (to === types.LONG && from < to) || (to === types.INT && from < to);
}

/** C's cast, of a raw number. */
export function cast(item: Item, type: Type): Item {
  const from = item.type;
  if (from === type) return item;
  const value = constantOf(item);
  const isSmall = typeof value === 'number' && value >= 0 && value < 128 && value % 1 === 0;
  if (isSmall || fits(from, type)) return { type, code: item.code };
  const through = (template: string, code = item.code): Item => ({
    type,
    code: pureJavascript(template, [code]),
  });
  if (type === types.DOUBLE) return through('Number($0)');
  if (type === types.FLOAT) {
    return through(from & types.LONGS ? 'fround(Number($0))' : 'fround($0)');
  }
  if (from & types.FLOATING) {
    if (type > types.INT) return through(`castRaw($0, DOUBLE, ${types.RUNTIME_TYPES.get(type)})`);
    return cast({ ...through('truncateToInt($0)'), type: types.INT }, type);
  }
  if (from & types.LONGS && !(type & types.LONGS)) {
    return cast({ ...through('toInt32($0)'), type: types.INT }, type);
  }
  return through(WRAPPINGS[type]);
}

/** A block whose list of statements may still grow. */
export function sequence(statements: Statement[], result: Expression = NOTHING): Expression {
  return { kind: 'block', type: UNKNOWN, statements, result };
}

export const pushing = (item: Item): Statement => javascript('push($0)', [boxed(item)]);
