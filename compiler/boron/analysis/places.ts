/** What a word's place holds, and what is learned when it is read or assigned. */
import { allBuiltins, type Builtin } from '../builtins.ts';
import { wordAt } from '../syntax/blocks.ts';
import type { Assignment, Expression, ExpressionOf, Place } from './tree.ts';
import * as types from './types.ts';
import { NEVER, ofType, union, type Known } from './types.ts';
import { ARGUMENTS, type Variable } from './variables.ts';
import type { Walker } from './walker.ts';

export function knownOfBuiltin(builtin: Builtin): Known {
  switch (builtin.kind) {
    case 'native':
      return { type: types.CALLEE, callees: [builtin] };
    case 'constant':
      return ofType(builtin.value === null ? types.NONE : types.LOGIC);
    case 'datatype':
      return ofType(types.DATATYPE);
    case 'environs':
      return ofType(types.FOREIGN_CONTEXT);
  }
}

/** What a variable holds before the routine assigns to it, besides what other assignments give it. */
export function firstValueOf({ program, routine, start }: Walker, variable: Variable): Known {
  if (variable.owner) return variable.given?.assumed ?? ofType(types.NONE);
  if (start) {
    const isSet = program.topLevel.timeline.isSetBefore(variable, start);
    routine.findings.isSetAtStart.set(variable, isSet);
    if (isSet) return NEVER;
  }
  if (variable.key === ARGUMENTS) return ofType(types.BLOCK | types.NONE);
  const hidden = allBuiltins().get(variable.key);
  return hidden ? knownOfBuiltin(hidden) : ofType(types.UNSET);
}

export function knownOfVariable(walker: Walker, variable: Variable): Known {
  return (
    walker.flow.get(variable) ??
    union(firstValueOf(walker, variable), walker.program.variables.assignedTo(variable))
  );
}

/** Two places with the same one are the same. */
export function identityOf(place: Place): unknown {
  switch (place.kind) {
    case 'builtin':
      return place.builtin;
    case 'field':
      return wordAt(place);
    case 'bound':
      return wordAt(place).atom.key;
    default:
      return place.variable;
  }
}

/** `known` is what is sure of the value. */
export function load(
  place: Place,
  { type, callees }: Known = place.known,
  missing?: ExpressionOf<'load'>['missing'],
): Expression {
  return { kind: 'load', type, callees, place, missing };
}

/** The value of a word that must be set. */
export function checkedLoad(
  { flow }: Walker,
  place: Place,
  known: Known,
  missing: 'word' | 'path',
): Expression {
  if (!(known.type & types.UNSET)) return load(place, known);
  const present = types.narrowed(known, ~types.UNSET);
  if (place.kind === 'variable') flow.set(place.variable, present);
  return load(place, present, missing);
}

function learnOfVariable({ program, flow, start }: Walker, variable: Variable, known: Known): void {
  variable.stored.learn(known);
  flow.set(variable, known);
  if (variable.owner) return;
  if (start) variable.isSetByFunctions!.raise();
  else if (flow.depth === 0) program.topLevel.timeline.noteAssignment(variable);
}

export function assign(walker: Walker, place: Place, { type, callees }: Known): Assignment {
  const { fields, traits } = walker.program;
  const known = { type, callees };
  const { key } = wordAt(place).atom;
  if (place.kind === 'variable' || place.kind === 'slot') {
    learnOfVariable(walker, place.variable, known);
  } else if (place.kind === 'field') fields.store(key, known);
  else if (place.kind === 'bound') {
    if (place.scope || fields.mayInclude(key)) fields.store(key, known);
    place.variable?.stored.learn(known);
    if (place.isOpen) traits.lose(known);
  }
  if (type & (types.CALLABLE | types.UNSET)) walker.foundData.clear();
  return { place, known, isInOperand: walker.operands > 0 };
}

/** To assign to a built-in word is an error. */
export function store(walker: Walker, place: Place, value: Expression): Expression {
  const { type, callees } = place.kind === 'builtin' ? NEVER : value;
  return { kind: 'store', type, callees, assignment: assign(walker, place, value), value };
}
