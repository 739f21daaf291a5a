import type { Global, Local, UserFunction } from '../analysis/bindings.ts';
import type { Expression } from '../ir/nodes.ts';
import { withoutOptionalResult } from '../libraries/calls.ts';
import { bare } from '../syntax/subexpressions.ts';
import type { Expression as Syntax, Statement, StatementOf } from '../syntax/tree.ts';
import { branch, Join, leaveIf } from './control.ts';
import { callableOf, functionEntry } from './entries.ts';
import { lowerGuarded, lowerThrow, lowerTry } from './exceptions.ts';
import { passHandler } from './handlers.ts';
import { lowerJump, lowerLoop } from './loops.ts';
import { valueOf, type Lowering } from './lowering.ts';
import { hooked, HOOKS, lowerHeading, lowerTest, noteFile } from './places.ts';

/** A longer chain of `else if` is laid out flat. */
const DEEPEST_CHAIN = 8;

function lowerIf(lowering: Lowering, { clauses, otherwise }: StatementOf<'if'>): void {
  const { code } = lowering;
  const testAt = (at: number): Expression =>
    lowerTest(lowering, clauses[at].test, clauses[at].negated);
  const from = (at: number): void => {
    if (at === clauses.length) return otherwise && lowerStatement(lowering, otherwise);
    branch(
      code,
      testAt(at),
      () => lowerStatement(lowering, clauses[at].body),
      () => from(at + 1),
    );
  };
  if (clauses.length <= DEEPEST_CHAIN) return from(0);
  const done = new Join(code, 'chain');
  done.around(() => {
    clauses.forEach(({ body }, at) =>
      leaveIf(code, testAt(at), () => {
        lowerStatement(lowering, body);
        done.jump();
      }),
    );
    from(clauses.length);
  });
}

function lowerSwitch(lowering: Lowering, node: StatementOf<'switch'>): void {
  const { code, enclosures } = lowering;
  lowerHeading(lowering, node.subject);
  const subject = code.hold(code.take(), 'subject');
  const done = new Join(code, 'switch');
  done.around(() => {
    for (const block of node.blocks) {
      const skipped = new Join(code, 'case');
      skipped.around(() => {
        enclosures.within({ kind: 'case', subject, skipped }, () =>
          lowerStatement(lowering, block),
        );
        done.jump();
      });
    }
  });
}

function lowerGuard(lowering: Lowering, { test }: StatementOf<'guard'>): void {
  const { code, enclosures } = lowering;
  const fails = lowerTest(lowering, test, true);
  const enclosure = enclosures.innermost('case')!;
  leaveIf(code, fails, () => enclosures.leaveTo(enclosure, () => enclosure.skipped.jump()));
}

function lowerItem(lowering: Lowering, item: Syntax): void {
  const { code } = lowering;
  const node = bare(item);
  if (node.kind !== 'dereference') return lowering.expression(item);
  // `@f;` may call a function that gives nothing.
  const target = valueOf(lowering, node.target);
  code.span = node.span;
  code.expose();
  code.run('pushDereferenced', target);
}

function lowerVariables(lowering: Lowering, { variables }: StatementOf<'variables'>): void {
  for (const { name, value } of variables) {
    if (!value) continue;
    hooked(lowering, HOOKS.plain, name.span, () =>
      lowering.variables.write(name.binding as Local | Global, valueOf(lowering, value)),
    );
  }
}

/** Only a function that changes needs its definitions to be run. */
function lowerDefine(lowering: Lowering, { name, definition }: StatementOf<'define'>): void {
  const { code, routines } = lowering;
  const binding = name.binding as UserFunction;
  if (!definition || !binding.varies) return;
  const routine = functionEntry(routines, definition);
  code.run(
    'redefine',
    callableOf(lowering, binding),
    code.apply({ op: 'function', routine, runsOnce: false }),
  );
}

function lowerAutoload(lowering: Lowering, { binding, file }: StatementOf<'autoload'>): void {
  const { code, routines } = lowering;
  const routine = routines.once(file, () => ({ definition: file }));
  code.run(
    'loadOnFirstCall',
    callableOf(lowering, binding),
    code.apply({ op: 'function', routine, runsOnce: true }),
  );
}

export function lowerStatement(lowering: Lowering, node: Statement): void {
  const { code, variables } = lowering;
  if (!code.isReached) return;
  code.span = node.span;
  switch (node.kind) {
    case 'expressions':
      if (node.items.length === 0) return;
      return hooked(lowering, HOOKS.plain, node.span, () =>
        node.items.forEach((item) => lowerItem(lowering, withoutOptionalResult(item))),
      );
    case 'variables':
      return lowerVariables(lowering, node);
    case 'block':
      return lowerStatements(lowering, node.statements);
    case 'if':
      return lowerIf(lowering, node);
    case 'loop':
      return lowerLoop(lowering, node);
    case 'switch':
      return lowerSwitch(lowering, node);
    case 'guard':
      return lowerGuard(lowering, node);
    case 'break':
    case 'continue':
      return lowerJump(lowering, node);
    case 'return':
      lowerHeading(lowering, node.values);
      return lowering.exit();
    case 'throw':
      return lowerThrow(lowering, node);
    case 'try':
      return lowerTry(lowering, node);
    case 'handler':
      return passHandler(lowering, node);
    case 'typedef': {
      const { name, fields } = node;
      return variables.write(name.binding as Global, code.apply({ op: 'typedef', name, fields }));
    }
    case 'define':
      return lowerDefine(lowering, node);
    case 'autoload':
      return lowerAutoload(lowering, node);
    case 'publish':
      return variables.write(node.copy, variables.contents(node.variable));
    case 'postfix':
      return lowerStatement(lowering, node.meaning!);
  }
}

const isErrorBlock = (node: Statement | undefined): node is StatementOf<'handler'> =>
  node?.kind === 'handler' && node.name === 'ERROR_BLOCK';

/** An `ERROR_BLOCK` guards the rest of its block, up to the next one. */
export function lowerStatements(lowering: Lowering, nodes: Statement[]): void {
  const { definition } = lowering.blueprint;
  const changesFile =
    nodes === definition.body && definition.name === undefined && lowering.options.tracksPlaces;
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at];
    if (changesFile && node.span.file !== nodes[at - 1]?.span.file) {
      noteFile(lowering, node.span.file);
    }
    if (!isErrorBlock(node)) {
      lowerStatement(lowering, node);
      continue;
    }
    const first = at + 1;
    while (at + 1 < nodes.length && !isErrorBlock(nodes[at + 1])) at++;
    lowerGuarded(lowering, node, nodes.slice(first, at + 1));
  }
}
