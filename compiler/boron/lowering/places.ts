/** Where a word's value is: built in, in a JavaScript variable, in a slot, or wherever the word is bound by then. */
import type { Word } from '../../../runtime/boron/types/words.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { allBuiltins, type Builtin } from '../builtins.ts';
import { ARGUMENTS } from '../program.ts';
import type { Node } from '../source.ts';
import type { Scope, Variable } from '../templates.ts';
import {
  BLOCK,
  CALLABLE,
  CALLEE,
  CONTEXT,
  DOUBLE,
  isWithin,
  narrowed,
  NONE,
  union,
  UNSET,
  type Known,
} from '../types.ts';
import { itemCode } from './blocks.ts';
import { builtinValue, fieldConstant, slotOf } from './slots.ts';
import type { Unit } from './unit.ts';
import {
  boxedValue,
  fromBoxed,
  fromRaw,
  nothing,
  reading,
  runtime,
  type Lowered,
  type Want,
} from './values.ts';

export interface Place {
  /** Two places with the same one are the same. */
  readonly identity: unknown;
  /** What it holds at this point. */
  readonly known: Known;
  readonly builtin?: Builtin;
  /** It may hold a function, but is likelier not to. */
  readonly prefersData?: boolean;
  /** The variable that it surely is. */
  readonly variable?: Variable;
  /** The slot, if that is known when the module loads. */
  slot?(): ir.Expression;
  /** `known` is what is sure of the value, which may be unset. */
  load(known: Known): Lowered;
  /** Whether it has no value, and the error for that. */
  isUnset(): ir.Expression;
  missing(): ir.Expression;
  /** The result has the value too. */
  store(value: Lowered): Lowered;
}

export interface Site {
  readonly unit: Unit;
  readonly node: Node;
  readonly index: number;
  readonly word: Word;
}

const unsetError = ({ unit, node, index, word }: Site): ir.Expression =>
  runtime('unsetWord', [build.constant(word.atom.name)], unit.originOf(node, index));

/** For a place that holds boxed values. */
function boxedPlace(
  site: Site,
  base: Pick<Place, 'identity' | 'known' | 'variable' | 'slot'> & Partial<Place>,
  read: () => ir.Expression,
  write: (value: ir.Expression) => ir.Expression,
  learn: (value: Known) => void,
): Place {
  return {
    load: (known) => boxedValue(known, read),
    isUnset: () => reading('$0 === undefined', [read()]),
    missing: () => unsetError(site),
    store(value) {
      learn(value);
      if (value.type & (CALLABLE | UNSET)) site.unit.foundData.clear();
      const emit = (want: Want): ir.Expression =>
        want === 'effect'
          ? write(value.emit('boxed'))
          : build.withValue(value.emit('boxed'), (use) =>
              build.block([write(use())], fromBoxed(use(), value.type, want)),
            );
      return { ...union(value), emit };
    },
    ...base,
  };
}

function firstValueOf({ pass, program, start }: Unit, variable: Variable): Known {
  if (variable.owner) {
    const isParameter = variable.owner.specification.parameters.some(
      ({ atom }) => atom.key === variable.key,
    );
    return isParameter ? program.recall(variable.given) : { type: NONE };
  }
  if (start && (pass.setAt.get(variable) ?? Infinity) < start.time) return { type: 0 };
  if (variable.key === ARGUMENTS) return { type: BLOCK | NONE };
  const hidden = allBuiltins().get(variable.key);
  return hidden ? union(builtinValue(pass, hidden)) : { type: UNSET };
}

function knownOf(unit: Unit, variable: Variable): Known {
  return (
    unit.flow.get(variable) ??
    union(firstValueOf(unit, variable), unit.program.assignedTo(variable))
  );
}

function learnAssignment(unit: Unit, variable: Variable, value: Known): void {
  const { program, pass, flow } = unit;
  program.learn(variable.stored, value);
  flow.set(variable, value);
  if (variable.owner) return;
  if (unit.start) program.note(variable, 'isSetByFunctions');
  else if (flow.depth === 0 && !pass.setAt.has(variable)) pass.setAt.set(variable, pass.clock++);
}

/** A variable that holds only doubles, once it is set, holds them bare. */
export function isRaw({ program }: Unit, variable: Variable): boolean {
  const type =
    program.recall(variable.stored).type |
    (variable.owner ? program.recall(variable.given).type : 0);
  return type === DOUBLE && (variable.owner !== undefined || !allBuiltins().has(variable.key));
}

export function javaScriptVariable(unit: Unit, variable: Variable): ir.Variable {
  const own = unit.pass.variable(variable, variable.name, (made) => (made.steady = true));
  own.global ||= !variable.owner && unit.start !== undefined;
  return own;
}

export function plainPlace(site: Site, variable: Variable): Place {
  const { unit } = site;
  const { program } = unit;
  const own = javaScriptVariable(unit, variable);
  const read = (): ir.Expression => build.reference(own);
  const holdsRaw = isRaw(unit, variable);
  const converted = (type: ir.Type, want: Want): ir.Expression => {
    if (!holdsRaw) return fromBoxed(read(), type, want);
    return isWithin(type, DOUBLE)
      ? fromRaw(read(), want)
      : fromBoxed(runtime('boxedIfPresent', [read()]), type, want);
  };
  const load = (known: Known): Lowered => ({
    ...known,
    emit(want) {
      if (want !== 'effect') program.note(variable, 'isRead');
      return converted(known.type, want);
    },
  });
  return {
    identity: variable,
    known: knownOf(unit, variable),
    variable,
    load,
    isUnset() {
      program.note(variable, 'isChecked');
      return reading('$0 === undefined', [read()]);
    },
    missing: () => unsetError(site),
    store(value) {
      learnAssignment(unit, variable, value);
      if (value.type & (CALLABLE | UNSET)) unit.foundData.clear();
      if (unit.operands > 0 || (unit.start && !variable.owner)) own.steady = false;
      const emit = (want: Want): ir.Expression => {
        // A function that is only ever called by name needs no value.
        if (value.type === CALLEE && want === 'effect' && !variable.isRead) {
          return build.block(
            [value.emit('effect')],
            variable.isChecked ? build.assign(own, build.constant(true)) : nothing(),
          );
        }
        const assignment = build.assign(
          own,
          value.emit(holdsRaw && value.type === DOUBLE ? 'raw' : 'boxed'),
        );
        return want === 'effect'
          ? assignment
          : build.block([assignment], converted(value.type, want));
      };
      return { ...union(value), emit };
    },
  };
}

export function slotPlace(site: Site, variable: Variable): Place {
  const { unit } = site;
  const slot = (): ir.Expression => slotOf(unit.pass, variable);
  const isOwn = !variable.owner || unit.instance?.template === variable.owner;
  const known = isOwn ? knownOf(unit, variable) : union(knownOf(unit, variable), { type: UNSET });
  return boxedPlace(
    site,
    { identity: variable, known, variable, slot },
    () => reading('$0.value', [slot()]),
    (value) => build.javascript('$0.value = $1', [slot(), value]),
    (value) => learnAssignment(unit, variable, value),
  );
}

export function builtinPlace(site: Site, builtin: Builtin): Place {
  const { pass } = site.unit;
  const value = (): Lowered => builtinValue(pass, builtin);
  const refusal = (): ir.Expression =>
    runtime(
      'sharedWord',
      [build.constant(builtin.name)],
      site.unit.originOf(site.node, site.index),
    );
  return {
    identity: builtin,
    known: union(value()),
    builtin,
    slot: () => runtime('builtinOf', [pass.scriptCode(), build.constant(builtin.name)]),
    load: value,
    isUnset: () => build.constant(false),
    missing: nothing,
    store: (stored) => boxedValue(0, () => build.block([stored.emit('effect')], refusal())),
  };
}

export type ContextScope = Extract<Scope, { kind: 'context' }>;

/** A word that its specification gives no function is taken for data, whatever other contexts have in it. */
const isDataField = ({ methods }: ContextScope, key: string): boolean => !methods.has(key);

function fieldKnown({ unit, word }: Site, scope: ContextScope | undefined): Known {
  const { key } = word.atom;
  if (key === 'self' && !scope?.fields.has(key)) {
    return union(unit.program.field(key), { type: CONTEXT });
  }
  return union(unit.program.field(key), { type: UNSET });
}

/** For a word of the context that this very code is filling. */
export function fieldPlace(site: Site, scope: ContextScope, context: ir.Variable): Place {
  const { unit, word } = site;
  const { key, name } = word.atom;
  const position = scope.fields.get(key)!;
  const operands = (): ir.Expression[] => [
    build.reference(context),
    scope.isExact ? build.constant(position) : fieldConstant(unit.pass, name, word),
  ];
  return boxedPlace(
    site,
    { identity: word, known: fieldKnown(site, scope), prefersData: isDataField(scope, key) },
    () =>
      scope.isExact ? reading('$0.slots[$1].value', operands()) : runtime('getField', operands()),
    (value) =>
      scope.isExact
        ? build.javascript('$0.slots[$1].value = $2', [...operands(), value])
        : runtime('setField', [...operands(), value]),
    (value) => unit.program.storeField(key, value),
  );
}

/** For a word that may be bound to a context, or else to `outer`. */
export function boundPlace(
  site: Site,
  scope: ContextScope | undefined,
  outer: Variable | Builtin | undefined,
  isOpen: boolean,
): Place {
  const { unit, node, index, word } = site;
  const { program } = unit;
  const { key } = word.atom;
  const origin = unit.originOf(node, index);
  const item = (): ir.Expression => itemCode(unit, node, index);
  const variable = outer && 'stored' in outer ? outer : undefined;
  const builtin = variable
    ? variable.owner
      ? undefined
      : allBuiltins().get(key)
    : (outer as Builtin | undefined);
  if (variable) program.expose(variable);
  if (builtin) program.link(builtin);
  const isFixed = variable !== undefined && program.isFixed(variable) && !program.mayBeField(key);
  const known = union(
    fieldKnown(site, scope),
    variable ? union(firstValueOf(unit, variable), program.assignedTo(variable)) : { type: 0 },
    builtin ? builtinValue(unit.pass, builtin) : { type: 0 },
    { type: isOpen && !isFixed ? program.anything : 0 },
  );
  return boxedPlace(
    site,
    {
      identity: key,
      known,
      prefersData: scope && isDataField(scope, key),
      missing: () => runtime('missingValue', [item()], origin),
    },
    () => reading('$0.slot.value', [item()]),
    (value) => runtime('assignWord', [item(), value], origin),
    (value) => {
      if (scope || program.mayBeField(key)) program.storeField(key, value);
      if (variable) program.learn(variable.stored, value);
      if (isOpen) program.lose(value);
    },
  );
}

/** The value of a word that is evaluated, and that is known not to hold a function. */
export function checkedValue(
  unit: Unit,
  place: Place,
  known: Known,
  missing = place.missing,
): Lowered {
  const present = narrowed(known, ~UNSET);
  const value = place.load(present);
  if (!(known.type & UNSET)) return value;
  if (place.variable && !place.slot) unit.flow.set(place.variable, present);
  return {
    ...present,
    emit: (want) => build.conditional(place.isUnset(), missing(), value.emit(want)),
  };
}
