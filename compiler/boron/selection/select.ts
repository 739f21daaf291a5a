/** Gives each abstract operation of a module its JavaScript. */
import { TYPE_NAMES } from '../../../runtime/boron/kinds.ts';
import { camelCase } from '../../emit/names.ts';
import * as build from '../../ir/builders.ts';
import type { Constant, Expression, Module, Operation, Primitive } from '../../ir/nodes.ts';
import { replaceChildren } from '../../ir/traversal.ts';
import { runtime, type OperationName } from '../lowering/operations.ts';
import { fuse, isSpeculation } from './speculation.ts';
import { TEMPLATES } from './templates.ts';

/** The runtime's export for a datatype. */
function datatypeCode({ operands: [kind] }: Operation): Expression {
  const name = TYPE_NAMES[(kind as Constant).value as number].slice(0, -1);
  return build.reference(build.imported(`${camelCase(name)}Type`));
}

function invocation({ operands, origin }: Operation): Expression {
  const holes = operands.slice(1).map((_, position) => `$${position + 1}`);
  return build.javascript(`$0.invoke(${holes.join(', ')})`, operands, origin);
}

const isSafeDivisor = (node: Expression): boolean => node.kind === 'constant' && node.value !== 0;

export function selectJavaScript(module: Module): void {
  const selected = new Map<Primitive, Primitive>();

  function select(node: Expression): Expression {
    if (node.kind === 'constant' || node.kind === 'reference') return node;
    if (node.kind === 'operation' && isSpeculation(node)) return select(fuse(node));
    replaceChildren(node, select);
    return node.kind === 'operation' ? selectOperation(node) : node;
  }

  function selectOperation(operation: Operation): Expression {
    const { primitive, operands, origin } = operation;
    const name = primitive.name as OperationName;
    if (name === 'datatype') return datatypeCode(operation);
    if (name === 'invoke') return invocation(operation);
    const divides = name === 'div' || name === 'mod';
    if (divides && !isSafeDivisor(operands[1])) {
      return runtime(name === 'div' ? 'divideReals' : 'remainderOfReals', operands, origin);
    }
    if (!selected.has(primitive)) {
      const removable = primitive.removable || divides;
      selected.set(primitive, { ...primitive, removable, code: TEMPLATES[name] });
    }
    operation.primitive = selected.get(primitive)!;
    return operation;
  }

  for (const constant of module.constants) constant.value = select(constant.value);
  for (const { lambda } of module.functions) lambda.body = select(lambda.body);
  module.main.body = select(module.main.body);
}
