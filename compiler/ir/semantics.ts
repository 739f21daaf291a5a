import type { Dispatch, Expression, Lambda, Module, Type } from './nodes.ts';

/** What inference needs to know about a source language. */
export interface Lattice {
  readonly types: {
    readonly any: Type;
    readonly false: Type;
    readonly true: Type;
    readonly procedure: Type;
    /** A variable whose values all have this type is kept unboxed. */
    readonly unboxable: Type;
  };
  typeOfConstant(value: unknown): Type;
}

/** What the other shared passes need to know too. */
export interface Semantics extends Lattice {
  /** Whether the constant cannot change, and so may be copied to where it is used. */
  isImmutable(value: unknown): boolean;
  /** The value of a rest parameter. */
  restOf(operands: Expression[]): Expression;
  dispatcher(dispatch: Dispatch): Lambda;
  /** The language's own optimisations, which run once loops have been found. */
  optimize(module: Module): void;
  /** Tells inference what the heap holds, once it is known which functions escape. */
  findPlaces?(module: Module): void;
  /** Turns primitives and constants into JavaScript, and tests into booleans. */
  select(module: Module): void;
}
