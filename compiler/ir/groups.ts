/** Splitting groups of functions, and of handlers, into the parts that are truly recursive. */
import { functions } from './builders.ts';
import { components } from './components.ts';
import type { Definition, Expression, Functions, Handler, Labels, Variable } from './nodes.ts';
import { contains, forEachUse, freeLabels } from './traversal.ts';

function variablesIn({ callable }: Definition): Variable[] {
  const used: Variable[] = [];
  forEachUse(callable, (variable) => void used.push(variable));
  return used;
}

/** Each group comes after those that it refers to. `usesOf` may leave out the variables that are not among them. */
export function splitFunctions(definitions: Definition[], usesOf = variablesIn): Functions[] {
  if (definitions.length <= 1) return definitions.length === 0 ? [] : [functions([definitions[0]])];
  const byVariable = new Map(definitions.map((definition) => [definition.variable, definition]));
  const usedBy = (user: Definition): Set<Definition> => {
    const used = new Set<Definition>();
    usesOf(user).forEach((variable) => {
      const definition = byVariable.get(variable);
      if (definition) used.add(definition);
    });
    return used;
  };
  return components(definitions, usedBy).map(functions);
}

export function isRecursiveGroup({ definitions }: Functions): boolean {
  let recursive = definitions.length > 1;
  const [{ variable, callable }] = definitions;
  if (!recursive) forEachUse(callable, (used) => (recursive ||= used === variable));
  return recursive;
}

/** The handlers that the body can reach. Each group comes after those that it jumps to. */
export function splitHandlers({ handlers, body }: Labels): Handler[][] {
  if (handlers.length === 1 && body.kind === 'jump' && body.label === handlers[0].label) {
    return [handlers];
  }
  const byLabel = new Map(handlers.map((handler) => [handler.label, handler]));
  const targetsOf = (code: Labels['body']): Handler[] =>
    [...freeLabels(code)].flatMap((label) => byLabel.get(label) ?? []);
  return components(targetsOf(body), (handler) => targetsOf(handler.body));
}

export function isLoop(handlers: Handler[]): boolean {
  const { label, body } = handlers[0];
  return (
    handlers.length > 1 || contains(body, (node) => node.kind === 'jump' && node.label === label)
  );
}

/** Whether the code jumps to one of the handlers. */
export function jumpsToAny(code: Expression, handlers: Handler[]): boolean {
  return contains(
    code,
    (node) => node.kind === 'jump' && handlers.some(({ label }) => label === node.label),
  );
}
