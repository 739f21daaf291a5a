import type { SymbolRecorder } from '../../../source/symbols.ts';
import { Slot } from '../../ir/nodes.ts';
import { forEachStatement } from '../../ir/traversal.ts';
import { describeType } from '../../types/names.ts';
import * as types from '../../types/type.ts';
import type { Type } from '../../types/type.ts';
import type { Definition, Global, Local, UserFunction } from '../bindings.ts';
import type { Instances } from './instances.ts';

/** Gives each variable the union of all that it is given, and each function that of what it returns. */
export function recordTypes(
  instances: Instances,
  exported: UserFunction[],
  symbols: SymbolRecorder,
): void {
  const functions = new Set(exported);
  const variables = new Map<Local | Global, Set<Type>>();
  const results = new Map<Definition, Set<string>>();
  const note = (binding: Local | Global | undefined, type: Type): void => {
    if (binding) variables.set(binding, (variables.get(binding) ?? new Set<Type>()).add(type));
  };
  for (const [global, { type }] of instances.sharedGlobals()) note(global, type);
  for (const instance of instances.all()) {
    const { definition, code, effect } = instance.routine;
    for (const callee of definition.callees) functions.add(callee);
    code.operands.forEach(
      (operand, at) => operand instanceof Slot && note(operand.binding, instance.operands[at].type),
    );
    forEachStatement(
      instance.body,
      (node) => node.kind === 'write' && node.value && note(node.slot.binding, node.value.type),
    );
    if (effect.touchesStack || instance.returns.type === types.NEVER) continue;
    const given = instance.results.map(({ type }) => describeType(type));
    const text = given.length > 1 ? `(${given.join(', ')})` : (given[0] ?? 'Void_Type');
    results.set(definition, (results.get(definition) ?? new Set<string>()).add(text));
  }
  for (const [binding, given] of variables) {
    const text = [...new Set([...given].map((type) => describeType(type)).filter(Boolean))].join(
      ' | ',
    );
    if (text) symbols.setType(binding, text);
  }
  for (const binding of functions) {
    const given = results.get(binding.definition!);
    if (given) symbols.setType(binding, [...given].join(' | '));
  }
}
