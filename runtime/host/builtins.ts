/** What the runtime uses of JavaScript beyond ES5. `es5-builtins.ts` has the same exports. */

export type UnicodeProperty =
  'Alphabetic' | 'Nd' | 'White_Space' | 'Uppercase' | 'Lowercase' | 'Mn' | 'Me' | 'Cf';

/** Keys are objects or strings. */
export interface Table<Key, Item> {
  get(key: Key): Item | undefined;
  has(key: Key): boolean;
  set(key: Key, item: Item): unknown;
}

export const Table: new <Key, Item>() => Table<Key, Item> = Map;
export const WeakTable: new <Key extends object, Item>() => Table<Key, Item> = WeakMap;

/** Its keys can be removed, and listed in the order that they were added. */
export interface StringTable<Item> extends Table<string, Item> {
  readonly size: number;
  delete(key: string): unknown;
  forEach(visit: (item: Item, key: string) => void): void;
}

export const StringTable: new <Item>() => StringTable<Item> = Map;

/** Hot code becomes machine code, so a function of ours can outrun one of the engine's. */
export const hasOptimizer = true;

/** In regular expressions. */
export const hasLookbehind = true;

/** In elements. Three blocks of doubles fit in the processor's nearest cache. */
export const ARRAY_BLOCK = 1024;

export const fround = Math.fround;
export const trunc = Math.trunc;
export const imul = Math.imul;
export const clz32 = Math.clz32;
export const hypot = Math.hypot;
export const cosh = Math.cosh;
export const sinh = Math.sinh;
export const tanh = Math.tanh;
export const asinh = Math.asinh;
export const acosh = Math.acosh;
export const atanh = Math.atanh;
export const expm1 = Math.expm1;
export const log1p = Math.log1p;
export const log10 = Math.log10;

export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array;
}

export function fillBytes(bytes: Uint8Array, byte: number): Uint8Array {
  return bytes.fill(byte);
}

export function fromCodePoints(codes: number[]): string {
  // V8 makes a string of code units five times as fast.
  let bits = 0;
  for (let at = 0; at < codes.length; at++) bits |= codes[at];
  return bits > 0xffff ? String.fromCodePoint(...codes) : String.fromCharCode.apply(null, codes);
}

/** Up to this length, a loop is quicker than starting a regular expression. */
export const SHORT_TEXT = 12;

/** Whether any character takes two code units. */
export function hasSurrogates(text: string): boolean {
  if (text.length > SHORT_TEXT) return /[\ud800-\udbff]/.test(text);
  for (let at = 0; at < text.length; at++) {
    if ((text.charCodeAt(at) & 0xfc00) === 0xd800) return true;
  }
  return false;
}

const patterns: Partial<Record<UnicodeProperty, RegExp>> = {};

export function hasUnicodeProperty(property: UnicodeProperty, character: string): boolean {
  return (patterns[property] ??= new RegExp(`\\p{${property}}`, 'u')).test(character);
}

const POOL_SIZE = 4096;
let pool: ArrayBuffer | undefined;
let poolUsed = POOL_SIZE;

/** Zeros that may share a buffer with others. To make a buffer costs V8 fifty times as much as a view. */
export function pooledBytes(size: number): Uint8Array {
  if (size > POOL_SIZE / 4) return new Uint8Array(size);
  if (!pool || poolUsed + size > POOL_SIZE) [pool, poolUsed] = [new ArrayBuffer(POOL_SIZE), 0];
  poolUsed += size;
  return new Uint8Array(pool, poolUsed - size, size);
}

const SLAB_SIZE = 16384;
let slab: (ArrayBuffer & { isShared?: true }) | undefined;
let slabUsed = SLAB_SIZE;

/** The same for a typed array of any kind. */
export function pooledNumbers(Kind: Float64ArrayConstructor, length: number): Float64Array {
  const size = length * Kind.BYTES_PER_ELEMENT;
  if (size > SLAB_SIZE / 8) return new Kind(length);
  if (!slab || slabUsed + size > SLAB_SIZE) {
    slab = new ArrayBuffer(SLAB_SIZE);
    slab.isShared = true;
    slabUsed = 0;
  }
  const numbers = new Kind(slab, slabUsed, length);
  slabUsed += (size + 7) & ~7;
  return numbers;
}

export const isPooled = ({ buffer }: Float64Array): boolean => 'isShared' in buffer;

/** A code unit for each byte, where the engine can do that at once. */
export function latin1Text({ buffer, byteOffset, length }: Uint8Array): string | undefined {
  return globalThis.Buffer?.from(buffer, byteOffset, length).toString('latin1');
}

/** The reverse: puts each code unit in a byte. Gives false where the engine cannot do that at once. */
export function writeLatin1(text: string, { buffer, byteOffset, length }: Uint8Array): boolean {
  return globalThis.Buffer?.from(buffer, byteOffset, length).write(text, 'latin1') !== undefined;
}

/** Undefined where typed arrays cannot sort themselves. */
export function sortedIntegers(integers: number[]): ArrayLike<number> | undefined {
  return new Int32Array(integers).sort();
}
