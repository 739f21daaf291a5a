/** `&s.field` and `&a[i]`. */
import { select, store } from '../arrays/indexing.ts';
import { Accessor } from './references.ts';
import { getField, setField } from './structs.ts';
import type { Value } from './values.ts';

export function fieldReference(target: Value, name: string): Accessor {
  return new Accessor(
    '',
    () => getField(target, name),
    (value) => setField(target, name, value),
  );
}

export function elementReference(indices: Value[], target: Value): Accessor {
  return new Accessor(
    '',
    () => select(target, indices),
    (value) => store(value, indices, target),
  );
}
