/** The blocks that some code is written in, as far as they bind its words. */
import { isSetWord, keyOf, type SourceBlock } from '../syntax/blocks.ts';
import type { SourceFunction } from './routines.ts';
import type { Variable } from './variables.ts';

export interface ContextScope {
  readonly kind: 'context';
  /** Its specification. */
  readonly block: SourceBlock;
  /** The position of each of its words, and their names in that order. */
  readonly fields: ReadonlyMap<string, number>;
  readonly names: readonly string[];
  /** The words that it gives a function. */
  readonly methods: ReadonlySet<string>;
  /** It has no prototype, and so no other words. */
  readonly isExact: boolean;
  readonly outer: Scope;
}

/** In `foreach [name mod] …`, `mod` is built in, so both words are variables of that loop alone. */
export interface LoopScope {
  readonly kind: 'loop';
  /** The block of its words. */
  readonly block: SourceBlock;
  readonly variables: ReadonlyMap<string, Variable>;
  readonly outer: Scope;
}

export type Scope =
  | { readonly kind: 'script' }
  | { readonly kind: 'function'; readonly source: SourceFunction; readonly outer: Scope }
  | ContextScope
  | LoopScope
  /** A block that is a value, and so may be bound anew or changed. */
  | { readonly kind: 'open'; readonly outer: Scope };

export const SCRIPT: Scope = { kind: 'script' };

export function isWithinKind(scope: Scope, kind: Scope['kind']): boolean {
  return scope.kind === kind || (scope.kind !== 'script' && isWithinKind(scope.outer, kind));
}

/** The variable of the innermost function that has one of this name. */
export function localIn(scope: Scope, key: string): Variable | undefined {
  for (let at = scope; at.kind !== 'script'; at = at.outer) {
    const local = at.kind === 'function' && at.source.plain.variables.get(key);
    if (local) return local;
  }
}

/** A scope is the same object each time that its block is analysed, so that a change shows. */
export class Scopes {
  readonly contexts = new Map<SourceBlock, ContextScope>();
  readonly loops = new Map<SourceBlock, LoopScope>();

  context(block: SourceBlock, outer: Scope, isExact: boolean): ContextScope {
    const known = this.contexts.get(block);
    if (known?.outer === outer && known.isExact === isExact) return known;
    const fields = new Map<string, number>();
    const names: string[] = [];
    const methods = new Set<string>();
    block.items.forEach((item, index) => {
      if (!isSetWord(item)) return;
      const { key, name } = item.atom;
      const next = keyOf(block.items[index + 1]);
      if (!fields.has(key)) fields.set(key, names.push(name) - 1);
      if (next === 'func' || next === 'does') methods.add(key);
    });
    const scope = { kind: 'context', block, fields, names, methods, isExact, outer } as const;
    this.contexts.set(block, scope);
    return scope;
  }

  loop(block: SourceBlock, outer: Scope, variables: Map<string, Variable>): LoopScope {
    const known = this.loops.get(block);
    if (known?.outer === outer) return known;
    const scope = { kind: 'loop', block, variables, outer } as const;
    this.loops.set(block, scope);
    return scope;
  }
}
