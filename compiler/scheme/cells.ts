/** Operations on the cells that hold top-level variables which `eval` can see. */
import * as build from '../ir/builders.ts';
import type { Expression, Origin } from '../ir/nodes.ts';
import { any, type Declaration } from './primitives/declaration.ts';
import { SchemePrimitive } from './primitives/index.ts';
import type { CellBinding } from './scope.ts';
import * as T from './types.ts';

type Cell = Pick<CellBinding, 'name' | 'cell'>;

const declare = (gives: number, code: string, more?: Partial<Declaration>): SchemePrimitive =>
  new SchemePrimitive('cell', { takes: [any, any], gives, code, ...more });

const MAKE = declare(T.OTHER, 'makeCell($0)', { timeless: true });
const READ = declare(T.ANY, '$0.value ?? unbound($1)');
const DEFINE = declare(T.UNSPECIFIED, '$0.value = $1');
const ASSIGN = declare(T.UNSPECIFIED, '$0.value === undefined ? unbound($2) : $0.value = $1');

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
