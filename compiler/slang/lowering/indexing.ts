/** `x[…]`, and ranges. */
import * as build from '../../ir/builders.ts';
import type { Expression, Type } from '../../ir/nodes.ts';
import { isSettled } from '../../ir/traversal.ts';
import type { Expression as Syntax } from '../syntax.ts';
import * as types from '../types.ts';
import type { Context } from './context.ts';
import { arrayOfValues, integerOf, lowerAll, lowerExpression, stringOf } from './expressions.ts';
import { boxed, cast, fromValue, literal, NOTHING, type Item } from './items.ts';

/** The items between the brackets; or, if their number is not known, a JavaScript array of them. */
export type Indices = Item[] | Expression;

const isInteger = ({ type }: Item): boolean => types.isWithin(type, types.INTEGERS);
const isMultiple = ({ type }: Item): boolean => types.isWithin(type, types.ARRAYS);
const indexValue = (item: Item): Expression => item.index ?? boxed(item);

export function lowerRange(context: Context, node: Extract<Syntax, { kind: 'range' }>): Item {
  const written = [node.first, node.last, node.count ?? node.step];
  for (const part of written) if (part) lowerExpression(context, part);
  const taken = context.takeMany(written.filter(Boolean).length);
  const [first, last, step = literal(types.INT, 1)] = written.map((part) => part && taken.shift());
  context.span = node.span;
  const ends = [first, last].map((end) => (end ? boxed(end) : NOTHING));
  const all = [first, last, step].reduce((type, part) => type | (part?.type ?? 0), 0);
  if (node.count) {
    const type = types.arrayOf(all & types.FLOAT ? types.FLOATING : types.DOUBLE);
    return {
      type,
      code: context.js('spacedRange($0, $1, $2)', ...ends, integerOf(context, step)),
      isNew: true,
    };
  }
  if (types.isWithin(all, types.INTEGERS) || !first || !last) {
    const parts = [first, last, step].map((part) => (part ? integerOf(context, part) : NOTHING));
    const index = context.js('new Range($0, $1, $2)', ...parts);
    const range = first && last && parts.map((code) => ({ type: types.INT, code }));
    return {
      type: types.arrayOf(types.INT),
      code: context.js('arrayOfRange($0)', index),
      index,
      range,
      isNew: !!range,
    };
  }
  const isDouble = [first, last, step].some(({ type }) => type === types.DOUBLE);
  const type = types.arrayOf(isDouble ? types.DOUBLE : types.INT | (all & types.FLOATING));
  const operands = [...ends, boxed(step)];
  return {
    type,
    code: context.js('rangeArray($0, $1, $2)', ...operands),
    index: context.js('rangeIndex($0, $1, $2)', ...operands),
  };
}

/** Evaluates an index now. A range stays one, with no array. */
export function holdIndex(context: Context, item: Item): Item {
  if (!item.index) return context.hold(item, 'index');
  const index = context.bind(item.index, 'range');
  return { type: item.type, index, code: context.js('arrayOfIndex($0)', index) };
}

/** The indices are evaluated before what they index. */
export function lowerSubscript(
  context: Context,
  node: Extract<Syntax, { kind: 'index' }>,
): [Indices, Item] {
  const count = context.counting(() => lowerAll(context, node.indices));
  const list =
    typeof count === 'number' ? undefined : context.bind(arrayOfValues(context, count), 'indices');
  lowerExpression(context, node.target);
  const items = context.takeMany(list ? 1 : (count as number) + 1);
  const target = items.pop()!;
  context.span = node.span;
  return [list ?? items, target];
}

/** A template for the element of the array `$0` at the integers `$1`…. One test checks each index. */
function elementTemplate(count: number): string {
  if (count === 1) return '$0.data[$1 >>> 0 < $0.length ? $1 : checkIndex($1, $0.length)]';
  const offset = `offsetOf($0, [${Array.from({ length: count }, (_, at) => `$${at + 1}`)}])`;
  if (count > 2) return `$0.data[${offset}]`;
  return `$0.data[$1 >>> 0 < $0.rows && $2 >>> 0 < $0.columns ? $1 * $0.columns + $2 | 0 : ${offset}]`;
}

/** Applies a template in which the target is `$0`, though it is evaluated last. */
function onTarget(
  context: Context,
  template: string,
  target: Item,
  indices: Expression[],
): Expression {
  if (isSettled(target.code)) return context.js(template, target.code, ...indices);
  const last = indices.length;
  const renumbered = template.replace(/\$(\d+)/g, (_, at) => `$${at === '0' ? last : at - 1}`);
  return context.js(renumbered, ...indices, target.code);
}

const isTyped = (type: Type): boolean =>
  types.isSingle(type) && types.isWithin(type, types.ARRAYS & ~types.OTHER_ARRAY);

function selectKnown(context: Context, indices: Item[], target: Item): Item | undefined {
  const { type } = target;
  const apply = (template: string, codes: Expression[]): Expression =>
    onTarget(context, template, target, codes);
  const integers = (): Expression[] => indices.map((index) => integerOf(context, index));
  const [only] = indices;
  if (target.dataType === 'ASSOC') {
    return { type: types.ASSOC, code: context.js('newAssoc([...$all])', ...indices.map(boxed)) };
  }
  if (target.dataType) {
    const code = context.js(`newArray(${target.dataType}, [...$all])`, ...integers());
    return { type: types.arrayOf(types.kindNamed(target.dataType)), code, isNew: true };
  }
  if (isTyped(type) && only && indices.every(isInteger)) {
    return {
      type: types.elementOf(type),
      code: apply(elementTemplate(indices.length), integers()),
    };
  }
  if (types.isWithin(type, types.ARRAYS) && indices.some(isMultiple)) {
    const values = [build.arrayOf(indices.map(indexValue))];
    const code = apply('selectPart($0, $1)', values);
    const hasView =
      indices.at(-1)!.index &&
      indices.slice(0, -1).every(isInteger) &&
      types.rawElementOf(type) &&
      !(types.elementOf(type) & types.LONGS);
    return { type, code, isNew: true, ...(hasView && { view: apply('viewPart($0, $1)', values) }) };
  }
  if (indices.length !== 1) return undefined;
  if (type === types.STRING && isInteger(only)) {
    return { type: types.UCHAR, code: apply('byteAt($0, $1)', integers()) };
  }
  if (type === types.STRING && isMultiple(only)) {
    return { type, code: apply('selectBytes($0, $1)', [indexValue(only)]) };
  }
  if (type === types.LIST && isInteger(only)) {
    return { type: types.ANY, code: apply('$0.items[listPosition($0, $1)]', integers()) };
  }
  if (type === types.ASSOC) {
    return { type: types.ANY, code: apply('$0.get($1)', [stringOf(context, only)]) };
  }
}

/** What the runtime's general indexing may give. */
function selectedType(indices: Indices, { type }: Item): Type {
  if (!types.isWithin(type, types.ARRAYS)) return types.ANY;
  return types.elementOf(type) | (Array.isArray(indices) && indices.every(isInteger) ? 0 : type);
}

function noteLoans({ ownership }: Context, indices: Indices, target: Item): void {
  if (!types.isWithin(target.type, types.ARRAYS)) return;
  for (const item of [target, ...(Array.isArray(indices) ? indices : [])]) ownership.noteLoan(item);
}

const NUMBER_WORDS = ['', 'One', 'Two'];

export function readElement(context: Context, indices: Indices, target: Item): Item {
  noteLoans(context, indices, target);
  const known = Array.isArray(indices) && selectKnown(context, indices, target);
  if (known) return known;
  const word = Array.isArray(indices) && NUMBER_WORDS[indices.length];
  const code = word
    ? context.js(`select${word}(...$all)`, ...indices.map(indexValue), boxed(target))
    : context.js('select($1, $0)', listOf(indices), boxed(target));
  return fromValue(selectedType(indices, target), code);
}

export function listOf(indices: Indices): Expression {
  return Array.isArray(indices) ? build.arrayOf(indices.map(indexValue)) : indices;
}

/** The value as an element of an array of `type`. */
function elementFor(context: Context, value: Item, type: Type): Expression {
  const kind = types.elementOf(type) & ~types.NULL;
  const isImplicit =
    types.isRaw(value.type) &&
    kind & (value.type & types.FLOATING ? types.FLOATING : types.NUMBERS);
  if (isImplicit) return cast(value, kind).code;
  if (kind === types.STRING && types.isWithin(value.type, kind | types.NULL)) return value.code;
  if (kind === types.DOUBLE) return context.js('asDouble($0)', boxed(value));
  if (kind === types.INT) return integerOf(context, value);
  return context.js(`toElement($0, ${types.RUNTIME_TYPES.get(kind)})`, boxed(value));
}

/** The value has been evaluated already, or is not changed by evaluating the rest. */
export function writeElement(context: Context, given: Item, indices: Indices, target: Item): void {
  const { type } = target;
  const value = given.fused ? context.holdOwned(given) : given;
  noteLoans(context, indices, target);
  if (types.rawElementOf(type)) context.ownership.noteLoan(value);
  const emit = (template: string, codes: Expression[]): void =>
    context.emit(onTarget(context, template, target, codes));
  if (!Array.isArray(indices)) {
    return context.emit(context.js('store($0, $1, $2)', boxed(value), indices, boxed(target)));
  }
  const { length } = indices;
  if (isTyped(type) && length > 0 && indices.every(isInteger)) {
    const codes = [
      ...indices.map((index) => integerOf(context, index)),
      elementFor(context, value, type),
    ];
    return emit(`${elementTemplate(length)} = $${length + 1}`, codes);
  }
  if (type === types.ASSOC && length === 1) {
    return emit('$0.set($1, $2)', [stringOf(context, indices[0]), boxed(value)]);
  }
  const code = NUMBER_WORDS[length]
    ? context.js(
        `store${NUMBER_WORDS[length]}(...$all)`,
        boxed(value),
        ...indices.map(indexValue),
        boxed(target),
      )
    : context.js('store($0, $1, $2)', boxed(value), listOf(indices), boxed(target));
  context.emit(code);
  // Its elements have been copied.
  if (value.isNew && types.rawElementOf(value.type) && types.rawElementOf(type)) {
    context.emit(context.js('recycle($0)', value.code));
  }
}
