/** `func!` and `cfunc!`. */
import { indentation } from '../formatting.ts';
import { AFUNC, CFUNC, FUNC } from '../kinds.ts';
import { toData } from '../printing.ts';
import { signatureOf, type Signature } from '../signatures.ts';
import type { Type, Value } from '../values.ts';
import type { Context } from './contexts.ts';
import { Series, Store, type Block } from './series.ts';
import type { Slot } from './words.ts';

export type Invoke = (this: Func, ...values: Value[]) => Value;

/** The names of the words whose slots a function keeps, where those are in its body, and where its literals are. */
export type PartPaths = [keys: string[], slots: number[][], literals: number[][]];

/** What the functions that one `func` expression makes have in common. */
export interface Definition {
  readonly signature: Signature;
  readonly invoke: Invoke;
  /** How it prints, up to its body if it has one. */
  readonly source: string;
  /** The variables that words in its body may be bound to. */
  readonly scope?: Context | undefined;
  /** With this, the copies of a function share its body, and each has only its own slots and literals. */
  readonly parts?: PartPaths | undefined;
}

export class Func {
  readonly signature: Signature;
  readonly invoke: Invoke;

  /** Compiled code has a `body` only if it needs one to find its context or its own literals. */
  constructor(
    readonly type: Type<Func>,
    readonly definition: Definition,
    readonly body: Block | undefined,
    readonly slots?: Slot[],
    readonly literals?: Value[],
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
  parts?: PartPaths,
): Definition {
  return { signature: signatureOf(parameters), invoke: invoke as Invoke, source, scope, parts };
}

export function nativeOf(parameters: string, invoke: (...values: never[]) => Value | void): Func {
  return new Func(cfuncType, definitionOf(parameters, invoke), undefined);
}

/** A copy of a block, with another item at the end of a path. */
function withItemAt(block: Block, [index, ...rest]: number[], item: Value): Block {
  const items = block.store.items.slice();
  items[index] = rest.length > 0 ? withItemAt(items[index] as Block, rest, item) : item;
  return new Series(block.type, new Store(items, items.length, ''), 0, -1, block.startsLine);
}

function printedBody({ definition: { parts }, body, literals }: Func, depth: number): string {
  const own = parts?.[2].reduce((block, path, at) => withItemAt(block, path, literals![at]), body!);
  return toData(own ?? body, Math.max(depth, 0));
}

export const funcType: Type<Func> = {
  name: 'func!',
  id: FUNC,
  copy: ({ definition, body, slots, literals }) =>
    new Func(funcType, definition, body, slots, literals),
  toData: (func, depth) =>
    func.definition.source.replace(/\n/g, '\n' + indentation(depth)) +
    (func.body ? printedBody(func, depth) : ''),
};

export const cfuncType: Type<Func> = {
  name: 'cfunc!',
  id: CFUNC,
  compare: (a, b) => (a instanceof Func && b instanceof Func && a.invoke === b.invoke ? 0 : NaN),
  toData: () => '~cfunc!~',
};

/** Boron's type for machine code. There are no values of it. */
export const afuncType: Type<Func> = { name: 'afunc!', id: AFUNC, toData: () => '~afunc!~' };
