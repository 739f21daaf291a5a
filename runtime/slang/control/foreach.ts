/** `foreach`, over any value. */
import { elementAt, type NdArray } from '../arrays/arrays.ts';
import { asArray } from '../values/conversion.ts';
import { assocCursor, type Assoc } from '../values/assocs.ts';
import type { BString } from '../values/binary-strings.ts';
import { ListCursor, type List } from '../values/lists.ts';
import { linkedCursor, type Struct } from '../values/structs.ts';
import { refuseUsing, usingChoice, type Cursor } from './iteration.ts';
import { stringCursor } from '../text/characters.ts';
import { typeOf, type Value } from '../values/values.ts';

class ArrayCursor implements Cursor {
  private position = 0;

  constructor(private readonly array: NdArray) {}

  next(): Value | undefined {
    return this.position < this.array.length ? elementAt(this.array, this.position++) : undefined;
  }
}

export function cursorOf(source: Value, using: Value[]): Cursor {
  if (source === null) return { next: () => undefined };
  if (typeof source === 'string') return stringCursor(source, using);
  // These are known by name, so that a program links neither the types for `foreach` nor the cursors for the types.
  const { name, isStruct, traits } = typeOf(source);
  if (traits.iterate) return traits.iterate(source, using);
  if (isStruct) return linkedCursor(source as Struct, using);
  if (name === 'Assoc_Type') return assocCursor(source as Assoc, using);
  if (name === 'BString_Type') {
    return stringCursor((source as BString).bytes, [usingChoice(using, ['bytes', 'chars'])]);
  }
  refuseUsing(source, using);
  return name === 'List_Type' ? new ListCursor(source as List) : new ArrayCursor(asArray(source));
}
