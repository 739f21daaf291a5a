/** `foreach`, over any value. */
import { elementAt, type NdArray } from '../arrays/arrays.ts';
import { asArray } from '../values/conversion.ts';
import { refuseUsing, type Cursor } from './iteration.ts';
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
  const { iterate } = typeOf(source).traits;
  if (iterate) return iterate(source, using);
  refuseUsing(source, using);
  return new ArrayCursor(asArray(source));
}
