/** What a value of JavaScript's is, for the languages that take such values in. */

/** The name that JavaScript gives to the kind of a value: `Object`, `Date`, `Uint8Array`. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (classOf(value) !== 'Object') return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}
