/** Paths: selection, a call with options, or one and then the other. */
import { GET_WORD, WORD as WORD_KIND } from '../../../runtime/boron/kinds.ts';
import { toData } from '../../../runtime/boron/printing.ts';
import { Word } from '../../../runtime/boron/types/words.ts';
import { kindOf } from '../../../runtime/boron/values.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { Node } from '../source.ts';
import * as types from '../types.ts';
import { CALLABLE, isWithin, narrowed, union, type Known } from '../types.ts';
import { headOfWord, lowerGetWord, lowerHead, lowerOperand } from './expressions.ts';
import { quotedItem } from './literals.ts';
import { checkedValue, type Place } from './places.ts';
import { placeOf } from './resolution.ts';
import type { Reading } from './reading.ts';
import { fieldConstant } from './slots.ts';
import type { Unit } from './unit.ts';
import { after, boxedValue, fromBoxed, nothing, runtime, type Lowered } from './values.ts';

/** What a part of a container may be. */
export function elementType({ program }: Unit, container: ir.Type): ir.Type {
  if (container === 0) return 0;
  return isWithin(container, types.TEXT | types.NONE) ? types.CHAR | types.NONE : program.anything;
}

function selectorOf(unit: Unit, path: Node, index: number): Lowered {
  return kindOf(path.items[index]) === GET_WORD
    ? lowerGetWord({ unit, node: path }, index)
    : quotedItem(unit, path, index, false);
}

function selected(unit: Unit, path: Node, index: number, container: Lowered): Lowered {
  const { program, pass } = unit;
  const item = path.items[index];
  const origin = unit.originOf(path, index);
  if (item instanceof Word && item.type.id === WORD_KIND) {
    const { key, name } = item.atom;
    const own = key === 'self' ? types.CONTEXT : 0;
    const others = isWithin(container.type, types.CONTEXT | types.NONE) ? own : program.anything;
    const known = container.type === 0 ? 0 : union(program.field(key), { type: others });
    return boxedValue(known, () =>
      runtime('getField', [container.emit('boxed'), fieldConstant(pass, name, item)], origin),
    );
  }
  const selector = selectorOf(unit, path, index);
  const mayBeMethod =
    selector.type & types.WORD && container.type & (types.CONTEXT | types.FOREIGN_CONTEXT);
  if (mayBeMethod) program.add('fetches');
  return boxedValue(elementType(unit, container.type), () =>
    runtime('selectPosition', [container.emit('boxed'), selector.emit('boxed')], origin),
  );
}

function headValue(unit: Unit, path: Node, place: Place, known: Known): Lowered {
  const { name } = (path.items[0] as Word).atom;
  return checkedValue(unit, place, known, () =>
    runtime('unsetPathWord', [build.constant(name)], unit.originOf(path, 0)),
  );
}

const optionsFrom = (path: Node, from: number): string[] =>
  path.items.slice(from).map((item) => toData(item));

/** Goes on from a value that the first `taken` items of the path have given. */
function follow(at: Reading, index: number, taken: number, value: Lowered): Lowered {
  const { unit, node } = at;
  const path = node.child(index)!;
  const isGet = kindOf(path.items[0]) === GET_WORD;
  const rest = (container: Lowered): Lowered =>
    taken < path.items.length
      ? follow(at, index, taken + 1, selected(unit, path, taken, container))
      : container;
  if (!(value.type & CALLABLE)) return rest(value);

  const held = new ir.Variable('part');
  const load = (known: Known): Lowered => boxedValue(known, () => build.reference(held));
  const holding = (): ir.Statement[] => [build.bind(held, value.emit('boxed'))];
  if (isGet) {
    if (taken === path.items.length) return value;
    const [func, part] = [load(narrowed(value, CALLABLE)), rest(load(narrowed(value, types.DATA)))];
    const code = (): ir.Expression =>
      build.conditional(
        runtime('isFunction', [build.reference(held)]),
        func.emit('boxed'),
        part.emit('boxed'),
      );
    return after(holding, boxedValue(union(func, part), code));
  }
  const options = optionsFrom(path, taken);
  const prefersData = !takesOptions(value, options);
  return after(
    holding,
    lowerHead(at, {
      index,
      known: value,
      options,
      prefersData,
      load,
      asData: (known) => rest(load(known)),
    }),
  );
}

/** If it may be data too, a path that names none of its options is taken for a selection. */
function takesOptions({ type, callees = [] }: Known, options: string[]): boolean {
  if (isWithin(type, CALLABLE | types.UNSET) || options.length === 0) return true;
  return callees.some(({ signature }) =>
    signature.options.some(({ key }) => key === options[0].toLowerCase()),
  );
}

export function lowerPath(at: Reading, index: number): Lowered {
  const { unit, node } = at;
  const path = node.child(index)!;
  const place = placeOf(unit, path, 0);
  if (kindOf(path.items[0]) === GET_WORD) {
    return follow(at, index, 1, headValue(unit, path, place, place.known));
  }
  const options = optionsFrom(path, 1);
  const head = headOfWord(at, place, index, options);
  return lowerHead(at, {
    ...head,
    prefersData: head.prefersData || !takesOptions(head.known, options),
    asData: (known) =>
      follow(at, index, 2, selected(unit, path, 1, headValue(unit, path, place, known))),
  });
}

/** The value is evaluated first, and then the path. */
export function lowerSetPath(at: Reading, index: number): Lowered {
  const { unit, node } = at;
  const { program, pass } = unit;
  const path = node.child(index)!;
  const value = lowerOperand(at);
  const last = path.items.length - 1;
  const item = path.items[last];
  const origin = unit.originOf(path, last);
  const place = placeOf(unit, path, 0);
  const isField = item instanceof Word && item.type.id === WORD_KIND;
  const held = new ir.Variable('value');
  let container = headValue(unit, path, place, place.known);
  for (let step = 1; step < last - +!isField; step++) {
    container = selected(unit, path, step, container);
  }
  const outer = container;
  unit.flow.epoch++;
  if (!isField || !isWithin(outer.type, types.CONTEXT)) program.lose(value);

  let store: () => ir.Expression;
  if (isField) {
    program.storeField(item.atom.key, value);
    store = () =>
      runtime(
        'setField',
        [outer.emit('boxed'), fieldConstant(pass, item.atom.name, item), build.reference(held)],
        origin,
      );
  } else {
    const operands = [
      outer,
      ...(last > 1 ? [selectorOf(unit, path, last - 1)] : []),
      quotedItem(unit, path, last, false),
    ];
    const stored = boxedValue(outer.type & types.DATA, () =>
      runtime(
        last > 1 ? 'storeInPart' : 'storeIn',
        [...operands.map((each) => each.emit('boxed')), build.reference(held)],
        origin,
      ),
    );
    // A coord or a vec3 is replaced by a new one.
    const whole =
      last === 1 && outer.type & types.OTHER && !place.builtin
        ? placeOf(unit, path, 0, true).store(stored)
        : stored;
    store = () => whole.emit('effect');
  }
  return {
    ...union(value),
    emit: (want) =>
      build.block(
        [build.bind(held, value.emit('boxed')), store()],
        want === 'effect' ? nothing() : fromBoxed(build.reference(held), value.type, want),
      ),
  };
}
