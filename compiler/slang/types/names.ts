/** Types in words. */
import * as types from './type.ts';
import type { Type } from './type.ts';

const NAMES: [Type, string][] = [
  [types.CHAR, 'Char'],
  [types.UCHAR, 'UChar'],
  [types.SHORT, 'Short'],
  [types.USHORT, 'UShort'],
  [types.INT, 'Int'],
  [types.UINT, 'UInt'],
  [types.LONG, 'Long'],
  [types.ULONG, 'ULong'],
  [types.FLOAT, 'Float'],
  [types.DOUBLE, 'Double'],
  [types.COMPLEX, 'Complex'],
  [types.STRING, 'String'],
  [types.LIST, 'List'],
  [types.ASSOC, 'Assoc'],
  [types.STRUCT, 'Struct'],
  [types.NULL, 'Null'],
];

const namesIn = (type: Type): string[] =>
  NAMES.filter(([kind]) => types.mayBe(type, kind)).map(([, name]) => name);

/** As in `Double_Type[,] | Null_Type` and `struct { x: Int_Type }`. Structures inside those are not opened. */
export function describeType(type: Type, opensStructs = true): string {
  if (types.mayBe(type, types.OTHER)) return 'Any_Type';
  const { element, rank } = type;
  const shapes = opensStructs
    ? type.shapes?.filter(({ fields }) => !fields.has(types.ITEMS))
    : undefined;
  const structs = (shapes ?? []).map(({ fields }) => {
    const parts = [...fields].map(([name, field]) => `${name}: ${describeType(field.type, false)}`);
    return `struct { ${parts.join(', ')} }`;
  });
  const brackets = rank ? `[${','.repeat(rank - 1)}]` : '[…]';
  const arrays = !element
    ? []
    : types.mayBe(element, types.OTHER)
      ? ['Array_Type']
      : namesIn(element).map((name) => `${name}_Type${brackets}`);
  const others = namesIn(type).filter((name) => name !== 'Struct' || !shapes);
  return [...new Set([...arrays, ...structs, ...others.map((name) => `${name}_Type`)])].join(' | ');
}

/** One word, for the name of a function's copy: `double`, `ints`, `any`. */
export function wordFor(type: Type): string {
  if (!types.isSingle(type) || type === types.OTHER) return 'any';
  const [name = 'value'] = namesIn(type.element ?? type);
  return name.toLowerCase() + (type.element ? 's' : '');
}
