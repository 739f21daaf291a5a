/** Inferred types, in Boron's own words. */
import type { SourceFunction } from './routines.ts';
import * as types from './types.ts';
import type { Known } from './types.ts';

const NAMES: readonly [types.Type, string][] = [
  [types.INT, 'int!'],
  [types.DOUBLE, 'double!'],
  [types.LOGIC | types.MARKED_LOGIC, 'logic!'],
  [types.CHAR, 'char!'],
  [types.TEXT, 'string!'],
  [types.BITSET, 'bitset!'],
  [types.BLOCK, 'block!'],
  [types.WORD, 'word!'],
  [types.DATATYPE, 'datatype!'],
  [types.CONTEXT | types.FOREIGN_CONTEXT, 'context!'],
  [types.CALLABLE, 'func!'],
  [types.NONE | types.MARKED_NONE, 'none!'],
  [types.UNSET, 'unset!'],
];

/** Such as `int!/none!`. Undefined if nothing useful is known. `string!` stands for `file!` too. */
export function describeKnown({ type }: Known): string | undefined {
  if (type === 0 || type & (types.OTHER | types.CELLS)) return undefined;
  return NAMES.flatMap(([bits, name]) => (type & bits ? [name] : [])).join('/');
}

const instancesOf = ({ plain, instances }: SourceFunction) => [plain, ...instances.values()];

export function knownOfLocal(source: SourceFunction, key: string): Known {
  return types.unionOf(
    instancesOf(source).flatMap(({ variables }) => {
      const { stored, given } = variables.get(key)!;
      return [stored.seen, given?.seen ?? types.NEVER];
    }),
  );
}

/** Such as `func [side int!/double! /scale factor] -> double!`. */
export function describeFunction(source: SourceFunction): string {
  const parameters = source.specification.parameters.map(({ atom, prefix }) => {
    const given = instancesOf(source).map(({ variables }) => variables.get(atom.key)!.given!.seen);
    const type = prefix === '/' ? undefined : describeKnown(types.unionOf(given));
    return prefix + atom.name + (type ? ` ${type}` : '');
  });
  const result = describeKnown(types.unionOf(instancesOf(source).map(({ result }) => result.seen)));
  return `func [${parameters.join(' ')}]${result ? ` -> ${result}` : ''}`;
}
