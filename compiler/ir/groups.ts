/** Splitting groups of functions, and of handlers, into the parts that are truly recursive. */
import { functions } from './builders.ts';
import { components } from './components.ts';
import type { Definition, Functions, Handler, Labels } from './nodes.ts';
import { forEachUse, freeLabels } from './traversal.ts';

/** Each group comes after those that it refers to. */
export function splitFunctions(definitions: Definition[]): Functions[] {
  if (definitions.length <= 1) return definitions.map((definition) => functions([definition]));
  const byVariable = new Map(definitions.map((definition) => [definition.variable, definition]));
  const usedBy = ({ callable }: Definition): Set<Definition> => {
    const used = new Set<Definition>();
    forEachUse(callable, (variable) => {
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
  const byLabel = new Map(handlers.map((handler) => [handler.label, handler]));
  const targetsOf = (code: Labels['body']): Handler[] =>
    [...freeLabels(code)].flatMap((label) => byLabel.get(label) ?? []);
  return components(targetsOf(body), (handler) => targetsOf(handler.body));
}

export function isLoop(handlers: Handler[]): boolean {
  return handlers.length > 1 || freeLabels(handlers[0].body).has(handlers[0].label);
}
