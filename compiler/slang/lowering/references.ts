/** `&x`, of anything. */
import type { Expression } from '../ir/nodes.ts';
import * as ir from '../ir/builders.ts';
import { bare } from '../syntax/subexpressions.ts';
import type { Expression as Syntax } from '../syntax/tree.ts';
import { importedValue } from './calls.ts';
import { callableOf } from './entries.ts';
import { valueOf, type Lowering } from './lowering.ts';
import { lowerSubscript } from './subscripts.ts';

export function referenceTo(lowering: Lowering, written: Syntax): Expression {
  const { code, variables } = lowering;
  const node = bare(written);
  if (node.kind === 'field') {
    return code.service('fieldReference', valueOf(lowering, node.target), ir.string(node.name));
  }
  if (node.kind === 'index') {
    const { indices, isListed, target } = lowerSubscript(lowering, node);
    const list = isListed ? indices[0] : code.applyAll({ op: 'indices' }, indices);
    return code.service('elementReference', list, target);
  }
  if (node.kind !== 'name') throw new Error(`the resolver let a ${node.kind} be referred to`);
  const binding = node.binding!;
  if (binding.kind === 'local' || binding.kind === 'global') return variables.boxOf(binding)!;
  return binding.kind === 'foreign' ? importedValue(code, binding) : callableOf(lowering, binding);
}
