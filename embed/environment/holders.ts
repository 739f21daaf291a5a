/** Every language keeps a global in an object's `value`, which compiled code reads and writes in line. */
export interface Holder<Value> {
  value: Value;
}

function holdPlainly<Value>(holder: Holder<Value>, value: Value): void {
  Object.defineProperty(holder, 'value', { value, writable: true });
}

export function makeReadOnly<Value>(holder: Holder<Value>, refuse: () => never): void {
  const { value } = holder;
  Object.defineProperty(holder, 'value', { get: () => value, set: refuse });
}

/** `load` is to give it a value. If that fails, the next use tries again. */
export function loadWhenRead<Value>(holder: Holder<Value | undefined>, load: () => void): void {
  const get = (): Value | undefined => {
    holdPlainly(holder, undefined);
    try {
      load();
    } catch (error) {
      if (holder.value === undefined) loadWhenRead(holder, load);
      throw error;
    }
    return holder.value;
  };
  Object.defineProperty(holder, 'value', { get, set: (value) => holdPlainly(holder, value) });
}
