/**
 * A function that can come to an `eval` is entered only while the code is valid. So only its statements from the first
 * such call to the last have to be generic, and the rest are there in both forms:
 *
 *     define main () { A; eval (s); B; }   becomes   { A; generic eval (s); if (holds) B; else generic B; }
 */
import { findStatements } from '../../syntax/subexpressions.ts';
import type { Statement, StatementOf } from '../../syntax/tree.ts';
import type { Binding, Definition } from '../bindings.ts';
import type { Dynamism } from '../dynamism.ts';
import { block, when } from '../synthesis.ts';
import type { CallGraph } from './call-graph.ts';
import { forEachNode, namesIn, type GenericCode } from './generic-code.ts';
import { operation } from './operations.ts';

const bindingsIn = (part: unknown): Binding[] =>
  namesIn(part).flatMap(({ binding }) => binding ?? []);

export function guardFunction(
  definition: Definition,
  graph: CallGraph,
  generic: GenericCode,
  dynamism: Dynamism,
): void {
  const { statements, span } = definition.body[0] as StatementOf<'block'>;
  // A handler runs at other places than where it stands.
  if (findStatements(statements, ({ kind }) => kind === 'handler').length > 0) {
    definition.body = generic.of(definition.body);
    return;
  }
  const isDynamic = (statement: Statement): boolean =>
    namesIn(statement).some(
      (name) =>
        dynamism.left.has(name) ||
        (name.binding?.kind === 'function' && graph.dynamic.has(name.binding)),
    );
  // Its only such call may have been in a branch that is never taken.
  const [first, last] = [statements.findIndex(isDynamic), statements.findLastIndex(isDynamic)];
  if (first < 0) return;
  const [before, middle, after] = [
    statements.slice(0, first),
    statements.slice(first, last + 1),
    statements.slice(last + 1),
  ];
  const [genericMiddle, genericAfter] = [generic.of(middle), generic.of(after)];

  // A direct call is compiled for any type if it passes a value whose type is not known. A generic one looks at the value.
  const passesUntyped = (part: Statement[], untyped: Set<Binding>): boolean => {
    const isTaker = (binding: Binding | undefined): boolean =>
      binding?.kind === 'function' && graph.takesArguments(binding);
    const passed: unknown[] = [];
    forEachNode(part, (node) => {
      if (node.kind === 'assignment') passed.push(node.value);
      else if (node.kind === 'variables') passed.push(node.variables.map(({ value }) => value));
      else if (node.kind === 'loop') passed.push(node.loop.kind === 'foreach' && node.loop.source);
      else if (
        node.kind === 'call' &&
        node.callee.kind === 'name' &&
        isTaker(node.callee.binding)
      ) {
        passed.push(node.operands);
      }
    });
    return (
      bindingsIn(part).some(isTaker) &&
      bindingsIn(passed).some(
        (each) => untyped.has(each) || (each.kind === 'global' && generic.boxed.has(each)),
      )
    );
  };
  const isBeforeGeneric = passesUntyped(before, new Set());
  const locals = bindingsIn(isBeforeGeneric ? [...before, ...middle] : middle).filter(
    ({ kind }) => kind === 'local',
  );
  const rest =
    after.length === 0 || passesUntyped(after, new Set(locals))
      ? genericAfter
      : [when(operation('holds', [], span), block(after, span), block(genericAfter, span))];
  definition.body = [
    block([...(isBeforeGeneric ? generic.of(before) : before), ...genericMiddle, ...rest], span),
  ];
}
