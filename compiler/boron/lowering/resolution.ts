/** Which place a word means, from the functions and contexts that it is written in. */
import type { Word } from '../../../runtime/boron/types/words.ts';
import { diagnostic } from '../../source/diagnostics.ts';
import { closestSpelling } from '../../source/spelling.ts';
import { allBuiltins, type Builtin } from '../builtins.ts';
import { ARGUMENTS } from '../program.ts';
import { keyOf, type Node } from '../source.ts';
import type { Variable } from '../templates.ts';
import {
  boundPlace,
  builtinPlace,
  fieldPlace,
  plainPlace,
  slotPlace,
  type ContextScope,
  type Place,
  type Site,
} from './places.ts';
import type { Unit } from './unit.ts';

function warnIfNeverSet({ unit: { program, pass }, node, index, word }: Site): void {
  const { key, name } = word.atom;
  if (program.firstAssignments.has(key) || key === ARGUMENTS) return;
  pass.later(() => {
    const mayBeSet = pass.expected.has(key) || program.has('loads') || program.isLoose(key);
    if (mayBeSet || pass.warnings.has(key)) return;
    const closest = closestSpelling(key, [
      ...allBuiltins().keys(),
      ...program.firstAssignments.keys(),
    ]);
    const hint = closest && `did you mean ${closest}?`;
    pass.warnings.set(
      key,
      diagnostic('warning', 'unknown-name', `Unset word '${name}`, node.spanOf(index), hint),
    );
  });
}

function variablePlace(site: Site, variable: Variable): Place {
  const { program, instance } = site.unit;
  if (variable.owner && variable.owner !== instance?.template) program.expose(variable);
  if (!variable.owner) warnIfNeverSet(site);
  if (program.isExposed(variable)) return slotPlace(site, variable);
  return plainPlace(site, variable.owner ? instance!.variables.get(variable.key)! : variable);
}

/** A set-word hides a built-in word, but one that belongs to a function or a context never assigns to the new variable. */
function globalOrBuiltin(
  { unit: { program }, node, index, word }: Site,
  isAssigned: boolean,
): Variable | Builtin {
  const builtin = allBuiltins().get(word.atom.key);
  if (!builtin) return program.global(word.atom);
  if (program.builtinAt(word.atom.key, node.orderOf(index))) return builtin;
  const variable = program.global(word.atom);
  if (
    !isAssigned &&
    variable.stored.known.type === 0 &&
    (program.isFixed(variable) || !program.isLoose(variable.key))
  ) {
    return builtin;
  }
  program.expose(variable);
  program.link(builtin);
  return variable;
}

/**
 * The specifications whose contexts may take a word of one of their functions when they are copied. In
 * `make counter []`, even a local `count:` of a method comes to mean the copy's own word.
 */
function capturingCopies({ program, scope }: Unit, key: string): Node[] {
  const found: Node[] = [];
  let isInFunction = false;
  for (let at = scope; at.kind !== 'script'; at = at.outer) {
    isInFunction ||= at.kind === 'function';
    if (at.kind !== 'context' || !isInFunction) continue;
    const isInherited =
      !at.isExact && (allBuiltins().has(key) ? program.isContested(key) : program.mayBeField(key));
    if (at.fields.has(key) || isInherited || program.addedFields.has(key)) found.push(at.node);
  }
  return found;
}

export function placeOf(unit: Unit, node: Node, index: number, isAssigned = false): Place {
  const word = node.items[index] as Word;
  const site = { unit, node, index, word };
  const { program } = unit;
  const key = keyOf(word)!;
  const specifications = capturingCopies(unit, key);
  let isOpen = false;
  const bound = (scope: ContextScope | undefined, outer?: Variable | Builtin): Place => {
    for (const specification of specifications) program.materialize(specification, 0);
    return boundPlace(site, scope, outer, isOpen);
  };

  for (let scope = unit.scope; scope.kind !== 'script'; scope = scope.outer) {
    const isDynamic = isOpen || specifications.length > 0;
    if (scope.kind === 'open') isOpen = true;
    else if (scope.kind === 'function') {
      const local = scope.template.plain.variables.get(key);
      if (local) return isDynamic ? bound(undefined, local) : variablePlace(site, local);
    } else if (scope.fields.has(key) || key === 'self') {
      const context = unit.contexts.get(scope.node);
      if (context && !isDynamic && scope.fields.has(key)) {
        return fieldPlace(site, scope, context);
      }
      specifications.push(scope.node);
      return bound(scope);
    } else if (
      !scope.isExact &&
      (allBuiltins().has(key) ? program.isContested(key) : program.mayBeField(key))
    ) {
      specifications.push(scope.node);
    }
  }
  const outer = globalOrBuiltin(site, isAssigned);
  const isBuiltin = !('stored' in outer);
  if (specifications.length > 0 || (isOpen && (!isBuiltin || program.isContested(key)))) {
    return bound(undefined, outer);
  }
  if (!isBuiltin && isAssigned) unit.pass.expected.add(key);
  return isBuiltin ? builtinPlace(site, outer) : variablePlace(site, outer);
}
