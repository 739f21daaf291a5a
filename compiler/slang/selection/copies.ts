/** The copies of a function: those whose code came out the same are merged, and the others are named by their types. */
import type { Variable, Lambda, Module, Statement } from '../../ir/nodes.ts';
import { boundBy, walk } from '../../ir/traversal.ts';
import type { Definition } from '../analysis/bindings.ts';
import type { Instance } from '../ir/nodes.ts';
import { wordFor } from '../types/names.ts';
import { globalVariable } from './module.ts';

/** A name says the types of at most this many operands. */
const MOST_NAMED = 3;

interface Copy {
  variable: Variable;
  lambda: Lambda;
  instance: Instance;
}

class Merger {
  /** What stands in the place of a function's variable. */
  readonly replacements = new Map<Variable, Variable>();
  private readonly globals = new Map<Variable, number>();

  resolve(variable: Variable): Variable {
    const replacement = this.replacements.get(variable);
    return replacement ? this.resolve(replacement) : variable;
  }

  /** The same for two functions that differ only in the names of what they bind. */
  private fingerprint({ variable: self, lambda }: Copy): string {
    const locals = new Map<object, number>();
    const numberIn = <Key>(numbers: Map<Key, number>, key: Key): number =>
      numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
    const nameOf = (variable: Variable): string => {
      if (!variable.global) return `l${numberIn(locals, variable)}`;
      const target = this.resolve(variable);
      return target === self ? 'self' : `g${numberIn(this.globals, target)}`;
    };
    const detailsOf = (node: Statement): unknown[] => {
      switch (node.kind) {
        case 'constant':
          return [typeof node.value, Object.is(node.value, -0) ? '-0' : String(node.value)];
        case 'reference':
        case 'assign':
          return [nameOf(node.variable)];
        case 'operation':
          return [node.primitive.code, node.operands.length];
        case 'call':
          return [node.operands.length];
        case 'jump':
          return [numberIn(locals, node.label)];
        case 'labels':
          return node.handlers.map(({ label }) => numberIn(locals, label));
        case 'block':
          return [node.statements.length];
        case 'try':
          return [!node.rescue, !node.cleanup];
        default:
          return [];
      }
    };
    const parts: unknown[] = lambda.parameters.map(nameOf);
    walk(
      lambda.body,
      (node) => void parts.push(node.kind, boundBy(node).map(nameOf), detailsOf(node)),
    );
    return JSON.stringify(parts);
  }

  distinct(copies: Copy[]): Copy[] {
    const firsts = new Map<string, Copy>();
    for (const copy of copies) {
      const key = this.fingerprint(copy);
      if (firsts.has(key)) this.replacements.set(copy.variable, firsts.get(key)!.variable);
      else firsts.set(key, copy);
    }
    return [...firsts.values()];
  }

  /** `bin` for an array of doubles is `binOfDoubles`. */
  name(copies: Copy[]): void {
    const words = copies.map(({ instance }) => instance.operands.map(({ type }) => wordFor(type)));
    copies.forEach(({ variable }, at) => {
      const telling = words[at].filter((word, place) =>
        words.some((other) => other[place] !== word),
      );
      if (telling.length === 0) return;
      const name = `${variable.name}-of-${telling.slice(0, MOST_NAMED).join('-')}`;
      this.replacements.set(variable, globalVariable(name));
    });
  }
}

export function mergeAndNameCopies(module: Module, instances: Map<Variable, Instance>): void {
  // Callees come before their callers, whose copies may then be the same too.
  const families = new Map<Definition, Copy[]>();
  for (const { variable, lambda } of module.functions) {
    const instance = instances.get(variable);
    if (!instance) continue;
    const { definition } = instance.routine;
    if (!families.has(definition)) families.set(definition, []);
    families.get(definition)!.push({ variable, lambda, instance });
  }
  const merger = new Merger();
  const kept = [...families.values()].flatMap((copies) =>
    copies.length > 1 ? [merger.distinct(copies)] : [],
  );
  module.functions = module.functions.filter(({ variable }) => !merger.replacements.has(variable));
  for (const copies of kept) merger.name(copies);
  if (merger.replacements.size === 0) return;

  for (const entry of module.functions) entry.variable = merger.resolve(entry.variable);
  const bodies = [module.main, ...module.functions.map(({ lambda }) => lambda)].map(
    ({ body }) => body,
  );
  for (const root of [...bodies, ...module.constants]) {
    walk(root, (node) => {
      if (node.kind === 'reference') node.variable = merger.resolve(node.variable);
    });
  }
}
