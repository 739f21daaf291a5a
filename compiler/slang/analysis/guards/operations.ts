/** The calls that guarded code makes of `CompiledAhead` in the runtime, and through that of the evaluator. */
import type { Span } from '../../../source/file.ts';
import type { Expression } from '../../syntax/tree.ts';
import type { Intrinsic } from '../bindings.ts';
import { integer, nameOf } from '../synthesis.ts';

/** These stand where an intrinsic has its library, and the linker knows them. */
export const AHEAD = '<ahead>';
export const EVALUATOR = '<evaluator>';

const SIGNATURES = {
  attach: '(list, function): void',
  note: '(int, int): void',
  enter: '(int): void',
  holds: '(): flag',
  current: '(function, int?): any',
  leavesIfInvalid: '(int): flag',
  leavesIfWorthTyping: '(int, int, ...any): flag',
  leavesIfChanged: '(int, int): flag',
  finish: '(): stack',
};

export function operation(
  name: keyof typeof SIGNATURES,
  given: (Expression | number)[],
  span: Span,
): Expression {
  const binding: Intrinsic = {
    kind: 'intrinsic',
    name,
    declaration: name + SIGNATURES[name],
    library: AHEAD,
  };
  const operands = given.map((each) => (typeof each === 'number' ? integer(each, span) : each));
  return { kind: 'call', callee: nameOf(binding, span), operands, qualifiers: [], span };
}
