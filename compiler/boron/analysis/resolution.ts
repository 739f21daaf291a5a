/** Which place a word means, from the functions and contexts that it is written in. */
import type { Word } from '../../../runtime/boron/types/words.ts';
import { allBuiltins, type Builtin } from '../builtins.ts';
import { wordAt, type Site, type SourceBlock } from '../syntax/blocks.ts';
import { link } from './loosening.ts';
import { firstValueOf, knownOfBuiltin, knownOfVariable, load } from './places.ts';
import type { Program } from './program.ts';
import type { SourceFunction } from './routines.ts';
import { isWithinKind, type ContextScope, type Scope } from './scopes.ts';
import { knownWhenSealed } from './sealing.ts';
import type { Expression, Place } from './tree.ts';
import { CONTEXT, NEVER, union, UNSET, widened, type Known } from './types.ts';
import { Variable } from './variables.ts';
import type { Walker } from './walker.ts';

function variablePlace(
  walker: Walker,
  block: SourceBlock,
  index: number,
  named: Variable,
  isRead: boolean,
): Place {
  const { program, instance } = walker;
  const isForeign = named.owner !== undefined && named.owner.source !== instance?.source;
  if (isForeign) program.variables.expose(named);
  const own = named.owner && !isForeign ? instance!.variables.get(named.key)! : named;
  if (!program.variables.isExposed(own)) {
    return {
      kind: 'variable',
      block,
      index,
      known: isRead ? knownOfVariable(walker, own) : NEVER,
      variable: own,
    };
  }
  const known = isRead ? (knownWhenSealed(walker, named) ?? knownOfVariable(walker, named)) : NEVER;
  return {
    kind: 'slot',
    block,
    index,
    known: isForeign ? widened(known, UNSET) : known,
    variable: named,
  };
}

function knownOfField({ fields }: Program, key: string, scope: ContextScope | undefined): Known {
  const isSelf = key === 'self' && !scope?.fields.has(key);
  return widened(fields.valueOf(key), isSelf ? CONTEXT : UNSET);
}

/** For a word that may be bound to a context, or else to `outer`. */
function boundPlace(
  walker: Walker,
  { block, index }: Site,
  specifications: readonly SourceBlock[],
  scope: ContextScope | undefined,
  outer: Variable | Builtin | undefined,
  isOpen: boolean,
): Place {
  const { program } = walker;
  const { variables, fields, traits, loose } = program;
  const { key } = (block.items[index] as Word).atom;
  const variable = outer instanceof Variable ? outer : undefined;
  const builtin = outer && !variable?.owner ? allBuiltins().get(key) : undefined;
  walker.unseal();
  walker.noteBinding(block);
  for (const specification of specifications) loose.materialize(specification);
  let known = knownOfField(program, key, scope);
  if (variable) {
    variables.expose(variable);
    known = union(known, union(firstValueOf(walker, variable), variables.assignedTo(variable)));
  }
  if (builtin) {
    link(program, builtin);
    known = union(known, knownOfBuiltin(builtin));
  }
  if (isOpen && !(variable && variables.isFixed(variable) && !fields.mayInclude(key))) {
    known = widened(known, traits.anything);
  }
  return { kind: 'bound', block, index, known, scope, variable, isOpen };
}

/** A set-word hides a built-in word, but one that belongs to a function or a context never assigns to the new variable. */
function globalOrBuiltin(
  program: Program,
  block: SourceBlock,
  index: number,
  isAssigned: boolean,
): Variable | Builtin {
  const { variables, sources, loose } = program;
  const { atom } = block.items[index] as Word;
  const builtin = allBuiltins().get(atom.key);
  if (!builtin) return variables.global(atom);
  if (sources.builtinAt(atom.key, block, index)) return builtin;
  const variable = variables.global(atom);
  const isUntouched = !isAssigned && variable.stored.seen.type === 0;
  if (isUntouched && (variables.isFixed(variable) || !loose.has(atom.key))) return builtin;
  variables.expose(variable);
  link(program, builtin);
  return variable;
}

/** Whether a context that has a prototype may get a word from it. */
function mayInherit({ fields }: Program, { isExact }: ContextScope, key: string): boolean {
  return !isExact && (allBuiltins().has(key) ? fields.names.has(key) : fields.mayInclude(key));
}

/** A function that is written outside any context, and then put in one that is copied. */
function isAdoptedByCopies(program: Program, source: SourceFunction, key: string): boolean {
  return (
    source.isField.isRaised &&
    (key === 'self' || program.fields.names.has(key)) &&
    program.traits.has('copies') &&
    !isWithinKind(source.scope, 'context')
  );
}

/**
 * The specifications whose contexts may take a word of one of their functions when they are copied. In
 * `make counter []`, even a local `count:` of a method comes to mean the copy's own word. For a function
 * that is put in a context from outside, its own body stands for the specification.
 */
function capturingCopies(program: Program, scope: Scope, key: string): SourceBlock[] {
  const found: SourceBlock[] = [];
  let isInFunction = false;
  for (let at = scope; at.kind !== 'script'; at = at.outer) {
    if (at.kind === 'function') {
      isInFunction = true;
      if (!isAdoptedByCopies(program, at.source, key)) continue;
      at.source.hasBody.raise();
      found.push(at.source.body);
    } else if (at.kind === 'context' && isInFunction) {
      const mayHave = at.fields.has(key) || mayInherit(program, at, key);
      if (mayHave || program.fields.added.has(key)) found.push(at.block);
    }
  }
  return found;
}

/** What a place holds is asked only if it `isRead`, since to ask is to be analysed again when that changes. */
export function placeOf(
  walker: Walker,
  block: SourceBlock,
  index: number,
  isAssigned = false,
  isRead = !isAssigned,
): Place {
  const { program, enclosure, routine } = walker;
  const { key } = (block.items[index] as Word).atom;
  const captors = capturingCopies(program, enclosure.scope, key);
  const outerCaptors = captors.length;
  let isOpen = false;

  for (let scope = enclosure.scope; scope.kind !== 'script'; scope = scope.outer) {
    const isDynamic = isOpen || captors.length > 0;
    if (scope.kind === 'open') isOpen = true;
    else if (scope.kind === 'loop') {
      const variable = scope.variables.get(key);
      if (variable) return variablePlace(walker, block, index, variable, isRead);
    } else if (scope.kind === 'function') {
      const local = scope.source.plain.variables.get(key);
      if (!local) continue;
      if (!isDynamic) return variablePlace(walker, block, index, local, isRead);
      return boundPlace(walker, { block, index }, captors, undefined, local, isOpen);
    } else if (
      scope.fields.has(key) &&
      !isOpen &&
      captors.length === outerCaptors &&
      enclosure.filling.includes(scope.block)
    ) {
      // However a copy has bound the word, `make` has just bound it to the new context.
      return {
        kind: 'field',
        block,
        index,
        known: isRead ? knownOfField(program, key, scope) : NEVER,
        scope,
      };
    } else if (scope.fields.has(key) || key === 'self') {
      captors.push(scope.block);
      return boundPlace(walker, { block, index }, captors, scope, undefined, isOpen);
    } else if (mayInherit(program, scope, key)) captors.push(scope.block);
  }

  const outer = globalOrBuiltin(program, block, index, isAssigned);
  const isVariable = outer instanceof Variable;
  if (captors.length > 0 || (isOpen && (isVariable || program.fields.names.has(key)))) {
    return boundPlace(walker, { block, index }, captors, undefined, outer, isOpen);
  }
  if (!isVariable) {
    return { kind: 'builtin', block, index, known: knownOfBuiltin(outer), builtin: outer };
  }
  if (!program.sources.firstAssignments.has(key)) {
    if (isAssigned) routine.findings.expected.push(key);
    else routine.findings.unassigned.push({ block, index });
  }
  return variablePlace(walker, block, index, outer, isRead);
}

/** As a get-word evaluates. */
export function valueOfWord(walker: Walker, block: SourceBlock, index: number): Expression {
  const place = placeOf(walker, block, index);
  return load(place, place.known, place.kind === 'bound' ? 'binding' : undefined);
}

/** A word that its specification gives no function is taken for data, whatever other contexts have in it. */
export function isLikelyData(place: Place): boolean {
  const scope = place.kind === 'field' || place.kind === 'bound' ? place.scope : undefined;
  return scope !== undefined && !scope.methods.has(wordAt(place).atom.key);
}
