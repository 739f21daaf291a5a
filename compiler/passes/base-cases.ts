/**
 * In a tree recursion half of the calls do nothing but reach a leaf, so its callers test for that
 * themselves: `(fib (- n 1))` becomes `(let ((m (- n 1))) (if (< m 2) m (fib m)))`.
 */
import * as build from '../ir/builders.ts';
import { Copier } from '../ir/copying.ts';
import type { Call, Expression, Lambda, Module, Origin, Statement, Variable } from '../ir/nodes.ts';
import {
  calleeOf,
  contains,
  forEachChild,
  forEachDefinition,
  tailsOf,
  knownTarget,
  rewrite,
  sizeOf,
} from '../ir/traversal.ts';

/** The most nodes, of tests and leaves, that are copied to each call. */
const LARGEST_COPIED = 30;
const LARGEST_FUNCTION = 200;

/** The callee makes the tests again, so they must give the same answers and do nothing else. */
function isRepeatable(code: Expression): boolean {
  return !contains(code, (node) => {
    if (node.kind === 'operation') return !node.primitive.repeatable;
    return node.kind !== 'constant' && node.kind !== 'reference' && node.kind !== 'if';
  });
}

/** The start of `body` that decides on leaves, with `otherwise` in place of the rest. */
function baseCases(body: Expression, otherwise: Expression, room: number): Expression {
  if (body.kind !== 'if' || !isRepeatable(body.test)) return otherwise;
  const { test, consequent, alternative } = body;
  const leaf = [consequent, alternative].find(isRepeatable);
  const left = leaf ? room - sizeOf(test, room) - sizeOf(leaf, room) : -1;
  if (left < 0) return otherwise;
  const branch = (code: Expression): Expression =>
    code === leaf ? code : baseCases(code, otherwise, left);
  return build.conditional(test, branch(consequent), branch(alternative));
}

/** The most calls of `self` on one path. */
export function branching(node: Statement, self: Variable): number {
  if (node.kind === 'functions') return 0;
  if (node.kind === 'if') {
    const [test, ...branches] = [node.test, node.consequent, node.alternative].map((part) =>
      branching(part, self),
    );
    return test + Math.max(...branches);
  }
  let count = calleeOf(node) === self ? 1 : 0;
  forEachChild(node, (child) => (count += branching(child, self)));
  return count;
}

class CopierAt extends Copier {
  constructor(private readonly site: Call) {
    super();
  }

  protected override origin(origin: Origin | undefined): Origin | undefined {
    const calledHere = (inner: Origin | undefined): Origin | undefined =>
      inner ? { ...inner, caller: calledHere(inner.caller) } : this.site.origin;
    return calledHere(origin);
  }
}

function peel(self: Variable, lambda: Lambda): void {
  const { parameters } = lambda;
  const rest = build.call(build.reference(self), build.references(parameters));
  const guard = new Copier().lambda({
    ...lambda,
    body: baseCases(lambda.body, rest, LARGEST_COPIED),
  });
  if (guard.body.kind !== 'if') return;
  // A tail call will be a jump, which costs less than the test.
  const tails = tailsOf(lambda.body);
  lambda.body = rewrite(lambda.body, (node) => {
    if (node.kind !== 'call' || calleeOf(node) !== self || !knownTarget(node) || tails.has(node)) {
      return node;
    }
    const copy = new CopierAt(node).lambda(guard);
    return build.block(
      copy.parameters.map((parameter, at) => build.bind(parameter, node.operands[at])),
      copy.body,
    );
  });
}

/** Needs a census, and says whether it may have changed any code. */
export function testBaseCasesAtCalls(module: Module): boolean {
  let changed = false;
  forEachDefinition(module.main.body, (variable, lambda) => {
    if (variable.calls < 2 || lambda.body.kind !== 'if') return;
    if (sizeOf(lambda.body, LARGEST_FUNCTION) > LARGEST_FUNCTION) return;
    if (branching(lambda.body, variable) < 2) return;
    peel(variable, lambda);
    changed = true;
  });
  return changed;
}
