/** Every built-in word, for a program that evaluates text. Any other links only those that it names. */
import { CONSTANTS, DECLARATIONS } from './declarations.ts';
import { jsObjectType } from './javascript-values.ts';
import { converterTo, testFor } from './natives/making.ts';
import { environs } from './natives/system.ts';
import { allTypes } from './types/all.ts';
import { nativeOf } from './types/functions.ts';
import { typeValue } from './types/type-sets.ts';
import type { Type, Value } from './values.ts';
import * as natives from './natives/index.ts';

export function wordsOfType(type: Type): [string, Value][] {
  const name = type.name.slice(0, -1);
  return [
    [type.name, typeValue(type)],
    [name + '?', nativeOf('value', testFor(type))],
    ['to-' + name, nativeOf('value', converterTo(type))],
  ];
}

export function allBuiltins(): [string, Value][] {
  const builtins: [string, Value][] = [...CONSTANTS, ['environs', environs()]];
  for (const type of allTypes().concat(jsObjectType)) builtins.push(...wordsOfType(type));
  for (const [name, exportName, parameters] of DECLARATIONS) {
    builtins.push([
      name,
      nativeOf(parameters, (natives as unknown as Record<string, () => Value>)[exportName]),
    ]);
  }
  return builtins;
}
