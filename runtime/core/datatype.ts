export type Operator = 'add' | 'sub' | 'mul' | 'div' | 'mod' | 'and' | 'or' | 'xor';

/** `same` is identity. The tests that end in `case` tell capital letters from small ones. */
export type Comparison = 'same' | 'equal' | 'equal-case' | 'order' | 'order-case';

/**
 * What a language needs to know of a type of value. `Value` is any value of that language, and
 * `Own` is one of this type. Where a method is missing, the language has a default or an error.
 */
export interface Datatype<Value, Own = Value> {
  readonly name: string;
  /** A new value, from something that describes it. */
  make?(from: Value): Value;
  /** A new value that stands for `from`. The default is `make`. */
  convert?(from: Value): Value;
  /** The default is the value itself. */
  copy?(own: Own): Value;
  /**
   * Zero if the two are equal, the sign of their order if they have one, and otherwise NaN. One of
   * the two may have another type, except in the test `same`.
   */
  compare?(a: Value, b: Value, test: Comparison): number;
  /** Arithmetic, where one operand may have another type. Undefined if there is no such operation. */
  operate?(operator: Operator, a: Value, b: Value): Value | undefined;
  /** The part that a path, a field or an index names. */
  select?(own: Own, selector: Value): Value;
  /** As data that reads back, where `depth` containers are open. */
  toData(own: Own, depth: number): string;
  /** As text for people. The default is `toData`. */
  toText?(own: Own): string;
  /** Gives up what the value holds. */
  destroy?(own: Own): void;
}
