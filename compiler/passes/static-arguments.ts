/**
 * The static argument transformation (Santos, 1995), for parameters that are functions only.
 *
 *   (define (walk f x) … (f x) … (walk f y))
 *   (define (walk f x) (let inner ((x x)) … (f x) … (inner y)))
 *
 * The outer function is no longer recursive, so it can be inlined where `f` is known. Where it is
 * not, closure conversion passes `f` along again, at no cost.
 */
import * as build from '../ir/builders.ts';
import { Variable, type Call, type Lambda, type Module, type Statement } from '../ir/nodes.ts';
import { calleeOf, forEachChild, forEachUse, knownTarget, sizeOf, walk } from '../ir/traversal.ts';

/** A larger function would not be inlined. */
const LARGEST = 220;

/** Needs a census, and says whether it changed any code. */
export function hoistStaticArguments(module: Module): boolean {
  let changed = false;
  /** Variables that are passed to a parameter that gets called. */
  const forwarded = new Set<Variable>();

  function visit(node: Statement): void {
    const { kind } = node;
    if (kind === 'reference' || kind === 'constant') return;
    forEachChild(node, visit);
    if (kind === 'call') {
      for (const index of knownTarget(node)?.operators ?? []) {
        const operand = node.operands[index];
        if (operand.kind === 'reference') forwarded.add(operand.variable);
      }
    }
    if (kind !== 'functions') return;
    for (const { variable, callable } of node.definitions) {
      if (callable.kind !== 'lambda') continue;
      const operators: number[] = (callable.operators = []);
      callable.parameters.forEach((parameter, index) => {
        if (!parameter.assigned && (parameter.calls > 0 || forwarded.has(parameter))) {
          operators.push(index);
        }
      });
      const isCandidate = node.definitions.length === 1 && callable.operators.length > 0;
      if (isCandidate && sizeOf(callable.body, LARGEST) <= LARGEST) {
        changed = transform(variable, callable) || changed;
      }
    }
  }

  visit(module.main.body);
  return changed;
}

function transform(self: Variable, outer: Lambda): boolean {
  const calls: Call[] = [];
  let uses = 0;
  forEachUse(outer, (variable) => (uses += variable === self ? 1 : 0));
  walk(outer.body, (node) => {
    if (node.kind === 'call' && calleeOf(node) === self && knownTarget(node)) calls.push(node);
  });
  if (uses === 0 || uses !== calls.length) return false;

  const { parameters } = outer;
  const passesOwn = (index: number) => (call: Call) => {
    const operand = call.operands[index];
    return operand.kind === 'reference' && operand.variable === parameters[index];
  };
  const fixed = outer.operators.filter((index) => calls.every(passesOwn(index)));
  if (fixed.length === 0) return false;

  const varying = <Item>(items: Item[]): Item[] => items.filter((_, at) => !fixed.includes(at));
  const inner = new Variable(self.name);
  for (const call of calls) {
    call.callee = build.reference(inner);
    call.operands = varying(call.operands);
  }
  const callable = build.lambda(outer.name, varying(parameters), outer.body, outer.origin);
  outer.parameters = parameters.map((old, at) =>
    fixed.includes(at) ? old : new Variable(old.name),
  );
  outer.body = build.block(
    [build.functions([{ variable: inner, callable }])],
    build.call(build.reference(inner), build.references(varying(outer.parameters))),
  );
  return true;
}
