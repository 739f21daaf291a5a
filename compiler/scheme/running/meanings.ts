/** Scheme, as the first tier sees it. A primitive's code is compiled into a function when it is first met. */
import { trampoline, type Entry } from '../../../runtime/core/trampoline.ts';
import { applyToArray } from '../../../runtime/scheme/control/procedures.ts';
import type { CodeStore } from '../../backend.ts';
import * as build from '../../ir/builders.ts';
import type { Meanings } from '../../ir/interpreter.ts';
import { Variable, type Operation, type Primitive } from '../../ir/nodes.ts';
import { instantiate } from '../in-process.ts';
import { SchemePrimitive } from '../primitives/index.ts';
import { valueOfBuiltin } from './world.ts';

/** An operation with more would need a function of its own, which would never be used again. */
const MOST_OPERANDS = 16;

export class SchemeMeanings implements Meanings {
  /** By the number of operands. */
  private readonly performers = new WeakMap<Primitive, Entry[]>();
  readonly apply = applyToArray as Meanings['apply'];

  constructor(private readonly store: CodeStore | undefined) {}

  canPerform({ primitive, operands }: Operation): boolean {
    return primitive instanceof SchemePrimitive && operands.length <= MOST_OPERANDS;
  }

  performerOf({ primitive, operands }: Operation): Entry {
    let known = this.performers.get(primitive);
    if (!known) this.performers.set(primitive, (known = []));
    return (known[operands.length] ??= compiled(primitive, operands.length, this.store));
  }

  valueOfImport(exported: string): unknown {
    return valueOfBuiltin({ exported });
  }
}

function compiled(primitive: Primitive, count: number, store: CodeStore | undefined): Entry {
  const parameters = Array.from({ length: count }, () => new Variable('operand'));
  const body = build.operation(primitive, build.references(parameters));
  const code = build.closure(build.lambda(primitive.name, parameters, body));
  return trampoline(instantiate(code, { optimize: false, store }, 'cellc:eval').run) as Entry;
}
