/**
 * Copies a function or a loop for the calls that could pass it unboxed numbers, where its other
 * calls keep it from taking them.
 *
 *   (define (halve x) (if (< x 1.0) x (halve (/ x 2.0))))
 *
 * Whatever the first `x` is, every later one is inexact, and the copy that takes it is a loop over
 * a bare double.
 */
import { reference } from '../ir/builders.ts';
import { takeCensus } from '../ir/census.ts';
import { Copier } from '../ir/copying.ts';
import type { Semantics } from '../ir/semantics.ts';
import { Label, NEVER, Variable, type Expression, type Lambda, type Module } from '../ir/nodes.ts';
import { calleeOf, knownTarget, sizeOf, walk } from '../ir/traversal.ts';
import { removeDeadCode } from './dead-code.ts';
import { inferTypes } from './types.ts';

const ROUNDS = 6;
const COPIES = 3;
const LARGEST_COPIED = 700;

type Name = Variable | Label;

/** A function or a handler. */
interface Target {
  parameters: Variable[];
  body: Expression;
  /** Adds a copy beside it. */
  copy(): Name;
}

export function specialize(module: Module, language: Semantics): void {
  /** An original and its copies share one table, by which operands are unboxed. */
  const families = new Map<Name, Map<string, Name>>();
  const isUnboxable = ({ type }: Expression): boolean =>
    type !== NEVER && (type & ~language.types.unboxable) === 0;

  function choose(name: Name, target: Target | undefined, operands: Expression[]): Name {
    if (!target) return name;
    if (!operands.some(isUnboxable)) return name;
    const unboxable = operands.map(isUnboxable);
    if (!unboxable.some((can, index) => can && !target.parameters[index].unboxed)) return name;
    const family = families.get(name) ?? new Map<string, Name>();
    families.set(name, family);
    const key = unboxable.map(Number).join('');
    const existing = family.get(key);
    if (existing) return existing;
    if (family.size >= COPIES || sizeOf(target.body, LARGEST_COPIED) > LARGEST_COPIED) return name;
    const copy = target.copy();
    family.set(key, copy);
    families.set(copy, family);
    return copy;
  }

  for (let round = 0, changed = true; changed && round < ROUNDS; round++) {
    changed = false;
    const targets = new Map<Name, Target>();
    /** The copies to make, for each group in the order that the walk meets them. */
    const additions: (() => void)[][] = [];
    walk(module.main.body, (node) => {
      if (node.kind === 'functions') {
        const own = additions[additions.push([]) - 1];
        for (const { variable, callable } of node.definitions) {
          const original = callable as Lambda;
          const copy = (): Name => {
            const twin = new Variable(variable.name);
            twin.global = variable.global;
            own.push(() => {
              node.definitions.push({ variable: twin, callable: new Copier().lambda(original) });
            });
            return twin;
          };
          targets.set(variable, { parameters: original.parameters, body: original.body, copy });
        }
      } else if (node.kind === 'labels') {
        const own = additions[additions.push([]) - 1];
        for (const handler of node.handlers) {
          const copy = (): Name => {
            const twin = new Label(handler.label.name);
            own.push(() => node.handlers.push(new Copier().handler(handler, twin)));
            return twin;
          };
          targets.set(handler.label, { ...handler, copy });
        }
      } else if (node.kind === 'jump') {
        const label = choose(node.label, targets.get(node.label), node.operands) as Label;
        changed ||= label !== node.label;
        node.label = label;
      } else if (node.kind === 'call' && knownTarget(node)) {
        const callee = calleeOf(node)!;
        const chosen = choose(callee, targets.get(callee), node.operands) as Variable;
        changed ||= chosen !== callee;
        if (chosen !== callee) node.callee = reference(chosen);
      }
    });
    if (!changed) break;
    // Inner copies go in first, so that the copy of what is around them has them too.
    for (const add of additions.reverse().flat()) add();
    takeCensus(module);
    inferTypes(module, language);
  }
  if (families.size === 0) return;
  // Not before now: it would split families, and a copy could be out of scope where it is wanted.
  removeDeadCode(module);
  inferTypes(module, language);
}
