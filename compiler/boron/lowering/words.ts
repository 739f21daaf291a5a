/** Functions of words and of code, where what they are given is written in place. */
import { FILE, LIT_WORD } from '../../../runtime/boron/kinds.ts';
import { toText } from '../../../runtime/boron/printing.ts';
import { isWord, Word } from '../../../runtime/boron/types/words.ts';
import { kindOf } from '../../../runtime/boron/values.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { decodeSource } from '../../source/decoding.ts';
import { directoryOf, joinPath } from '../../source/paths.ts';
import type { Native } from '../builtins.ts';
import type { Program } from '../program.ts';
import { keyOf, type Node } from '../source.ts';
import * as types from '../types.ts';
import type { Call } from './calls.ts';
import { held } from './control.ts';
import { lowerGetWord } from './expressions.ts';
import { lowerFunction } from './functions.ts';
import { argumentValues, callNative, type Form } from './natives.ts';
import { placeOf } from './resolution.ts';
import { lowerBlock } from './sequences.ts';
import { after, boxedValue, fromRaw, nothing, reading, runtime, type Lowered } from './values.ts';

const unset = (): Lowered => boxedValue(types.UNSET, nothing);

export const without = (native: Native, ...traits: string[]): Native => ({
  ...native,
  traits: native.traits.filter((trait) => !traits.includes(trait)),
});

const step: Form = ({ unit, node, origin, args: [word] }, { name }) => {
  if (!isWord(word.item)) return undefined;
  const place = placeOf(unit, node, word.index, true);
  const amount = build.constant(name === '++' ? 1 : -1);
  const { type } = place.known;
  const isDouble = type === types.DOUBLE;
  const kept = (type & (types.NUMBER | types.SERIES)) | (type & types.INT ? types.INT : 0);
  const old = new ir.Variable('old');
  let source = (): ir.Expression => place.load(place.known).emit(isDouble ? 'raw' : 'boxed');
  const stored = place.store(
    isDouble
      ? { type, emit: (want) => fromRaw(reading('$0 + $1', [source(), amount]), want) }
      : boxedValue(kept, () => runtime('stepped', [source(), amount], origin)),
  );
  const oldValue = (): ir.Expression => build.reference(old);
  const result: Lowered = isDouble
    ? { type, emit: (want) => fromRaw(oldValue(), want) }
    : boxedValue(type & kept, oldValue);
  const emit: Lowered['emit'] = (want) => {
    if (want === 'effect') return stored.emit('effect');
    const binding = build.bind(old, source());
    source = oldValue;
    return build.block([binding, stored.emit('effect')], result.emit(want));
  };
  return { type: result.type, emit };
};

const setWords: Form = ({ unit, node, args: [target, given] }) => {
  const { block } = target;
  if (kindOf(target.item) === LIT_WORD) {
    const stored = placeOf(unit, node, target.index, true).store(given.value());
    return after(() => [stored.emit('effect')], unset());
  }
  if (!block?.items.every((item) => item instanceof Word)) return undefined;
  unit.mutable?.parts.push(block);
  const [bind, value] = held(given.value(), 'values');
  const share = types.union(types.narrowed(value, ~types.BLOCK), {
    type: value.type & types.BLOCK ? unit.program.anything : 0,
  });
  const stores = block.items.map((_, at) =>
    placeOf(unit, block, at, true).store(
      boxedValue(share, () => runtime('shareOf', [value.emit('boxed'), build.constant(at)])),
    ),
  );
  return after(() => [bind(), ...stores.map((store) => store.emit('effect'))], unset());
};

const getValue: Form = (call) =>
  kindOf(call.args[0].item) === LIT_WORD ? lowerGetWord(call, call.args[0].index) : undefined;

const hasValue: Form = (call, native) => {
  call.unit.pass.expected.add(keyOf(call.args[0].item));
  const value = getValue(call, native);
  return value && boxedValue(types.LOGIC, () => reading('$0 !== undefined', [value.emit('boxed')]));
};

/** Only through a word can they reach the script's own context. */
const binding: Form = (call, native) =>
  call.args[1].value().type & types.WORD ? undefined : callNative(call, without(native, 'loads'));

/** A file that the program only ever runs, and that is there when it is compiled, becomes part of it. */
function includedFile(program: Program, { node, args: [{ item }] }: Call): Node | undefined {
  const { readFile, searchPath, limits } = program.options;
  const name = toText(item);
  const places = [
    name,
    ...[directoryOf(node.origin.file.name), ...searchPath].map((directory) =>
      joinPath(directory, name),
    ),
  ];
  for (const path of program.isOnlyRun(name) ? places : []) {
    program.dependencies.add(path);
    const contents = readFile(path);
    if (contents !== undefined) {
      return program.files.has(path)
        ? undefined
        : program.read(decodeSource(path, contents, limits.sourceSize));
    }
  }
}

const doValue: Form = (call, native) => {
  const {
    unit,
    at,
    origin,
    args: [argument],
  } = call;
  const { program } = unit;
  if (argument.block) return lowerBlock(unit, argument.block, true);
  if (kindOf(argument.item) === FILE && unit.scope.kind === 'script' && unit.flow.depth === 0) {
    if (!program.inclusions.has(argument.item)) {
      program.inclusions.set(argument.item, includedFile(program, call));
    }
    const file = program.inclusions.get(argument.item);
    if (file) return lowerBlock(unit, file, true);
  }
  const [value] = argumentValues(call, native);
  const variant =
    value.type & types.TEXT ? native : { ...without(native, 'loads'), code: 'doValue' };
  if (!at.hasMore || !(value.type & (types.WORD | types.CELLS | types.CALLABLE))) {
    return callNative(call, variant, [value]);
  }

  // A function, or a word for one, takes its arguments from what follows.
  const [fallback, operand] = at.operands((hold) => {
    const kept = hold(argument.index, value);
    return [at.fallback(), kept];
  });
  const [bind, use] = held(operand, 'code');
  const guard = (): ir.Statement[] => [
    bind(),
    build.conditional(runtime('readsOn', [use.emit('boxed')], origin), fallback(), nothing()),
  ];
  return after(guard, callNative(call, variant, [use]));
};

export const WORD_FORMS: Record<string, Form> = {
  '++': step,
  '--': step,
  set: setWords,
  get: getValue,
  'value?': hasValue,
  bind: binding,
  infuse: binding,
  func: lowerFunction,
  does: lowerFunction,
  do: doValue,
};
