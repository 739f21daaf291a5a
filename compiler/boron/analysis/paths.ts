/** Paths: selection, a call with options, or one and then the other. */
import { GET_WORD } from '../../../runtime/boron/kinds.ts';
import { toData } from '../../../runtime/boron/printing.ts';
import { isWord } from '../../../runtime/boron/types/words.ts';
import { kindOf } from '../../../runtime/boron/scalars.ts';
import type { SourceBlock } from '../syntax/blocks.ts';
import { after, choice, hold, operation } from './builders.ts';
import { evaluateHead, knownOfWord } from './heads.ts';
import { quotedItem } from './literals.ts';
import { elementType } from './natives.ts';
import type { Parser } from './parser.ts';
import { checkedLoad, load, store } from './places.ts';
import { isLikelyData, placeOf, valueOfWord } from './resolution.ts';
import { readOperand } from './sequences.ts';
import type { Expression } from './tree.ts';
import * as types from './types.ts';
import { CALLABLE, isWithin, narrowed, type Known } from './types.ts';
import type { Walker } from './walker.ts';

function selectorOf(walker: Walker, path: SourceBlock, index: number): Expression {
  return kindOf(path.items[index]) === GET_WORD
    ? valueOfWord(walker, path, index)
    : quotedItem(walker, path, index, false);
}

function selected(
  walker: Walker,
  path: SourceBlock,
  index: number,
  container: Expression,
): Expression {
  const { fields, traits } = walker.program;
  const item = path.items[index];
  const site = { block: path, index };
  if (isWord(item)) {
    const { key } = item.atom;
    const own = key === 'self' ? types.CONTEXT : 0;
    const others = isWithin(container.type, types.CONTEXT | types.NONE) ? own : traits.anything;
    const { type, callees } =
      container.type === 0 ? types.NEVER : types.widened(fields.valueOf(key), others);
    return { kind: 'field', type, callees, container, site };
  }
  const selector = selectorOf(walker, path, index);
  const mayBeMethod =
    selector.type & types.WORD && container.type & (types.CONTEXT | types.FOREIGN_CONTEXT);
  if (mayBeMethod) traits.add('fetches');
  const type = elementType(walker, container.type);
  return operation(type, 'selectPosition', [container, selector], site);
}

const optionsFrom = (path: SourceBlock, from: number): string[] =>
  path.items.slice(from).map((item) => toData(item));

/** If it may be data too, a path that names none of its options is taken for a selection. */
function takesOptions({ type, callees = [] }: Known, options: string[]): boolean {
  if (isWithin(type, CALLABLE | types.UNSET) || options.length === 0) return true;
  const first = options[0].toLowerCase();
  return callees.some(({ signature }) => signature.options.some(({ key }) => key === first));
}

/** Goes on from a value that the first `taken` items of the path have given. */
function follow(at: Parser, index: number, taken: number, value: Expression): Expression {
  const path = at.block.children[index]!;
  const isGet = kindOf(path.items[0]) === GET_WORD;
  const isWhole = taken === path.items.length;
  const rest = (container: Expression): Expression =>
    isWhole ? container : follow(at, index, taken + 1, selected(at.walker, path, taken, container));
  if (!(value.type & CALLABLE) || (isGet && isWhole)) return rest(value);

  const { bind, use } = hold(value, toData(path.items[taken - 1]).replace(/^\W*\d*$/, 'part'));
  if (isGet) {
    const isFunction = operation(types.LOGIC, 'isFunction', [use()]);
    const part = rest(use(narrowed(value, types.DATA)));
    return after([bind], choice(isFunction, use(narrowed(value, CALLABLE)), part));
  }
  const options = optionsFrom(path, taken);
  const result = evaluateHead(at, {
    index,
    known: value,
    options,
    prefersData: !takesOptions(value, options),
    place: undefined,
    load: use,
    asData: (known) => rest(use(known)),
  });
  return after([bind], result);
}

export function readPath(at: Parser, index: number): Expression {
  const { walker, block } = at;
  const path = block.children[index]!;
  const place = placeOf(walker, path, 0);
  const headValue = (known: Known): Expression => checkedLoad(walker, place, known, 'path');
  if (kindOf(path.items[0]) === GET_WORD) return follow(at, index, 1, headValue(place.known));
  const asData = (known: Known): Expression =>
    follow(at, index, 2, selected(walker, path, 1, headValue(known)));
  const known = knownOfWord(walker, place);
  if (!(known.type & CALLABLE)) return asData(known);
  const options = optionsFrom(path, 1);
  return evaluateHead(at, {
    index,
    known,
    options,
    prefersData: isLikelyData(place) || !takesOptions(known, options),
    place,
    load: (loaded) => load(place, loaded),
    asData,
  });
}

/** The value is evaluated first, and then the path. */
export function readSetPath(at: Parser, index: number): Expression {
  const { walker, block } = at;
  const { fields, traits } = walker.program;
  const path = block.children[index]!;
  const value = readOperand(at);
  const last = path.items.length - 1;
  const item = path.items[last];
  const site = { block: path, index: last };
  const place = placeOf(walker, path, 0);
  const isField = isWord(item);
  const { bind, use } = hold(value, isField ? `new-${item.atom.name}` : 'new-element');
  let container = checkedLoad(walker, place, place.known, 'path');
  for (let step = 1; step < (isField ? last : last - 1); step++) {
    container = selected(walker, path, step, container);
  }
  walker.flow.epoch++;
  if (!isField || !isWithin(container.type, types.CONTEXT)) traits.lose(value);

  if (isField) {
    fields.store(item.atom.key, value);
    const storing = { type: types.UNSET, callees: undefined, container, value: use(), site };
    return after([bind, { kind: 'store-field', ...storing }], use());
  }
  const operands = [
    container,
    ...(last > 1 ? [selectorOf(walker, path, last - 1)] : []),
    quotedItem(walker, path, last, false),
    use(),
  ];
  const name = last > 1 ? 'storeInPart' : 'storeIn';
  const changed = operation(container.type & types.DATA, name, operands, site);
  // A coord or a vec3 is replaced by a new one.
  const isReplaced = last === 1 && container.type & types.OTHER && place.kind !== 'builtin';
  const storing = isReplaced ? store(walker, placeOf(walker, path, 0, true), changed) : changed;
  return after([bind, storing], use());
}
