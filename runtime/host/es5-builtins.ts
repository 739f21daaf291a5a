/** The exports of `builtins.ts`, for engines that have only ES5. Nothing global is changed. */
import { textOfCode } from '../core/unicode.ts';
import type { UnicodeProperty } from './builtins.ts';

const IDENTITY = '$cellcIdentity';
let identities = 0;

function hiddenProperty<Item>(owner: object, name: string, make: () => Item): Item {
  if (!Object.prototype.hasOwnProperty.call(owner, name)) {
    Object.defineProperty(owner, name, { value: make() });
  }
  return (owner as Record<string, Item>)[name];
}

/** An object gets a number the first time that it is a key. */
function nameOf(key: unknown): string {
  if (typeof key !== 'object' && typeof key !== 'function') return typeof key + String(key);
  return '#' + hiddenProperty(key!, IDENTITY, () => ++identities);
}

export class Table<Key, Item> {
  private readonly items: Record<string, Item | undefined> = {};

  get(key: Key): Item | undefined {
    return this.items[nameOf(key)];
  }

  has(key: Key): boolean {
    return nameOf(key) in this.items;
  }

  set(key: Key, item: Item): void {
    this.items[nameOf(key)] = item;
  }
}

/** Each item is kept on its key, and so goes when that does. A frozen key keeps nothing. */
export class WeakTable<Key extends object, Item> {
  private readonly property = IDENTITY + ++identities;

  get(key: Key): Item | undefined {
    return this.has(key) ? (key as Record<string, Item>)[this.property] : undefined;
  }

  has(key: Key): boolean {
    return Object.prototype.hasOwnProperty.call(key, this.property);
  }

  set(key: Key, item: Item): void {
    if (!Object.isExtensible || Object.isExtensible(key)) {
      hiddenProperty(key, this.property, () => item);
    }
  }
}

export class StringTable<Item> {
  size = 0;
  /** The prefix keeps keys in order, and apart from `__proto__`. */
  private readonly items: Record<string, Item | undefined> = {};

  get(key: string): Item | undefined {
    return this.items['$' + key];
  }

  has(key: string): boolean {
    return '$' + key in this.items;
  }

  set(key: string, item: Item): void {
    if (!this.has(key)) this.size++;
    this.items['$' + key] = item;
  }

  delete(key: string): void {
    if (this.has(key)) this.size--;
    delete this.items['$' + key];
  }

  forEach(visit: (item: Item, key: string) => void): void {
    for (const key of Object.keys(this.items)) visit(this.items[key]!, key.slice(1));
  }
}

let float: Float32Array | undefined;

export const hasOptimizer = false;
export const hasLookbehind = false;

export function fround(value: number): number {
  (float ??= new Float32Array(1))[0] = value;
  return float[0];
}

export function trunc(value: number): number {
  return value < 0 ? Math.ceil(value) : Math.floor(value);
}

export function imul(a: number, b: number): number {
  return ((((a >>> 16) * (b | 0)) << 16) + (a & 0xffff) * (b | 0)) | 0;
}

export function clz32(value: number): number {
  let zeros = 32;
  for (let word = value >>> 0; word !== 0; word >>>= 1) zeros--;
  return zeros;
}

export function hypot(x: number, y: number): number {
  const larger = Math.max(Math.abs(x), Math.abs(y));
  if (larger === 0 || larger === Infinity) return larger;
  return larger * Math.sqrt((x / larger) * (x / larger) + (y / larger) * (y / larger));
}

export function cosh(x: number): number {
  return (Math.exp(x) + Math.exp(-x)) / 2;
}

export function sinh(x: number): number {
  return Math.abs(x) < 1e-3 ? x + (x * x * x) / 6 : (Math.exp(x) - Math.exp(-x)) / 2;
}

/** Dividing by the rounded sum cancels the error of the rounding. */
export function log1p(x: number): number {
  const sum = 1 + x;
  return sum === 1 || x === Infinity ? x : Math.log(sum) * (x / (sum - 1));
}

export function expm1(x: number): number {
  const power = Math.exp(x);
  return power === 1 ? x : Math.abs(x) < 1 ? (power - 1) * (x / Math.log(power)) : power - 1;
}

export function log10(x: number): number {
  const logarithm = Math.log(x) / Math.LN10;
  return Number('1e' + Math.round(logarithm)) === x ? Math.round(logarithm) : logarithm;
}

export function tanh(x: number): number {
  const growth = expm1(2 * x);
  return growth === Infinity ? 1 : growth / (growth + 2);
}

export function asinh(x: number): number {
  return x < 0
    ? -asinh(-x)
    : x > 1
      ? Math.log(x + hypot(x, 1))
      : log1p(x + (x * x) / (1 + hypot(x, 1)));
}

export function acosh(x: number): number {
  return Math.log(x + Math.sqrt(x + 1) * Math.sqrt(x - 1));
}

export function atanh(x: number): number {
  return (log1p(x) - log1p(-x)) / 2;
}

export function isBytes(value: unknown): value is Uint8Array {
  return typeof Uint8Array === 'function' && value instanceof Uint8Array;
}

export function fillBytes(bytes: Uint8Array, byte: number): Uint8Array {
  for (let index = 0; index < bytes.length; index++) bytes[index] = byte;
  return bytes;
}

export function fromCodePoints(codes: number[]): string {
  return codes.map(textOfCode).join('');
}

/** MicroQuickJS matches a regular expression by code point, where no surrogate shows. */
export function hasSurrogates(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    if (text.charCodeAt(index) >> 10 === 0x36) return true;
  }
  return false;
}

/** Such an engine has no tables but those of case, so a letter is a character that has one. */
export function hasUnicodeProperty(property: UnicodeProperty, character: string): boolean {
  const isUpper = character.toLowerCase() !== character;
  const isLower = character.toUpperCase() !== character;
  if (property === 'White_Space') return character !== '\ufeff' && /[\s\x85]/.test(character);
  if (property === 'Mn') return /[\u0300-\u036f]/.test(character);
  if (property === 'Alphabetic') return isUpper || isLower;
  return property === 'Uppercase' ? isUpper : property === 'Lowercase' && isLower;
}

export function pooledBytes(size: number): Uint8Array {
  return new Uint8Array(size);
}

export function pooledNumbers(Kind: Float64ArrayConstructor, length: number): Float64Array {
  return new Kind(length);
}

export const isPooled = (_numbers: Float64Array): boolean => false;

/** Memory is scarce, and an interpreter gains nothing from long loops. */
export const ARRAY_BLOCK = 32;

/** An interpreter's loop is never quicker than its regular expressions. */
export const SHORT_TEXT = 0;

export const latin1Text = (): undefined => undefined;
export const writeLatin1 = (): boolean => false;
export const sortedIntegers = (): undefined => undefined;
