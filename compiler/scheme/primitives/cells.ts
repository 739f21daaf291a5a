/** Operations on top-level variables: the cells that hold those which `eval` can see, and those that are unbound. */
import * as build from '../../ir/builders.ts';
import { NEVER, type Expression, type Origin } from '../../ir/nodes.ts';
import { ARRAY } from './calls.ts';
import { any, type Declaration } from './declaration.ts';
import { SchemePrimitive } from './index.ts';
import type { CellBinding } from '../analysis/bindings.ts';
import * as T from '../types.ts';

type Cell = Pick<CellBinding, 'name' | 'cell'>;

const declare = (gives: number, code: string, more?: Partial<Declaration>): SchemePrimitive =>
  new SchemePrimitive('cell', { takes: [any, any], gives, code, ...more });

const MAKE = declare(T.OTHER, 'makeCell($0)', { timeless: true });
const READ = declare(T.ANY, '$0.value ?? unbound($1)');
const DEFINE = declare(T.UNSPECIFIED, '$0.value = $1');
const ASSIGN = declare(T.UNSPECIFIED, '$0.value === undefined ? unbound($2) : $0.value = $1');
const OVER = declare(T.OTHER, 'cellOver($0, $1, $2)', { takes: [], timeless: true });
const INSTALL = declare(T.UNSPECIFIED, '$0($1, $2)', { takes: [] });
const UNBOUND = new SchemePrimitive('unbound', { takes: [any], gives: NEVER, code: 'unbound($0)' });

export function newCell(initial?: Expression): Expression {
  return build.operation(MAKE, initial ? [initial] : []);
}

export function makesCell(node: Expression): boolean {
  return node.kind === 'operation' && node.primitive === MAKE;
}

export function cellValue({ cell, name }: Cell, origin?: Origin): Expression {
  return build.operation(READ, [cell(), build.constant(name)], origin);
}

export function defineCell({ cell }: Cell, value: Expression): Expression {
  return build.operation(DEFINE, [cell(), value]);
}

export function assignCell({ cell, name }: Cell, value: Expression, origin?: Origin): Expression {
  return build.operation(ASSIGN, [cell(), value, build.constant(name)], origin);
}

/** A cell for a variable that is compiled ahead of time. `setter` may be false. */
export function cellOver(name: string, getter: Expression, setter: Expression): Expression {
  return build.operation(OVER, [build.constant(name), getter, setter]);
}

/** Hands an `Exposure`, as JSON, to the run-time compiler. That is in the module `from`, or else in the runtime. */
export function installEvaluator(
  from: string | undefined,
  exposure: string,
  cells: Expression[],
): Expression {
  const install = build.reference(build.imported('installEvaluator', from));
  install.variable.type = T.OTHER;
  return build.operation(INSTALL, [
    install,
    build.constant(exposure),
    build.operation(ARRAY, cells),
  ]);
}

export function unboundFailure(name: string, origin?: Origin): Expression {
  return build.operation(UNBOUND, [build.constant(name)], origin);
}

/** The name, if the node is what `unboundFailure` made. */
export function unboundNameIn(node: Expression): string | undefined {
  const operand = node.kind === 'operation' && node.primitive === UNBOUND && node.operands[0];
  return operand && operand.kind === 'constant' ? (operand.value as string) : undefined;
}
