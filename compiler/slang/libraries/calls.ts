/** What a library says about the calls of its functions, beyond their signatures. */
import { bare } from '../syntax/subexpressions.ts';
import type { Expression } from '../syntax/tree.ts';
import { LIBRARIES } from './index.ts';
import type { Library } from './library.ts';

/** Stands for the parts of a string that show only at run time. */
const UNKNOWN = '?';

function libraryOf(callee: Expression): [Library, string] | undefined {
  const binding = callee.kind === 'name' ? callee.binding : undefined;
  return binding?.kind === 'intrinsic' && binding.library
    ? [LIBRARIES[binding.library], binding.name]
    : undefined;
}

/** `chips_clear;` as a statement means `() = chips_clear;`. */
export function withoutOptionalResult(item: Expression): Expression {
  const [library, name] = libraryOf(item.kind === 'call' ? item.callee : item) ?? [];
  if (!library?.optionalResults?.includes(name!)) return item;
  const { span } = item;
  return {
    kind: 'assignment',
    operator: '=',
    target: { kind: 'group', items: [], span },
    value: item,
    span,
  };
}

/** What can be seen of a string that is written out, added up, or formatted. */
export function outlineOf(written: Expression): string {
  let [node, rest] = [bare(written), ''];
  for (; node.kind === 'binary' && node.operator === '+'; node = bare(node.left)) {
    rest = outlineOf(node.right) + rest;
  }
  if (node.kind === 'string') return node.bytes + rest;
  if (node.kind !== 'call' || node.callee.kind !== 'name' || node.operands.length === 0) {
    return UNKNOWN + rest;
  }
  if (node.callee.name === 'strcat') return node.operands.map(outlineOf).join('') + rest;
  if (node.callee.name !== 'sprintf') return UNKNOWN + rest;
  return (
    outlineOf(node.operands[0]).replace(/%[^a-zA-Z%]*[a-zA-Z]/g, (field) =>
      /s/i.test(field) ? UNKNOWN : '1',
    ) + rest
  );
}

/** Whether a name is that of an evaluator which, with these arguments or with any, may run S-Lang. */
export function mayEvaluate(callee: Expression, operands?: Expression[]): boolean {
  const [library, name] = libraryOf(callee) ?? [];
  const isSlang = library?.evaluators?.[name!];
  return !!isSlang && (operands?.length !== 1 || isSlang(outlineOf(operands[0])));
}
