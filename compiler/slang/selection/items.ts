/** The JavaScript for a value, and conversions between its forms. */
import { conditional, constant, pureJavascript, reference } from '../../ir/builders.ts';
import type { Expression, Statement, Variable } from '../../ir/nodes.ts';
import * as types from '../types/type.ts';
import type { Type } from '../types/type.ts';

/** Once `before` has run, the parts may be used any number of times. */
export interface Parts {
  readonly before: Statement[];
  readonly real: Expression;
  readonly imaginary: Expression;
}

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
  readonly range?: Expression[];
  /** It is a range of integers whose step is 1. */
  readonly isRun?: boolean;
  /** The two parts of a complex number, with no object for them. */
  readonly parts?: Parts;
  /** It is the runtime's `Line` or `Spread`, not an array. A `run` is a line of neighbours. */
  readonly view?: 'run' | 'line' | 'spread';
  /** If it is an array, an operator has just made it, and may use it again for its own result. */
  readonly isSpare?: boolean;
  /** It is an array, and nothing else refers to it. */
  readonly isNew?: boolean;
  /** It is one of the runtime's data types. */
  readonly isDataType?: boolean;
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
  const code =
    test.kind === 'constant' ? constant(Number(test.value)) : pureJavascript('+$0', [test]);
  return { type, test, code };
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
  return types.rawFormOf(type) ? item.code : boxed(item);
}

/** What a variable of type `from` holds, as a `Value`, or undefined if it is not set. */
export function boxedContents(variable: Variable, from: Type): Expression {
  if (!types.changesForm(from, types.ANY)) return reference(variable);
  const value = boxedCode(reference(variable), types.rawFormOf(from)!);
  if (!types.mayBe(from, types.UNSET)) return value;
  return conditional(pureJavascript('$0 === undefined', [reference(variable)]), NOTHING, value);
}

/** Brings an integer of up to 53 bits into a type's range. */
export const WRAPPINGS: ReadonlyMap<Type, string> = new Map([
  [types.CHAR, '$0 << 24 >> 24'],
  [types.UCHAR, '$0 & 255'],
  [types.SHORT, '$0 << 16 >> 16'],
  [types.USHORT, '$0 & 65535'],
  [types.INT, '$0 | 0'],
  [types.UINT, '$0 >>> 0'],
  [types.LONG, 'wrapLong($0)'],
  [types.ULONG, 'wrapUnsignedLong($0)'],
]);

/** Whether every value of one numeric kind is also one of the other. Each signed kind is followed by its unsigned one. */
function fits(from: Type, to: Type): boolean {
  if (to === types.DOUBLE) return !types.mayBe(from, types.LONGS);
  if (to === types.FLOAT) return types.mayBe(from, types.SMALL_INTEGERS);
  return (
    to.kinds > from.kinds && (types.mayBe(to, types.SIGNED) || !types.mayBe(from, types.SIGNED))
  );
}

/** C's cast, of a raw number. */
export function cast(item: Item, type: Type): Item {
  const from = item.type;
  if (from === type) return item;
  const value = constantOf(item);
  const isSmall = typeof value === 'number' && value >= 0 && value < 128 && value % 1 === 0;
  if (isSmall || fits(from, type)) return { type, code: item.code };
  const through = (template: string, result = type): Item => ({
    type: result,
    code: pureJavascript(template, [item.code]),
  });
  const isLong = types.mayBe(from, types.LONGS);
  if (type === types.DOUBLE) return through('Number($0)');
  if (type === types.FLOAT) return through(isLong ? 'fround(Number($0))' : 'fround($0)');
  if (types.mayBe(from, types.FLOATING)) {
    if (type.kinds > types.INT.kinds) {
      return through(`castRaw($0, DOUBLE, ${types.RUNTIME_TYPES.get(type)})`);
    }
    return cast(through('truncateToInt($0)', types.INT), type);
  }
  if (isLong && !types.mayBe(type, types.LONGS)) {
    return cast(through('toInt32($0)', types.INT), type);
  }
  return through(WRAPPINGS.get(type)!);
}
