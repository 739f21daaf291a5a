/** One expression. How many items it takes depends on what its words hold. */
import * as kinds from '../../../runtime/boron/kinds.ts';
import { kindOf } from '../../../runtime/boron/values.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { keyOf } from '../source.ts';
import type { Callee } from '../templates.ts';
import {
  CALLABLE,
  DATA,
  DOUBLE,
  FUNCTION,
  isWithin,
  narrowed,
  union,
  UNSET,
  type Known,
} from '../types.ts';
import { itemCode } from './blocks.ts';
import { lowerCall, type Target } from './calls.ts';
import { definitionConstant } from './functions.ts';
import { isLiteral, literalValue } from './literals.ts';
import { lowerPath, lowerSetPath } from './paths.ts';
import { checkedValue, type Place } from './places.ts';
import { placeOf } from './resolution.ts';
import type { Reading } from './reading.ts';
import { lowerBlock } from './sequences.ts';
import { after, boxedValue, nothing, runtime, unless, type Lowered } from './values.ts';

export function endOfBlock({ unit, node }: Reading): Lowered {
  return boxedValue(0, () => runtime('endOfBlock', [], unit.originOf(node, node.items.length - 1)));
}

/** An expression that something else is waiting for. */
export function lowerOperand(at: Reading, isKept = true): Lowered {
  const { unit, node } = at;
  if (!at.hasMore) return endOfBlock(at);
  if (isLiteral(node, at.index)) return literalValue(unit, node, at.index++, isKept);
  const before = unit.updateLine();
  unit.operands++;
  const value = lowerExpression(at);
  unit.operands--;
  const restored = unit.updateLine();
  if (before.length + restored.length === 0) {
    return value.takesPrevious ? { ...value, takesPrevious: undefined } : value;
  }
  const emit: Lowered['emit'] = (want) => {
    const code = build.block(before, value.emit(want));
    if (restored.length === 0) return code;
    return want === 'effect'
      ? build.block([code, ...restored], nothing())
      : build.withValue(code, (use) => build.block(restored, use()));
  };
  return { type: value.type, callees: value.callees, emit };
}

/** Of several functions, the likeliest is the last one that is written before the call. */
function likeliest(callees: readonly Callee[], order: number): Callee {
  const written = (callee: Callee): number =>
    callee.kind === 'native'
      ? -1
      : callee.body.origin.base + callee.body.parent!.offsets[callee.body.index];
  return (
    callees
      .filter((callee) => written(callee) < order)
      .sort((a, b) => written(b) - written(a))[0] ?? callees[0]
  );
}

/** Something that has been looked up, and is now evaluated: a function is called, and data is itself. */
export interface Head {
  readonly index: number;
  readonly known: Known;
  /** The names of options that follow it in a path. */
  readonly options: string[];
  /** It may be data, which is then the likelier. */
  readonly prefersData: boolean;
  load(known: Known): Lowered;
  /** As data, with any check that it is set. */
  asData(known: Known): Lowered;
  /** For a word: raises the error if it is unset. */
  check?(): ir.Expression;
}

/** The evaluator has the error for a word that is unset, too. */
function guardedData(at: Reading, head: Head): Lowered {
  const fallback = at.fallback();
  const test = (): ir.Expression => runtime('isData', [head.load(head.known).emit('boxed')]);
  return after(
    () => [unless(test(), fallback())],
    head.asData(narrowed(head.known, DATA & ~UNSET)),
  );
}

export function lowerHead(at: Reading, head: Head): Lowered {
  const { unit, node } = at;
  const { known, index, options } = head;
  if (!(known.type & CALLABLE)) return head.asData(known);
  const callees = known.callees ?? [];
  const isClosed = !(known.type & FUNCTION);
  const isUnsetAllowed = isWithin(known.type, CALLABLE | (head.check ? UNSET : 0));
  if (
    isClosed &&
    !isUnsetAllowed &&
    options.length === 0 &&
    callees.every(({ signature }) => signature.shape === '')
  ) {
    return callIfFunction(at, head);
  }
  if (callees.length === 0 || head.prefersData) return guardedData(at, head);

  const chosen = likeliest(callees, node.orderOf(index));
  const { shape } = chosen.signature;
  const alike = callees.filter(({ signature }) => signature.shape === shape);
  const isProved = isClosed && isUnsetAllowed && alike.length === callees.length;
  const isDirect = alike.length === 1 && (chosen.kind === 'native' ? isProved : !chosen.hasBody);
  const loaded = (): ir.Expression => head.load(known).emit('boxed');
  const fallback = isProved ? undefined : at.fallback();
  const func = new ir.Variable(keyOf(node.items[index]) ?? 'method');
  const target: Target = isDirect ? { callee: chosen } : { callee: chosen, alike, isClosed, func };
  const call = lowerCall(at, index, target, options);

  const prelude = (): ir.Statement[] => {
    const holding = isDirect ? [] : [build.bind(func, loaded())];
    if (!fallback) return [...(known.type & UNSET ? [head.check!()] : []), ...holding];
    const test =
      isDirect && chosen.kind === 'template'
        ? runtime('isInstanceOf', [loaded(), definitionConstant(unit.pass, chosen)])
        : runtime('hasShape', [build.reference(func), build.constant(shape)]);
    return [...holding, unless(test, fallback())];
  };
  return isDirect && isProved && !(known.type & UNSET) ? call : after(prelude, call);
}

/** If all its functions take no arguments, the block reads the same whether or not it is one of them. */
function callIfFunction(at: Reading, head: Head): Lowered {
  const { unit, node } = at;
  const { known, index } = head;
  const func = new ir.Variable('value');
  const call = lowerCall(
    at,
    index,
    { callee: known.callees![0], alike: known.callees!, isClosed: true, func },
    [],
  );
  return boxedValue(union(call, narrowed(known, DATA)), () =>
    runtime('calledIfFunction', [head.asData(known).emit('boxed')], unit.originOf(node, index)),
  );
}

export function headOfWord(at: Reading, place: Place, index: number, options: string[] = []): Head {
  const { unit } = at;
  const isFound = unit.foundData.get(place.identity) === unit.flow.epoch;
  return {
    index,
    known: isFound ? narrowed(place.known, DATA & ~UNSET) : place.known,
    options,
    prefersData: place.prefersData ?? false,
    load: place.load,
    asData(known) {
      if (!(known.type & CALLABLE)) unit.foundData.set(place.identity, unit.flow.epoch);
      return checkedValue(unit, place, known);
    },
    check: () => build.conditional(place.isUnset(), place.missing(), nothing()),
  };
}

function lowerAssignment(at: Reading, index: number): Lowered {
  const { unit, node } = at;
  const { pass } = unit;
  const value = lowerOperand(at);
  const place = placeOf(unit, node, index, true);
  const [template] = value.callees ?? [];
  if (
    template?.kind === 'template' &&
    template.body.parent === node &&
    template.body.index === at.index - 1
  ) {
    template.name = node.origin.file.text.slice(node.offsets[index], node.ends[index] - 1);
    if (!node.parent && place.variable) {
      pass.definitions.set(place.variable, { template, span: node.spanOf(index) });
    }
  }
  if (value.type === DOUBLE || value.isLikelyDouble) {
    unit.program.include(unit.program.doubleNames, keyOf(node.items[index]));
  }
  return place.store(value);
}

export function lowerGetWord(
  { unit, node }: Pick<Reading, 'unit' | 'node'>,
  index: number,
): Lowered {
  const place = placeOf(unit, node, index);
  if (typeof place.identity !== 'string') return place.load(place.known);
  return boxedValue(place.known, () =>
    runtime('valueOfWord', [itemCode(unit, node, index)], unit.originOf(node, index)),
  );
}

/** A word or a field is likely to hold a double if some word of its name is given one. */
function hinted({ unit, node, index: end }: Reading, index: number, value: Lowered): Lowered {
  const key = keyOf(node.child(index)?.items.at(-1) ?? node.items[index]);
  return end === index + 1 && unit.program.doubleNames.has(key)
    ? { ...value, isLikelyDouble: true }
    : value;
}

export function lowerExpression(at: Reading): Lowered {
  const { unit, node } = at;
  const index = at.index++;
  switch (kindOf(node.items[index])) {
    case kinds.WORD:
      return hinted(at, index, lowerHead(at, headOfWord(at, placeOf(unit, node, index), index)));
    case kinds.SET_WORD:
      return lowerAssignment(at, index);
    case kinds.GET_WORD:
      return lowerGetWord(at, index);
    case kinds.PAREN:
      return lowerBlock(unit, node.child(index)!, true);
    case kinds.PATH:
      return hinted(at, index, lowerPath(at, index));
    case kinds.SET_PATH:
      return lowerSetPath(at, index);
    default:
      return literalValue(unit, node, index, true);
  }
}
