/** Calls, by what is called. One whose callee is not known goes through the real stack. */
import type { Binding, Foreign } from '../analysis/bindings.ts';
import { signatureOf } from '../intrinsics/index.ts';
import * as ir from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import type { Service } from '../ir/operations.ts';
import { bare } from '../syntax/subexpressions.ts';
import type { Expression as Syntax } from '../syntax/tree.ts';
import { callDirectly } from './direct-calls.ts';
import { callableOf } from './entries.ts';
import { callIntrinsic } from './intrinsic-calls.ts';
import { lowerStruct } from './literals.ts';
import { lowerAll, valueOf, type Lowering } from './lowering.ts';
import { countAsValue, type Count, type StackCode } from './stack.ts';

type Call = Extract<Syntax, { kind: 'call' }>;

export function importedValue(code: StackCode, binding: Foreign): Expression {
  return code.service(
    'importedValue',
    code.apply({ op: 'modules', binding }),
    ir.string(binding.name),
  );
}

function callThroughStack(
  code: StackCode,
  service: Service,
  callee: Expression,
  count: Count,
  qualifiers: Expression,
): void {
  code.expose();
  code.run(service, callee, countAsValue(count), qualifiers);
}

/** Calls what a name stands for, with `count` arguments on the stack. A variable just gives its value. */
export function callBinding(
  lowering: Lowering,
  binding: Binding,
  count: Count,
  qualifiers: Expression = ir.NULL,
): void {
  const { code, variables, options, blueprint } = lowering;
  if (!code.isReached) return;
  switch (binding.kind) {
    case 'local':
    case 'global':
      return code.push(variables.read(binding));
    case 'intrinsic': {
      const isTraced = options.debugs && signatureOf(binding.declaration)?.isVariable === false;
      if (!isTraced) return callIntrinsic(lowering, binding, count, qualifiers);
      return callThroughStack(
        code,
        'invokeTraced',
        callableOf(lowering, binding),
        count,
        qualifiers,
      );
    }
    case 'foreign':
      return callThroughStack(
        code,
        'callImported',
        importedValue(code, binding),
        count,
        qualifiers,
      );
    case 'function': {
      const definition = options.knownDefinition(binding, blueprint.definition);
      if (definition) return callDirectly(lowering, definition, count, qualifiers);
      return callThroughStack(code, 'invoke', callableOf(lowering, binding), count, qualifiers);
    }
  }
}

export function readBinding(lowering: Lowering, binding: Binding): Expression {
  if (binding.kind === 'local' || binding.kind === 'global') {
    return lowering.variables.read(binding);
  }
  callBinding(lowering, binding, 0);
  return lowering.code.take();
}

function lowerArguments(lowering: Lowering, node: Call, self?: Expression): [Count, Expression] {
  const { code } = lowering;
  const { operands, qualifiers, span } = node;
  const count = code.counting(() => {
    if (self) code.push(self);
    lowerAll(lowering, operands);
  });
  let given: Expression = ir.NULL;
  if (!Array.isArray(qualifiers)) {
    given = code.service('asQualifiers', valueOf(lowering, qualifiers));
  } else if (qualifiers.length > 0) given = lowerStruct(lowering, qualifiers);
  code.span = span;
  return [count, given];
}

export function lowerCall(lowering: Lowering, node: Call): void {
  const { code } = lowering;
  const callee = bare(node.callee);
  if (callee.kind === 'name') {
    return callBinding(lowering, callee.binding!, ...lowerArguments(lowering, node));
  }
  if (callee.kind === 'stack') return lowerAll(lowering, [...node.operands, callee]);
  if (node.callee.kind === 'field') {
    const self = code.hold(valueOf(lowering, node.callee.target), 'self');
    const [count, qualifiers] = lowerArguments(lowering, node, self);
    const method = code.apply({ op: 'field', name: node.callee.name }, self);
    return callThroughStack(code, 'callValue', method, count, qualifiers);
  }
  const written = callee.kind === 'dereference' ? callee.target : callee;
  const target = code.hold(valueOf(lowering, written), 'callee');
  const [count, qualifiers] = lowerArguments(lowering, node);
  if (target.kind === 'data-type' && target.name === 'ARRAY' && count === 2) {
    return code.push(code.applyAll({ op: 'make-array' }, code.takeMany(2)));
  }
  callThroughStack(code, 'callValue', target, count, qualifiers);
}
