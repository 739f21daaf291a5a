/** The key for the back end's work on a module: all of its IR but the positions in the source. */
import type { Module, Origin } from '../../compiler/ir/nodes.ts';

export interface Fingerprint {
  /** Modules with the same text have the same code. */
  text: string;
  /** In modules with the same text, those at the same index are at the same place in the code. */
  origins: Map<Origin, number>;
}

/**
 * It writes out every field of every object that can be reached, and knows nothing of the kinds of node, so a new
 * field cannot be forgotten. An object or a string is written once, and then goes by its number. Functions, such as
 * a primitive's `fold`, are for the passes before the back end.
 */
export function fingerprintOf(module: Module): Fingerprint {
  const numbers = new Map<unknown, number>();
  const origins = new Map<Origin, number>();
  const pending: object[] = [module];
  const words: (string | number)[] = [];

  function write(value: unknown): void {
    if (typeof value === 'string' || (typeof value === 'object' && value !== null)) {
      const number = numbers.get(value);
      if (number !== undefined) return void words.push(number);
      numbers.set(value, numbers.size);
      if (typeof value === 'string') return void words.push(JSON.stringify(value));
      pending.push(value);
      words.push('+');
    } else if (typeof value === 'number') words.push(Object.is(value, -0) ? '=-0' : `=${value}`);
    else if (typeof value === 'bigint') words.push(`=${value}n`);
    else words.push(typeof value === 'function' ? 'function' : String(value));
  }

  function writeOrigin(origin: Origin): void {
    if (!origins.has(origin)) origins.set(origin, origins.size);
    words.push(`@${origins.get(origin)}`);
  }

  // A queue, and not recursion, since each function leads to those that it calls.
  for (const object of pending) {
    if (Array.isArray(object)) object.forEach(write);
    else if (object instanceof Map || object instanceof Set) [...object].forEach(write);
    else {
      for (const name in object) {
        const value = (object as Record<string, unknown>)[name];
        if (value === undefined) continue;
        words.push(name);
        if (name === 'origin' || name === 'inlinedAt') writeOrigin(value as Origin);
        else write(value);
      }
    }
    words.push(';');
  }
  return { text: words.join(' '), origins };
}
