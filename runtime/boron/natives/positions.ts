/** Looking into a series, and moving along it. */
import { scriptError, typeError } from '../errors.ts';
import { BITSET, COORD, INT, LOGIC } from '../kinds.ts';
import { unexpected } from '../raising.ts';
import { Char, kindOf } from '../scalars.ts';
import { blockType } from '../types/blocks.ts';
import { isNone, isTrue } from '../types/constants.ts';
import { HashMap } from '../types/hash-maps.ts';
import { isOpen, Port } from '../types/ports.ts';
import { endOf, holdsCells, movedTo, NO_END, Series, sizeOf } from '../types/series.ts';
import { coordOf, partOf, Tuple, withPart } from '../types/tuples.ts';
import { maskOf, TypeSet } from '../types/type-sets.ts';
import { Word } from '../types/words.ts';
import type { Value } from '../values.ts';
import { asCount, asSeries } from './arguments.ts';

export const isSeries = (value: Value): boolean => value instanceof Series;
export const isAnyBlock = (value: Value): boolean => holdsCells(value);
export const isAnyWord = (value: Value): boolean => value instanceof Word;

function elementCount({ type, store }: Series): number {
  return type.id === BITSET ? store.length * 8 : store.length;
}

/** From the series' position; undefined for position 0, which names nothing. */
function offsetOf(container: Value, position: Value): number | undefined {
  if (kindOf(position) === LOGIC) return +!isTrue(position);
  if (position instanceof Char && kindOf(container) === BITSET) return position.code;
  const count = asCount(position, 2);
  return count > 0 ? count - 1 : count || undefined;
}

function pickAnywhere(container: Value, position: Value): Value {
  if (container instanceof HashMap) return container.get(position);
  const offset = offsetOf(container, position);
  if (container instanceof Tuple) return partOf(container, offset ?? -1);
  const series = asSeries(container, 1);
  const index = offset === undefined ? -1 : series.index + offset;
  return index >= 0 && index < elementCount(series)
    ? series.type.elementAt(series.store, index)
    : null;
}

export function pick(container: Value, position: Value): Value {
  if (typeof position === 'number' && position > 0 && container instanceof Series) {
    const { type, store } = container;
    const index = container.index + position - 1;
    if (index < store.length) {
      return type === blockType ? store.items[index] : type.elementAt(store, index);
    }
  }
  return pickAnywhere(container, position);
}

function pokeAnywhere(container: Value, position: Value, value: Value): Value {
  if (container instanceof HashMap) container.set(position, value);
  else {
    const offset = offsetOf(container, position) ?? scriptError('poke position out of range');
    if (container instanceof Tuple) return withPart(container, offset, value);
    const series = asSeries(container, 1);
    const index = series.index + offset;
    if (index >= 0 && index < elementCount(series)) {
      series.type.setElement(series.store, index, value);
    }
  }
  return container;
}

export function poke(container: Value, position: Value, value: Value): Value {
  if (typeof position === 'number' && position > 0 && container instanceof Series) {
    const { type, store } = container;
    const index = container.index + position - 1;
    if (index < store.length) {
      if (type === blockType && store.code === undefined && store.decoded === undefined) {
        store.items[index] = value;
      } else type.setElement(store, index, value);
      return container;
    }
  }
  return pokeAnywhere(container, position, value);
}

function ordinal(container: Value, position: number): Value {
  return container instanceof HashMap ? unexpected(container, 1) : pick(container, position);
}

export const first = (container: Value): Value => ordinal(container, 1);
export const second = (container: Value): Value => ordinal(container, 2);
export const third = (container: Value): Value => ordinal(container, 3);

export function last(value: Value): Value {
  const series = asSeries(value, 1);
  return sizeOf(series) > 0 ? series.type.elementAt(series.store, endOf(series) - 1) : null;
}

export function size(value: Value): number {
  return kindIsCoord(value) ? value.parts.length : sizeOf(asSeries(value, 1));
}

function kindIsCoord(value: Value): value is Tuple {
  return value instanceof Tuple && value.type.id === COORD;
}

export function indexOf(value: Value): number {
  if (value instanceof Word) return value.atom.number;
  return value instanceof TypeSet ? maskOf(value) : asSeries(value, 1).index + 1;
}

export function isEmpty(value: Value): boolean {
  return isNone(value) || sizeOf(asSeries(value, 1)) === 0;
}

export function isHead(value: Value): boolean {
  return asSeries(value, 1).index === 0;
}

export function next(value: Value): Value {
  const series = asSeries(value, 1);
  return series.index < endOf(series) ? movedTo(series, series.index + 1) : series;
}

export function prev(value: Value): Value {
  const series = asSeries(value, 1);
  return series.index > 0 ? movedTo(series, series.index - 1) : series;
}

function seek(port: Port, offset: number, from: 'head' | 'tail' | 'here'): Port {
  if (!isOpen(port) || !port.device.seek) scriptError('cannot seek in this port');
  port.device.seek(offset, from);
  return port;
}

export function head(value: Value): Value {
  return value instanceof Port ? seek(value, 0, 'head') : movedTo(asSeries(value, 1), 0);
}

export function tail(value: Value): Value {
  if (value instanceof Port) return seek(value, 0, 'tail');
  const series = asSeries(value, 1);
  return movedTo(series, endOf(series));
}

export function skip(value: Value, offset: Value, wraps?: Value): Value {
  const count = kindOf(offset) === LOGIC ? +isTrue(offset) : asCount(offset, 2);
  if (value instanceof Port) return seek(value, count, 'here');
  const series = asSeries(value, 1);
  const end = endOf(series);
  const index = series.index + count;
  if (count === 0) return series;
  return movedTo(
    series,
    wraps && end > 0 ? ((index % end) + end) % end : Math.max(0, Math.min(index, end)),
  );
}

export function slice(value: Value, limit: Value): Value {
  if (limit instanceof Series || isNone(limit)) {
    const series = asSeries(value, 1);
    return limit instanceof Series
      ? movedTo(series, series.index, Math.max(limit.index, series.index))
      : movedTo(series, 0, NO_END);
  }
  const [offset, count] = kindIsCoord(limit) ? limit.parts : [0, asCount(limit, 2)];
  if (kindIsCoord(value)) {
    const length = count < 0 ? value.parts.length - offset + count : count;
    const parts = value.parts.concat([0, 0, 0, 0, 0, 0]).slice(Math.max(offset, 0));
    return coordOf(parts.slice(0, Math.max(length, 2)));
  }
  const series = asSeries(value, 1);
  const index = Math.max(series.index + offset, 0);
  return movedTo(series, index, Math.max(count < 0 ? endOf(series) + count : index + count, index));
}

/** How many elements a `/part` limit means. */
export function partSize(series: Value, limit: Value, name: string): number {
  if (limit instanceof Series) return limit.index - (series instanceof Series ? series.index : 0);
  return kindOf(limit) === INT
    ? asCount(limit, 1)
    : typeError(name + ' /part expected series or int!');
}
