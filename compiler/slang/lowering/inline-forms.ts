/** Calls of intrinsics that the types of their arguments let the compiler do better. */
import * as build from '../../ir/builders.ts';
import type { Type } from '../../ir/nodes.ts';
import * as types from '../types.ts';
import type { Context } from './context.ts';
import { stringOf, textOf } from './expressions.ts';
import { elementKind, fuse } from './fusion.ts';
import { boxed, cast, constantOf, type Item } from './items.ts';
import { fusedReduction } from './reductions.ts';

/** A cast of an array to its own type gives that very array, which a fused loop would copy. */
function castTo(context: Context, item: Item, type: Type): Item | undefined {
  const kind = elementKind(item);
  if (!kind || !types.isRaw(type)) return undefined;
  if (kind === type) return item;
  if (types.isRaw(item.type)) return cast(item, type);
  return fuse(context, `cast ${type}`, [item], (element) => cast(element, type));
}

/** `_min` and `_max` pass over a NaN. */
function extreme(context: Context, better: string, operands: Item[]): Item | undefined {
  const [a, b] = operands.map(elementKind);
  if (operands.length !== 2 || !a || !b) return undefined;
  const type = a === types.FLOAT && b === a ? a : types.DOUBLE;
  const template = `$1 ${better} $0 || $0 !== $0 ? $1 : $0`;
  const combine = (...pair: Item[]): Item => ({
    type,
    code: build.pureJavascript(
      template,
      pair.map((item) => cast(item, type).code),
    ),
  });
  // Two arrays need only have the same length, where a fused loop wants the same shape.
  const arrays = operands.filter((item) => !types.isRaw(item.type)).length;
  return arrays === 0
    ? combine(...operands)
    : arrays === 1
      ? fuse(context, better, operands, combine)
      : undefined;
}

function lengthOf(context: Context, item: Item): Item | undefined {
  const { type, code } = item;
  context.ownership.noteLoan(item);
  const template = types.isWithin(type, types.ARRAYS)
    ? '$0.length'
    : type === types.LIST
      ? '$0.items.length'
      : undefined;
  return template ? { type: types.INT, code: context.js(template, code) } : undefined;
}

function singleForm(context: Context, name: string, operands: Item[]): Item | undefined {
  const [first, second] = operands;
  switch (name) {
    case 'int':
      return castTo(context, first, types.INT);
    case 'double':
      return castTo(context, first, types.DOUBLE);
    case 'typecast':
      return second.dataType ? castTo(context, first, types.kindNamed(second.dataType)) : undefined;
    case '_min':
    case '_max':
      return extreme(context, name === '_min' ? '<=' : '>=', operands);
    case 'strreplace':
      if (operands.length !== 3) return undefined;
      return {
        type: types.STRING,
        code: context.js(
          'replaceEvery(...$all)',
          ...operands.map((item) => stringOf(context, item)),
        ),
      };
    case 'length':
      return lengthOf(context, first);
    case 'string':
      return types.isWithin(first.type, types.NUMBERS | types.STRING)
        ? { type: types.STRING, code: textOf(context, first) }
        : undefined;
    default:
      return operands.length === 1 ? fusedReduction(context, name, first) : undefined;
  }
}

/** The results of a call, if it has a form of its own. */
export function inlineForm(context: Context, name: string, operands: Item[]): Item[] | undefined {
  const count = name === '_pop_n' || name === '__pop_list' ? constantOf(operands[0]) : undefined;
  if (
    typeof count === 'number' &&
    count >= 0 &&
    count <= context.items.length &&
    operands[0].type === types.INT
  ) {
    const popped = context.holdMany(count);
    if (name === '_pop_n') return [];
    return [{ type: types.LIST, code: context.js('new List([...$all])', ...popped.map(boxed)) }];
  }
  const item = singleForm(context, name, operands);
  return item && [item];
}

const NUMERIC_ARRAYS = types.arrayOf(types.NUMBERS);

/** A narrower type than the declaration's, for a call that is sure to give one value, as a `Value`. */
export function refinedResult(name: string, operands: Item[]): Type | undefined {
  const first = operands[0]?.type;
  const isAlone = operands.length === 1;
  const all = operands.reduce((type, item) => type | item.type, 0);
  switch (name) {
    case 'int':
    case 'double': {
      const kind = name === 'int' ? types.INT : types.DOUBLE;
      return (first & ~types.ARRAYS ? kind : 0) | (first & types.ARRAYS ? types.arrayOf(kind) : 0);
    }
    case 'sum':
    case 'sumsq':
    case 'prod':
      return isAlone &&
        types.isWithin(first, NUMERIC_ARRAYS & ~types.arrayOf(types.FLOAT | types.SMALL_INTEGERS))
        ? types.DOUBLE
        : undefined;
    case 'min':
    case 'max':
      return isAlone && types.isWithin(first, NUMERIC_ARRAYS) ? types.elementOf(first) : undefined;
    case 'any':
    case 'all':
      return isAlone ? types.CHAR : undefined;
    case 'cumsum':
      return types.isWithin(first, types.arrayOf(types.INT | types.DOUBLE))
        ? types.arrayOf(types.DOUBLE)
        : undefined;
    case '_reshape':
    case 'transpose':
    case 'reverse':
      return types.isWithin(first, types.ARRAYS) ? first : undefined;
    case 'hypot':
    case 'atan2':
      return operands.length === 2 && types.isWithin(all, types.INT | types.DOUBLE)
        ? types.DOUBLE
        : undefined;
    case 'array_map': {
      const { dataType } = operands[0];
      const hasOneResult = dataType && dataType !== 'VOID' && operands[1]?.isReference;
      return hasOneResult ? types.arrayOf(types.kindNamed(dataType)) : undefined;
    }
  }
}
