/** Reading and assigning words. */
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { Assignment, ExpressionOf, Place } from '../analysis/tree.ts';
import { CALLEE, DOUBLE, isWithin, type Type } from '../analysis/types.ts';
import { isSilent } from '../analysis/uses.ts';
import type { Variable } from '../analysis/variables.ts';
import { allBuiltins } from '../builtins.ts';
import { wordAt } from '../syntax/blocks.ts';
import { itemCode } from './blocks.ts';
import type { Frame } from './frame.ts';
import { lowerConstant } from './literals.ts';
import { op, runtime } from './operations.ts';
import { builtinCode, fieldConstant, slotOf } from './slots.ts';
import { boxed, fromBoxed, fromRaw, nothing, when, type Supplier, type Want } from './values.ts';

/** A variable that holds only doubles, once it is set, holds them bare. */
export function isRaw({ stored, given, owner, key }: Variable): boolean {
  const type = stored.assumed.type | (given?.assumed.type ?? 0);
  return type === DOUBLE && (owner !== undefined || !allBuiltins().has(key));
}

function variableIn({ output, routine }: Frame, variable: Variable): ir.Variable {
  const own = output.variableOf(variable);
  if (!variable.owner && routine.kind !== 'top level') own.global = true;
  return own;
}

/** The context that is being filled, and the position or the name of one of its words. */
function fieldOperands(frame: Frame, place: Place & { kind: 'field' }): ir.Expression[] {
  const { block, fields, isExact } = place.scope;
  const word = wordAt(place);
  return [
    build.reference(frame.temporaries.get(block)!),
    isExact ? build.constant(fields.get(word.atom.key)) : fieldConstant(frame.output, word),
  ];
}

/** What a place holds, as it is stored. */
function contentsOf(frame: Frame, place: Place): ir.Expression {
  const { output } = frame;
  switch (place.kind) {
    case 'builtin':
      return output.constant(place.builtin, place.builtin.name, () => builtinCode(place.builtin));
    case 'variable':
      return build.reference(variableIn(frame, place.variable));
    case 'slot':
      return op('slotValue', [slotOf(output, place.variable)]);
    case 'field': {
      const operands = fieldOperands(frame, place);
      return place.scope.isExact ? op('fieldAt', operands) : runtime('getField', operands);
    }
    case 'bound':
      return frame.parts
        ? op('slotValue', [frame.parts.slotOf(place)])
        : op('boundValue', [itemCode(frame, place)]);
  }
}

/** `type` is what is sure of the value. */
function valueIn(frame: Frame, place: Place, type: Type, want: Want): ir.Expression {
  if (place.kind === 'builtin' && place.builtin.kind === 'constant') {
    return lowerConstant(place.builtin.value, want);
  }
  const contents = contentsOf(frame, place);
  if (place.kind !== 'variable' || !isRaw(place.variable)) return fromBoxed(contents, type, want);
  if (isWithin(type, DOUBLE)) return fromRaw(contents, want);
  return fromBoxed(runtime('boxedIfPresent', [contents]), type, want);
}

/** Calls the runtime's function for a word, or else the one for its name and its slot. */
function callWithWord(
  frame: Frame,
  place: Place,
  [forWord, forSlot]: [string, string],
  ...more: ir.Expression[]
): ir.Expression {
  const origin = frame.originOf(place);
  if (!frame.parts || place.kind !== 'bound') {
    return runtime(forWord, [itemCode(frame, place), ...more], origin);
  }
  const name = build.constant(wordAt(place).atom.name);
  return runtime(forSlot, [name, frame.parts.slotOf(place), ...more], origin);
}

function unsetError(frame: Frame, place: Place, isPath: boolean): ir.Expression {
  const origin = frame.originOf(place);
  if (place.kind === 'bound' && !isPath) {
    return callWithWord(frame, place, ['missingValue', 'missingInSlot']);
  }
  const name = build.constant(wordAt(place).atom.name);
  return runtime(isPath ? 'unsetPathWord' : 'unsetWord', [name], origin);
}

export function checkSet(frame: Frame, place: Place): ir.Expression {
  return when(op('isUnset', [contentsOf(frame, place)]), unsetError(frame, place, false));
}

export function lowerLoad(frame: Frame, node: ExpressionOf<'load'>, want: Want): ir.Expression {
  const { place, type, missing } = node;
  if (missing === 'binding') {
    const code = callWithWord(frame, place, ['valueOfWord', 'valueInSlot']);
    return fromBoxed(code, type, want);
  }
  if (!missing) return valueIn(frame, place, type, want);
  return build.conditional(
    op('isUnset', [contentsOf(frame, place)]),
    unsetError(frame, place, missing === 'path'),
    valueIn(frame, place, type, want),
  );
}

function write(frame: Frame, place: Place, value: ir.Expression): ir.Expression {
  if (place.kind === 'slot') return op('setSlot', [slotOf(frame.output, place.variable), value]);
  if (place.kind !== 'field') {
    return callWithWord(frame, place, ['assignWord', 'assignSlot'], value);
  }
  const operands = [...fieldOperands(frame, place), value];
  return place.scope.isExact ? op('setFieldAt', operands) : runtime('setField', operands);
}

export function lowerAssignment(
  frame: Frame,
  { place, known: { type }, isInOperand }: Assignment,
  value: Supplier,
  want: Want = 'effect',
): ir.Expression {
  if (place.kind === 'builtin') {
    const name = build.constant(place.builtin.name);
    const refusal = runtime('sharedWord', [name], frame.originOf(place));
    return fromBoxed(build.block([value('effect')], refusal), 0, want);
  }
  if (place.kind !== 'variable') {
    if (want === 'effect') return write(frame, place, value('boxed'));
    return build.withValue(
      value('boxed'),
      (use) => build.block([write(frame, place, use())], fromBoxed(use(), type, want)),
      `new-${wordAt(place).atom.name}`,
    );
  }
  const { variable } = place;
  const own = variableIn(frame, variable);
  if (isInOperand || (!variable.owner && frame.routine.kind !== 'top level')) own.steady = false;
  const assignment = build.assign(own, value(type === DOUBLE && isRaw(variable) ? 'raw' : 'boxed'));
  return want === 'effect'
    ? assignment
    : build.block([assignment], valueIn(frame, place, type, want));
}

/** An assignment of a boxed value, for its effect. */
export function assignBoxed(
  frame: Frame,
  to: Assignment,
  code: () => ir.Expression,
): ir.Expression {
  return lowerAssignment(frame, to, boxed(to.known.type, code));
}

export function lowerStore(frame: Frame, node: ExpressionOf<'store'>, want: Want): ir.Expression {
  const { assignment, value } = node;
  if (value.type !== CALLEE || want !== 'effect' || !isSilent(node)) {
    return lowerAssignment(frame, assignment, (form) => frame.lower(value, form), want);
  }
  // A function that is only ever called by name needs no value.
  const { variable } = assignment.place as Place & { kind: 'variable' };
  const effect = frame.lower(value, 'effect');
  if (!variable.isChecked) return build.block([effect], nothing());
  return build.block(
    [effect],
    lowerAssignment(frame, assignment, () => build.constant(true)),
  );
}

export function lowerIncrement(
  frame: Frame,
  { old, assignment, amount, site, type }: ExpressionOf<'increment'>,
  want: Want,
): ir.Expression {
  const isDouble = old.type === DOUBLE;
  const read = frame.lower(old, isDouble ? 'raw' : 'boxed');
  const storing = (from: ir.Expression): ir.Expression => {
    const operands = [from, build.constant(amount)];
    return isDouble
      ? lowerAssignment(frame, assignment, (form) => fromRaw(op('add', operands), form))
      : assignBoxed(frame, assignment, () => runtime('stepped', operands, frame.originOf(site)));
  };
  if (want === 'effect') return storing(read);
  return build.withValue(
    read,
    (use) =>
      build.block([storing(use())], isDouble ? fromRaw(use(), want) : fromBoxed(use(), type, want)),
    `old-${wordAt(assignment.place).atom.name}`,
  );
}
