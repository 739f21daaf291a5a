/**
 * An array whose `data` is made when something first asks for it. `[0:99999]` can give its length or an item without
 * that, and so can an array of complex numbers that are still pairs of doubles.
 */
import { NdArray, type Source, type Store } from './arrays.ts';
import type { DataType } from '../values/types.ts';

export class LazyArray extends NdArray {
  constructor(element: DataType, source: Source, dims: number[], length: number) {
    super(element, undefined, dims, length);
    this.source = source;
  }

  /** Whoever has the data may change it, so the source is then forgotten. */
  // @ts-expect-error The array's own property takes the place of this accessor.
  override get data(): Store {
    const value = this.source!.build();
    this.source = undefined;
    Object.defineProperty(this, 'data', { value, writable: true });
    return value;
  }
}
