/** `datatype!`: one type, or a set of them. */
import { state } from '../../core/state.ts';
import { DATATYPE, TYPE_NAMES } from '../kinds.ts';
import { isOrder, orderOf } from '../order.ts';
import { typeOf, type Type, type Value } from '../values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    /** By number, where a host has added to Boron's own. */
    typeNames?: readonly string[];
  }
}

export const typeNames = (): readonly string[] => state.typeNames ?? TYPE_NAMES;

export class TypeSet {
  readonly type: Type<TypeSet> = datatypeType;

  /** `ids` are in order. `single` is the type, if there is only one. */
  constructor(
    readonly ids: readonly number[],
    readonly single?: Type,
  ) {}
}

export function typeValue(type: Type): TypeSet {
  return new TypeSet([type.id], type);
}

export function typeValueOf(value: Value): TypeSet {
  return typeValue(typeOf(value));
}

export function typeSetOf(ids: number[]): TypeSet {
  return new TypeSet(ids.filter((id, at) => ids.indexOf(id) === at).sort((a, b) => a - b));
}

/** The number of the type that a word names, or -1. */
export function kindNamed(key: string): number {
  return key ? typeNames().indexOf(key) : -1;
}

export function maskOf({ ids }: TypeSet): number {
  return ids.reduce((mask, id) => mask + Math.pow(2, id), 0);
}

export const datatypeType: Type<TypeSet> = {
  name: 'datatype!',
  id: DATATYPE,
  make: typeValueOf,
  compare(a, b, test) {
    if (!(a instanceof TypeSet && b instanceof TypeSet)) return NaN;
    if (isOrder(test) && a.single && b.single) return orderOf(a.ids[0], b.ids[0]);
    if (isOrder(test) || test === 'same') return orderOf(maskOf(a), maskOf(b));
    return a.ids.some((id) => b.ids.indexOf(id) >= 0) ? 0 : NaN;
  },
  toData: ({ ids, single }) => single?.name ?? ids.map((id) => typeNames()[id]).join('/'),
};
