import * as build from '../../ir/builders.ts';
import { withoutOptionalResult } from '../libraries/calls.ts';
import { Variable, type Expression } from '../../ir/nodes.ts';
import { positionAt, type Span } from '../../source/file.ts';
import type { Global, Local, UserFunction } from '../bindings.ts';
import { forwardValues } from '../forwarding.ts';
import { bare } from '../subexpressions.ts';
import type { Expression as Syntax, Statement, StatementOf } from '../syntax.ts';
import * as types from '../types.ts';
import { entryOf } from './calls.ts';
import type { Context } from './context.ts';
import { lowerGuarded, lowerThrow, lowerTry } from './exceptions.ts';
import { lowerAll, lowerExpression, testOf } from './expressions.ts';
import { branch, Join, leaveIf, leaveTo, negated } from './flow.ts';
import { handlersNamed, lowerReturn } from './functions.ts';
import { boxed } from './items.ts';
import { lowerJump, lowerLoop } from './loops.ts';
import { structLiteral } from './structs.ts';
import { Instance } from './unit.ts';
import { writeVariable } from './variables.ts';

/** The levels of `_boseos_info` from which each kind of code calls the statement handlers. */
export const HOOKS = { plain: 1, branching: 2, jumping: 3 };

/** A longer chain of `else if` is laid out flat. */
const DEEPEST_CHAIN = 8;

const lineOf = ({ file, start }: Span): Expression => build.constant(positionAt(file, start).line);

export function notePlace(context: Context, span: Span): void {
  const { options, debugs } = context.unit;
  context.span = span;
  if (!context.flow) return;
  // This cannot change what waiting items give, so they need not be evaluated first.
  if (options.tracksPlaces) {
    context.statements.push(build.assign(context.register('line'), lineOf(span)));
  }
  if (debugs) context.statements.push(build.javascript('reachLine($0)', [lineOf(span)]));
}

export function hasHooks({ definition }: Context, level: number): boolean {
  return (definition.statementHooks & 0xff) >= level;
}

export function beginStatement(context: Context, span: Span): void {
  const file = build.constant(context.unit.options.pathOf(span.file));
  context.expose();
  context.emit(context.js('beginStatement($0, $1)', file, lineOf(span)));
}

/** Lowers what the debugger sees as one statement. */
function hooked(context: Context, level: number, span: Span, lower: () => void): void {
  notePlace(context, span);
  if (!hasHooks(context, level)) return lower();
  beginStatement(context, span);
  lower();
  context.expose();
  context.emit(context.js('endStatement()'));
}

/** The expressions in the heading of a branch or a loop. */
export function lowerHeading(context: Context, nodes: Syntax[]): void {
  if (nodes.length > 0) {
    hooked(context, HOOKS.branching, nodes[0].span, () => lowerAll(context, nodes));
  }
}

export function lowerTest(context: Context, nodes: Syntax[]): Expression {
  lowerHeading(context, nodes);
  return testOf(context, context.take());
}

function lowerIf(context: Context, { clauses, otherwise }: StatementOf<'if'>): void {
  const testAt = (at: number): Expression => {
    const test = lowerTest(context, clauses[at].test);
    return clauses[at].negated ? negated(test) : test;
  };
  const from = (at: number): void => {
    if (at === clauses.length) return otherwise && lowerStatement(context, otherwise);
    branch(
      context,
      testAt(at),
      () => lowerStatement(context, clauses[at].body),
      () => from(at + 1),
    );
  };
  if (clauses.length <= DEEPEST_CHAIN) return from(0);
  const done = new Join(context, 'chain');
  done.around(() => {
    clauses.forEach(({ body }, at) =>
      leaveIf(context, testAt(at), () => {
        lowerStatement(context, body);
        done.jump();
      }),
    );
    from(clauses.length);
  });
}

function lowerSwitch(context: Context, node: StatementOf<'switch'>): void {
  lowerHeading(context, node.subject);
  const subject = context.hold(context.take(), 'subject');
  const done = new Join(context, 'switch');
  done.around(() => {
    for (const block of node.blocks) {
      const skipped = new Join(context, 'case');
      skipped.around(() => {
        context.within({ kind: 'case', subject, skipped }, () => lowerStatement(context, block));
        done.jump();
      });
    }
  });
}

function lowerGuard(context: Context, { test }: StatementOf<'guard'>): void {
  const fails = negated(lowerTest(context, test));
  const enclosure = context.innermost('case')!;
  leaveIf(context, fails, () => leaveTo(context, enclosure, () => enclosure.skipped.jump()));
}

function lowerItem(context: Context, item: Syntax): void {
  const node = bare(item);
  if (node.kind !== 'dereference') return lowerExpression(context, item);
  // `@f;` may call a function that gives nothing.
  lowerExpression(context, node.target);
  const target = boxed(context.take());
  context.span = node.span;
  context.expose();
  context.emit(context.js('pushDereferenced($0)', target));
}

function lowerTypedef(context: Context, { name, fields }: StatementOf<'typedef'>): void {
  const maker = context.unit.hoist(name, `new-${name.name}`, () => {
    const type = new Variable('type');
    const blanks = fields.map((): Expression => build.constant(null));
    return build.lambda(name.name, [type], structLiteral(fields, blanks, build.reference(type)));
  });
  const code = context.js('defineStructType($0, $1)', build.constant(name.name), maker);
  writeVariable(context, name.binding as Global, { type: types.OTHER, code });
}

/** Only a function that changes needs its definitions to be run. */
function lowerDefine(context: Context, { name, definition }: StatementOf<'define'>): void {
  const { unit } = context;
  const binding = name.binding as UserFunction;
  if (!definition || !binding.varies) return;
  context.emit(context.js('$0.invoke = $1', unit.referenceTo(binding), entryOf(unit, definition)));
}

function lowerAutoload(context: Context, { binding, file }: StatementOf<'autoload'>): void {
  const { unit } = context;
  const load = unit.hoist(file, 'load', () => {
    const instance = new Instance(file, []);
    return build.pureJavascript('loadOnce($0)', [unit.add(instance)]);
  });
  context.emit(context.js('loadOnFirstCall($0, $1)', unit.referenceTo(binding), load));
}

export function lowerStatement(context: Context, node: Statement): void {
  if (!context.flow) return;
  context.span = node.span;
  switch (node.kind) {
    case 'expressions':
      if (node.items.length === 0) return;
      return hooked(context, HOOKS.plain, node.span, () =>
        node.items.forEach((item) => lowerItem(context, withoutOptionalResult(item))),
      );
    case 'variables':
      for (const { name, value } of node.variables) {
        if (!value) continue;
        hooked(context, HOOKS.plain, name.span, () => {
          lowerExpression(context, value);
          writeVariable(context, name.binding as Local | Global, context.take());
        });
      }
      return;
    case 'block':
      return lowerStatements(
        context,
        context.unit.options.forwardsValues ? forwardValues(node.statements) : node.statements,
      );
    case 'if':
      return lowerIf(context, node);
    case 'loop':
      return lowerLoop(context, node);
    case 'switch':
      return lowerSwitch(context, node);
    case 'guard':
      return lowerGuard(context, node);
    case 'break':
    case 'continue':
      return lowerJump(context, node);
    case 'return':
      lowerHeading(context, node.values);
      return lowerReturn(context);
    case 'throw':
      return lowerThrow(context, node);
    case 'try':
      return lowerTry(context, node);
    case 'handler': {
      const index = handlersNamed(context, node.name).indexOf(node);
      return context.emit(build.assign(context.register(node.name), build.constant(index)));
    }
    case 'typedef':
      return lowerTypedef(context, node);
    case 'define':
      return lowerDefine(context, node);
    case 'autoload':
      return lowerAutoload(context, node);
    case 'postfix':
      return lowerStatement(context, node.meaning!);
  }
}

const isErrorBlock = (node: Statement | undefined): node is StatementOf<'handler'> =>
  node?.kind === 'handler' && node.name === 'ERROR_BLOCK';

/** An `ERROR_BLOCK` guards the rest of its block, up to the next one. */
export function lowerStatements(context: Context, nodes: Statement[]): void {
  const { definition, unit } = context;
  const changesFile =
    nodes === definition.body && definition.name === undefined && unit.options.tracksPlaces;
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at];
    if (changesFile && node.span.file !== nodes[at - 1]?.span.file) {
      const path = build.constant(unit.options.pathOf(node.span.file));
      context.emit(build.assign(context.register('file'), path));
    }
    if (!isErrorBlock(node)) {
      lowerStatement(context, node);
      continue;
    }
    const first = at + 1;
    while (at + 1 < nodes.length && !isErrorBlock(nodes[at + 1])) at++;
    lowerGuarded(context, node, nodes.slice(first, at + 1));
  }
}
