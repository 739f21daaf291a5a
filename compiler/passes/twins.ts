/**
 * V8 inlines any small function but the one that it is compiling. So a small recursive one is written
 * twice, and each of the twins calls the other. A copy costs next to nothing once it is compressed.
 */
import * as build from '../ir/builders.ts';
import type { Expression, Lambda, Module, Variable } from '../ir/nodes.ts';
import { calleeOf, contains, replaceChildren, sizeOf } from '../ir/traversal.ts';

/** In nodes. V8 would not inline much more. */
const LARGEST_FUNCTION = 150;

/** A copy of finished code, which shares its variables and labels. */
function calling(twin: Variable, self: Variable, node: Expression): Expression {
  const copy = { ...node };
  if (copy.kind === 'block') {
    copy.statements = copy.statements.map((statement) => ({ ...statement }));
  } else if (copy.kind === 'labels') {
    copy.handlers = copy.handlers.map((handler) => ({ ...handler }));
  }
  replaceChildren(copy, (child) => calling(twin, self, child));
  if (copy.kind === 'call' && copy.callee.kind === 'reference' && copy.callee.variable === self) {
    copy.callee = { ...copy.callee, variable: twin };
  }
  return copy;
}

function gainsByTwin(self: Variable, { body, decorator }: Lambda): boolean {
  return (
    !decorator &&
    contains(body, (node) => calleeOf(node) === self) &&
    sizeOf(body, LARGEST_FUNCTION) <= LARGEST_FUNCTION &&
    !contains(body, ({ kind }) => kind === 'functions' || kind === 'try')
  );
}

export function addTwins(module: Module): void {
  module.functions = module.functions.flatMap(({ variable, lambda }) => {
    if (!gainsByTwin(variable, lambda)) return [{ variable, lambda }];
    const twin = build.copyOf(variable);
    twin.global = true;
    return [
      { variable, lambda: { ...lambda, body: calling(twin, variable, lambda.body) } },
      // Only the first calls the twin, and has just checked the fuel.
      { variable: twin, lambda: { ...lambda, checksFuel: false } },
    ];
  });
}
