/** `func!` and `cfunc!`. */
import { indentation } from '../formatting.ts';
import { AFUNC, CFUNC, FUNC } from '../kinds.ts';
import { toData } from '../printing.ts';
import { signatureOf, type Signature } from '../signatures.ts';
import type { Type, Value } from '../values.ts';
import type { Context } from './contexts.ts';
import type { Block } from './series.ts';

export type Invoke = (this: Func, ...values: Value[]) => Value;

/** What the functions that one `func` expression makes have in common. */
export interface Definition {
  readonly signature: Signature;
  readonly invoke: Invoke;
  /** How it prints, up to its body if it has one. */
  readonly source: string;
  /** The variables that words in its body may be bound to. */
  readonly scope?: Context | undefined;
}

export class Func {
  readonly signature: Signature;
  readonly invoke: Invoke;

  /** Compiled code has a `body` only if it needs one to find its context or its own literals. */
  constructor(
    readonly type: Type<Func>,
    readonly definition: Definition,
    readonly body: Block | undefined,
  ) {
    this.signature = definition.signature;
    this.invoke = definition.invoke;
  }
}

export function definitionOf(
  parameters: string,
  invoke: (...values: never[]) => Value | void,
  source = '',
  scope?: Context,
): Definition {
  return { signature: signatureOf(parameters), invoke: invoke as Invoke, source, scope };
}

export function nativeOf(parameters: string, invoke: (...values: never[]) => Value | void): Func {
  return new Func(cfuncType, definitionOf(parameters, invoke), undefined);
}

export const funcType: Type<Func> = {
  name: 'func!',
  id: FUNC,
  copy: ({ definition, body }) => new Func(funcType, definition, body),
  toData: ({ definition, body }, depth) =>
    definition.source.replace(/\n/g, '\n' + indentation(depth)) +
    (body ? toData(body, Math.max(depth, 0)) : ''),
};

export const cfuncType: Type<Func> = {
  name: 'cfunc!',
  id: CFUNC,
  compare: (a, b) => (a instanceof Func && b instanceof Func && a.invoke === b.invoke ? 0 : NaN),
  toData: () => '~cfunc!~',
};

/** Boron's type for machine code. There are no values of it. */
export const afuncType: Type<Func> = { name: 'afunc!', id: AFUNC, toData: () => '~afunc!~' };
