/** Hash functions that agree with the equivalence predicates. Results are below 2^30. */
import { imul, isBytes, WeakTable, type Table } from '#builtins';
import { state } from '../../core/state.ts';
import { Pair, type Value } from '../values.ts';
import { Flonum } from '../numbers/flonum.ts';
import { Compound } from '../numbers/tower.ts';
import { SchemeString } from './strings.ts';
import { SchemeSymbol } from './symbols.ts';
import { Char } from './characters.ts';

const MASK = 0x3fffffff;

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

declare module '../../core/state.ts' {
  interface ProgramState {
    identityCount?: number;
  }
}

/** An object keeps its hash in every environment that sees it. Each counts for itself. */
let identities: Table<object, number> | undefined;

/** Agrees with `eqv?`, and so with `eq?`. */
export function hashByIdentity(value: Value): number {
  if (typeof value === 'number') return mix(value | 0, (value / 0x100000000) | 0);
  if (typeof value === 'boolean') return value ? 1 : 0;
  if (value instanceof SchemeSymbol) return value.hash || (value.hash = hashText(value.name));
  if (value instanceof Char) return mix(value.code, 1);
  if (typeof value === 'bigint') return hashText(value.toString(16));
  if (value instanceof Flonum || value instanceof Compound) return hashText(value.print());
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

/** Agrees with `equal?`. */
export function hashByContents(root: Value): number {
  if (typeof root !== 'object') return hashByIdentity(root);
  if (root instanceof SchemeString) return hashText(root.toString());
  let hash = 0;
  const parts: Value[] = [root];
  for (let index = 0; index < parts.length && index < PARTS_HASHED; index++) {
    const part = parts[index];
    if (part instanceof Pair) {
      hash = mix(hash, 3);
      parts.push(part.car, part.cdr);
    } else if (Array.isArray(part) || isBytes(part)) {
      hash = mix(hash, part.length);
      for (let at = 0; at < part.length && parts.length < PARTS_HASHED; at++) parts.push(part[at]);
    } else {
      hash = mix(hash, part instanceof SchemeString ? hashByContents(part) : hashByIdentity(part));
    }
  }
  return hash;
}
