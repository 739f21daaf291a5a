/** Hash functions that agree with the equivalence predicates. Results are below 2^30. */
import { imul, isBytes, WeakTable, type Table } from '#builtins';
import { state } from '../../core/state.ts';
import { isPair, NIL, type Value } from '../values.ts';
import { Flonum } from '../numbers/flonum.ts';
import { big } from '../numbers/integers.ts';
import { Compound } from '../numbers/tower.ts';
import { SchemeString } from './strings.ts';
import { SchemeSymbol } from './symbols.ts';
import { Char } from './characters.ts';

const MASK = 0x3fffffff;
const WORD = 0x100000000;
const LARGE_PRIME = 0x7fffffff;

function mix(hash: number, part: number): number {
  const product = imul(hash ^ part, 0x9e3779b1);
  return (product ^ (product >>> 15)) & MASK;
}

function hashText(text: string): number {
  let hash = text.length;
  for (let index = 0; index < text.length; index++) {
    hash = (imul(hash, 31) + text.charCodeAt(index)) | 0;
  }
  return mix(hash, 0);
}

function hashString(string: SchemeString): number {
  if (string.codes === null) return hashText(string.text!);
  let hash = string.length;
  for (let index = 0; index < string.length; index++) {
    hash = (imul(hash, 31) + string.codeAt(index)) | 0;
  }
  return mix(hash, 0);
}

/** Takes the digits on both sides of the point, of the number or of its reciprocal. */
function hashDouble(value: number): number {
  let size = Math.abs(value);
  if (size < 1) size = 1 / size;
  if (size > WORD * WORD) size = Math.log(size) * WORD;
  const whole = mix(mix(value < 0 ? 4 : 5, size | 0), (size / WORD) | 0);
  return mix(whole, ((size - Math.floor(size)) * WORD) | 0);
}

declare module '../../core/state.ts' {
  interface ProgramState {
    identityCount?: number;
  }
}

/** An object keeps its hash in every environment that sees it. Each counts for itself. */
let identities: Table<object, number> | undefined;

/** Agrees with `eqv?`, and so with `eq?`. */
export function hashByIdentity(value: Value): number {
  if (typeof value === 'number') return mix(value | 0, (value / WORD) | 0);
  if (typeof value === 'boolean') return value ? 1 : 0;
  if (value instanceof SchemeSymbol) return value.hash || (value.hash = hashText(value.name));
  if (value instanceof Char) return mix(value.code, 1);
  if (typeof value === 'bigint') return mix(Number(value % big(LARGE_PRIME)), 6);
  if (value instanceof Flonum) return hashDouble(value.flonum);
  if (value instanceof Compound) return hashText(value.print());
  identities ??= new WeakTable();
  let hash = identities.get(value);
  if (hash === undefined) {
    state.identityCount = (state.identityCount ?? 0) + 1;
    identities.set(value, (hash = mix(state.identityCount, 2)));
  }
  return hash;
}

/** So many parts of a structure are looked at, which also ends the walk of a circular one. */
const PARTS_HASHED = 256;

let partsLeft = 0;

/** A large item leaves an eighth of the parts for those that follow it. */
function hashItem(item: Value, spared: number): number {
  if (typeof item !== 'object') return hashByIdentity(item);
  return hashParts(item, spared + ((partsLeft - spared) >> 3));
}

/** Looks at parts until only `spared` are left. */
function hashParts(value: Value, spared: number): number {
  let hash = 0;
  for (; isPair(value); value = value.cdr) {
    if (--partsLeft <= spared) return hash;
    hash = mix(hash + 3, hashItem(value.car, spared));
  }
  if (value === NIL) return hash;
  if (value instanceof SchemeString) return mix(hash, hashString(value));
  if (!Array.isArray(value) && !isBytes(value)) return mix(hash, hashByIdentity(value));
  hash = mix(hash, value.length);
  for (let index = 0; index < value.length && --partsLeft > spared; index++) {
    hash = mix(hash, hashItem(value[index], spared));
  }
  return hash;
}

/** Agrees with `equal?`. */
export function hashByContents(root: Value): number {
  if (typeof root !== 'object' || root instanceof SchemeSymbol) return hashByIdentity(root);
  if (root instanceof SchemeString) return hashString(root);
  partsLeft = PARTS_HASHED;
  return hashParts(root, 0);
}
