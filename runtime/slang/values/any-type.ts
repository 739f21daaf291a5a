/** An element of an `Any_Type` array wraps a value, which `@` gives back. */
import { dataType, type DataType } from './types.ts';
import type { Value } from './values.ts';

export const ANY = /* @__PURE__ */ dataType<Wrapped>('Any_Type', 3, {
  copy: ({ value }) => value,
  adopt: (value): Value => new Wrapped(value),
});

export class Wrapped {
  readonly type: DataType = ANY;

  constructor(readonly value: Value) {}
}
