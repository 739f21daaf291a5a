import type { Type, Variable } from '../ir/nodes.ts';

/** What the path to some point has shown about variables' types, newest first. */
export type Facts = {
  readonly variable: Variable;
  readonly type: Type;
  readonly older: Facts;
  readonly length: number;
} | null;

/** Older facts are forgotten, which is safe, and keeps the analysis of a huge function linear. */
const FACTS_SEARCHED = 200;

export function typeIn(facts: Facts, variable: Variable): Type {
  for (let left = FACTS_SEARCHED; facts && left > 0; facts = facts.older, left--) {
    if (facts.variable === variable) return facts.type & variable.type;
  }
  return variable.type;
}

/** The facts, and also that `variable` has `type`. */
export function narrowed(facts: Facts, variable: Variable, type: Type): Facts {
  const known = typeIn(facts, variable);
  if ((known & type) === known) return facts;
  return { variable, type: known & type, older: facts, length: (facts?.length ?? 0) + 1 };
}

/** What holds after either of two paths. Undefined stands for a path that is never taken. */
export function joined(left: Facts | undefined, right: Facts | undefined): Facts | undefined {
  if (left === undefined || right === undefined) return left === undefined ? right : left;
  if (left === right) return left;
  let differing: Set<Variable> | undefined;
  let a = left;
  let b = right;
  while (a !== b) {
    if ((a?.length ?? 0) >= (b?.length ?? 0)) {
      (differing ??= new Set()).add(a!.variable);
      a = a!.older;
    } else {
      b = b!.older;
    }
  }
  if (!differing) return a;
  for (const variable of differing) {
    a = narrowed(a, variable, typeIn(left, variable) | typeIn(right, variable));
  }
  return a;
}
