/**
 * Turns a throw into a jump where its handler is in sight, since an engine takes as long to throw as to make a thousand calls.
 *
 *     try { f (); throw a; } catch (e) { H }      becomes
 *     rescue: { try { f (); if (pending) goto rescue; goto rescue (a); } catch (e) { goto rescue (e); } } H
 *
 * Here `f` is a function that throws, and whose calls are all known. It leaves the error in a variable of the module and
 * returns, and each caller tests that variable. The `try` stays, for whatever the runtime throws. This is for a module
 * with plain calls, whose functions are all at the top level.
 */
import * as build from '../ir/builders.ts';
import { Label, Variable, type Expression, type Lambda, type Module } from '../ir/nodes.ts';
import type { Operation, Statement, Try } from '../ir/nodes.ts';
import { calleeOf, forEachChild, replaceChildren } from '../ir/traversal.ts';

/** How a language throws. */
export interface Throwing {
  /** For an operation that does nothing but make an error and throw it: the code that only makes it. */
  errorOf(operation: Operation): Expression | undefined;
  throwing(error: Expression): Expression;
}

const nothing = (): Expression => build.constant(undefined);

/** A `try` whose handler throws at once only notes where an error has been. */
function isPassing({ rescue }: Try, language: Throwing): boolean {
  return rescue?.body.kind === 'operation' && language.errorOf(rescue.body) !== undefined;
}

/** The functions that are to return their errors: those that may run under a handler, and that throw or call one of these. */
function findReturning(module: Module, language: Throwing): Set<Variable> {
  const calls = new Map(module.functions.map(({ variable }) => [variable, new Set<Variable>()]));
  const escaping = new Set(module.exports.values());
  const [handled, throwers] = [new Set<Variable>(), new Set<Variable>()];
  const scan = (node: Statement, owner: Variable | undefined, isHandled: boolean): void => {
    const callee = calleeOf(node);
    if (node.kind === 'call' && callee && calls.has(callee)) {
      if (owner) calls.get(owner)!.add(callee);
      if (isHandled) handled.add(callee);
      return node.operands.forEach((operand) => scan(operand, owner, isHandled));
    }
    if (node.kind === 'reference') escaping.add(node.variable);
    if (node.kind === 'operation' && owner && language.errorOf(node)) throwers.add(owner);
    if (node.kind === 'try' && isPassing(node, language)) return scan(node.body, owner, isHandled);
    const tried = node.kind === 'try' && node.rescue && node.body;
    forEachChild(node, (child) => scan(child, owner, isHandled || child === tried));
  };
  for (const { variable, lambda } of module.functions) scan(lambda.body, variable, false);
  for (const node of [module.main.body, ...module.constants]) scan(node, undefined, false);

  const callers = new Map<Variable, Variable[]>();
  for (const caller of handled) {
    if (escaping.has(caller)) continue;
    for (const callee of calls.get(caller)!) {
      handled.add(callee);
      if (!callers.has(callee)) callers.set(callee, []);
      callers.get(callee)!.push(caller);
    }
  }
  const returning = new Set(
    [...throwers].filter((each) => handled.has(each) && !escaping.has(each)),
  );
  for (const callee of returning) callers.get(callee)?.forEach((caller) => returning.add(caller));
  return returning;
}

/** Where an error goes: to a label that takes it, or with no label to the engine. */
interface Target {
  label: Label | undefined;
  isUsed: boolean;
}

export function jumpToHandlers(module: Module, language: Throwing): void {
  const returning = findReturning(module, language);
  const pending = Object.assign(new Variable('pending-error'), { global: true, assigned: true });
  if (returning.size > 0) module.variables.push(pending);

  function send(error: Expression, target: Target): Expression {
    target.isUsed = true;
    return target.label ? build.jump(target.label, [error]) : language.throwing(error);
  }

  function checked(call: Expression, target: Target): Expression {
    const isPending = build.javascript('$0 !== undefined', [build.reference(pending)]);
    const taken = build.withValue(
      build.reference(pending),
      (error) => build.block([build.assign(pending, nothing())], send(error(), target)),
      'error',
    );
    const check = build.conditional(isPending, taken, nothing());
    return build.withValue(call, (result) => build.block([check], result()), 'result');
  }

  function attempt(node: Try, rescue: NonNullable<Try['rescue']>, outer: Target): Expression {
    const label = new Label('rescue');
    const inner = { label, isUsed: false };
    node.body = visit(node.body, inner);
    if (inner.isUsed || !isPassing(node, language)) rescue.body = visit(rescue.body, outer);
    if (!inner.isUsed) return node;
    const thrown = new Variable('thrown');
    const tried = build.attempt(node.body, {
      variable: thrown,
      body: build.jump(label, [build.reference(thrown)]),
    });
    const whole = build.labels(
      [{ label, parameters: [rescue.variable], body: rescue.body }],
      tried,
    );
    return node.cleanup ? build.attempt(whole, undefined, node.cleanup) : whole;
  }

  function visit(node: Expression, target: Target): Expression {
    if (node.kind === 'try' && node.rescue && (target.label || !isPassing(node, language))) {
      return attempt(node, node.rescue, target);
    }
    replaceChildren(node, (child) => visit(child, target));
    if (returning.has(calleeOf(node)!)) return checked(node, target);
    const error = node.kind === 'operation' && target.label && language.errorOf(node);
    return error ? send(error, target) : node;
  }

  function convert(lambda: Lambda, returnsErrors: boolean): void {
    const label = returnsErrors ? new Label('failed') : undefined;
    const target = { label, isUsed: false };
    lambda.body = visit(lambda.body, target);
    if (!label || !target.isUsed) return;
    const error = new Variable('error');
    const body = build.block([build.assign(pending, build.reference(error))], nothing());
    lambda.body = build.labels([{ label, parameters: [error], body }], lambda.body);
  }

  for (const { variable, lambda } of module.functions) convert(lambda, returning.has(variable));
  convert(module.main, false);
}
