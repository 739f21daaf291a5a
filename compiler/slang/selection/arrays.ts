/** Inline arrays, ranges, and `x[…]`. */
import * as build from '../../ir/builders.ts';
import type { Expression } from '../../ir/nodes.ts';
import { isSettled } from '../../ir/traversal.ts';
import * as types from '../types/type.ts';
import type { Type } from '../types/type.ts';
import { boxed, cast, constantOf, fromValue, type Item } from './items.ts';
import { holding, Site } from './site.ts';

const isInteger = ({ type }: Item): boolean => types.isWithin(type, types.INTEGERS);
const isOmitted = ({ code }: Item): boolean => code.kind === 'constant' && code.value === undefined;
const indexValue = (item: Item): Expression => item.index ?? boxed(item);

export const listOfIndices = (indices: Item[]): Expression =>
  build.arrayOf(indices.map(indexValue));

export function selectArray(site: Site, isShared: boolean, items: Item[]): Item {
  if (isShared) {
    const { type } = site;
    const key = `array ${type.element!.kinds} ${items.map((item) => `${item.type.kinds}:${1 / Number(constantOf(item)) < 0}${constantOf(item)}`)}`;
    const make = (): Expression =>
      selectArray(new Site(site.module, undefined, type), false, items).code;
    return { type, code: site.module.hoist(key, 'constants', make) };
  }
  const kind = types.knownElementOf(site.type);
  if (!kind || items.some(({ type }) => types.mayBe(type, types.ARRAYS))) {
    return site.result('inlineArray($0)', build.arrayOf(items.map(boxed)));
  }
  const elements = items.map((item) => (kind === types.STRING ? item : cast(item, kind)).code);
  return site.result(
    `arrayOfElements(${types.RUNTIME_TYPES.get(kind)}, $0)`,
    build.arrayOf(elements),
  );
}

/** `a = [a, x]`. `own` is the array that the slot owns, if it has one. */
export function selectGrowth(site: Site, items: Item[], own: Expression): Expression {
  return site.js('grownArray($0, $1)', build.arrayOf(items.map(boxed)), own);
}

export function selectNewArray(site: Site, element: string, sizes: Item[]): Item {
  if (element === 'ASSOC') return site.result('newAssoc([...$all])', ...sizes.map(boxed));
  return site.result(
    `newArray(${element}, [...$all])`,
    ...sizes.map((size) => site.integerOf(size)),
  );
}

export function selectIntegerRange(site: Site, operands: Item[]): Item {
  const parts = operands.map((part) => (isOmitted(part) ? part.code : site.integerOf(part)));
  const index = site.js('new Range($0, $1, $2)', ...parts);
  return {
    ...site.result('arrayOfRange($0)', index),
    index,
    isRun: constantOf(operands[2]) === 1,
    ...(!operands.some(isOmitted) && { range: parts }),
  };
}

export function selectRange(site: Site, isCounted: boolean, [first, last, step]: Item[]): Item {
  const ends = [boxed(first), boxed(last)];
  if (isCounted) return site.result('spacedRange($0, $1, $2)', ...ends, site.integerOf(step));
  const parts = [...ends, boxed(step)];
  return {
    ...site.result('rangeArray($0, $1, $2)', ...parts),
    index: site.js('rangeIndex($0, $1, $2)', ...parts),
  };
}

/** A template for the element of the array `$0` at the integers `$1`…. One test checks each index. */
function elementTemplate(count: number): string {
  if (count === 1) return '$0.data[$1 >>> 0 < $0.length ? $1 : checkIndex($1, $0.length)]';
  const offset = `offsetOf($0, [${Array.from({ length: count }, (_, at) => `$${at + 1}`)}])`;
  if (count > 2) return `$0.data[${offset}]`;
  return `$0.data[$1 >>> 0 < $0.rows && $2 >>> 0 < $0.columns ? $1 * $0.columns + $2 | 0 : ${offset}]`;
}

/** Applies a template in which the target is `$0`, though it is evaluated after the indices. A value may follow. */
function onTarget(
  site: Site,
  template: string,
  target: Item,
  indices: Expression[],
  ...value: Expression[]
): Expression {
  if (isSettled(target.code)) return site.js(template, target.code, ...indices, ...value);
  const { length } = indices;
  const position = (at: number): number => (at === 0 ? length : at > length ? at : at - 1);
  const renumbered = template.replace(/\$(\d+)/g, (_, at) => `$${position(Number(at))}`);
  return site.js(renumbered, ...indices, target.code, ...value);
}

function selectView(site: Site, operands: Item[]): Item {
  const [indices, target] = [operands.slice(0, -1), operands.at(-1)!];
  const last = indices.at(-1)!;
  const name = indices.length === 1 ? 'lineOf' : isInteger(last) ? 'columnOf' : 'rowOf';
  const codes = indices.map((index) =>
    isInteger(index) ? site.integerOf(index) : indexValue(index),
  );
  return {
    ...site.result(`${name}(...$all)`, ...codes, target.code),
    view: last.isRun ? 'run' : 'line',
  };
}

export function selectSlice(site: Site, isView: boolean, operands: Item[]): Item {
  if (isView) return selectView(site, operands);
  const { type } = site;
  const [indices, target] = [operands.slice(0, -1), operands.at(-1)!];
  if (type === types.STRING) {
    return { type, code: onTarget(site, 'selectBytes($0, $1)', target, [indexValue(indices[0])]) };
  }
  return { type, code: onTarget(site, 'selectPart($0, $1)', target, [listOfIndices(indices)]) };
}

/** The template that reads the element, and its indices, if the types show what to do. */
function directAccess(
  site: Site,
  indices: Item[],
  { type }: Item,
): [string, Expression[]] | undefined {
  const { length } = indices;
  if (types.isWithin(type, types.ASSOC) && length === 1) {
    return ['$0.get($1)', [site.stringOf(indices[0])]];
  }
  if (length === 0 || !indices.every(isInteger)) return undefined;
  const integers = indices.map((index) => site.integerOf(index));
  if (type.mayBeRange && length === 1 && types.knownElementOf(type) === types.INT) {
    return ['integerAt($0, $1 >>> 0 < $0.length ? $1 : checkIndex($1, $0.length))', integers];
  }
  if (types.knownElementOf(type)) return [elementTemplate(length), integers];
  if (length > 1) return undefined;
  if (type === types.STRING) return ['byteAt($0, $1)', integers];
  return types.isWithin(type, types.LIST) ? ['$0.get(listPosition($0, $1))', integers] : undefined;
}

const NUMBER_WORDS = ['', 'One', 'Two'];

export function selectIndex(site: Site, isListed: boolean, operands: Item[]): Item {
  const [indices, target] = [operands.slice(0, -1), operands.at(-1)!];
  const direct = !isListed && directAccess(site, indices, target);
  if (direct) {
    const code = onTarget(site, direct[0], target, direct[1]);
    return !types.isWithin(target.type, types.ARRAYS) && target.type !== types.STRING
      ? fromValue(site.type, code)
      : { type: site.type, code };
  }
  const word = !isListed && NUMBER_WORDS[indices.length];
  const code = word
    ? site.js(`select${word}(...$all)`, ...indices.map(indexValue), boxed(target))
    : site.js('select($1, $0)', isListed ? indices[0].code : listOfIndices(indices), boxed(target));
  return fromValue(site.type, code);
}

/** The value as an element of an array of `kind`. */
function elementFor(site: Site, value: Item, kind: Type): Expression {
  const takers = types.mayBe(value.type, types.FLOATING) ? types.FLOATING : types.NUMBERS;
  if (types.isRaw(value.type) && types.mayBe(kind, takers)) return cast(value, kind).code;
  if (kind === types.STRING && types.isWithin(value.type, types.STRING_OR_NULL)) return value.code;
  if (kind === types.DOUBLE) return site.js('asDouble($0)', boxed(value));
  if (kind === types.INT) return site.integerOf(value);
  return site.js(`toElement($0, ${types.RUNTIME_TYPES.get(kind)})`, boxed(value));
}

function generalStore(
  site: Site,
  indices: Expression[],
  target: Item,
  value: Item,
  word: string | undefined,
): Expression {
  const name = `store${word ?? ''}`;
  if (isSettled(value.code)) {
    return site.js(`${name}(...$all)`, boxed(value), ...indices, boxed(target));
  }
  const { length } = indices;
  const list = indices.map((_, at) => `$${at}`).join(', ');
  return site.js(
    `${name}($${length + 1}, ${list}, $${length})`,
    ...indices,
    boxed(target),
    boxed(value),
  );
}

export function selectStore(site: Site, isListed: boolean, operands: Item[]): Expression {
  const indices = operands.slice(0, -2);
  const [target, value] = operands.slice(-2);
  if (isListed) return generalStore(site, [indices[0].code], target, value, undefined);
  const { length } = indices;
  const kind = types.knownElementOf(target.type);
  if (kind && length > 0 && indices.every(isInteger)) {
    const integers = indices.map((index) => site.integerOf(index));
    const template = `${elementTemplate(length)} = $${length + 1}`;
    return onTarget(site, template, target, integers, elementFor(site, value, kind));
  }
  if (types.isWithin(target.type, types.ASSOC) && length === 1) {
    return onTarget(site, '$0.set($1, $2)', target, [site.stringOf(indices[0])], boxed(value));
  }
  if (types.isWithin(target.type, types.LIST) && length === 1 && isInteger(indices[0])) {
    const position = [site.integerOf(indices[0])];
    return onTarget(site, 'storeInListAt($0, $1, $2)', target, position, boxed(value));
  }
  const word = NUMBER_WORDS[length] || undefined;
  const given = word ? indices.map(indexValue) : [listOfIndices(indices)];
  const isCopied = value.isNew && types.rawElementOf(value.type) && types.rawElementOf(target.type);
  if (!isCopied) return generalStore(site, given, target, value, word);
  const parts = [...given.map((code) => ({ type: types.OTHER, code })), target, value];
  return holding(parts, (held) => {
    const [array, source] = held.splice(-2);
    const store = generalStore(
      site,
      held.map(({ code }) => code),
      array,
      source,
      word,
    );
    return build.block([store], site.js('recycle($0)', source.code));
  });
}
