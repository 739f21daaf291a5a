/** Making values. A block that is written in place is reduced there, with no evaluator. */
import * as kinds from '../../../../runtime/boron/kinds.ts';
import { toText } from '../../../../runtime/boron/printing.ts';
import { isText } from '../../../../runtime/boron/types/strings.ts';
import { isWord } from '../../../../runtime/boron/types/words.ts';
import { makesWords, TRAIT_OF_MAKING, without } from '../../builtins.ts';
import type { SourceBlock } from '../../syntax/blocks.ts';
import type { Argument, Call } from '../arguments.ts';
import { after, constant, operation } from '../builders.ts';
import { noteChangeable } from '../literals.ts';
import { callNative, mayHaveLoadedWords, nativeCall, operandsOf, type Form } from '../natives.ts';
import { readBlock, readReduction } from '../sequences.ts';
import type { Expression, Operation } from '../tree.ts';
import * as types from '../types.ts';
import { isWithin, type Type } from '../types.ts';

export const typeTest: Form = (call, native) => {
  const value = call.args[0].value(false);
  const type = types.typeOfKind(native.tests!);
  const mayHold = (value.type & type) !== 0;
  const isSure = !mayHold || (types.isExactKind(native.tests!) && isWithin(value.type, type));
  if (value.type !== 0 && isSure) return after([value], constant(mayHold));
  return nativeCall(call, native, [value], types.ofType(types.LOGIC));
};

function typeOfMade(kind: number, from: Type): Type {
  if (kind === kinds.INT) return from === types.CHAR ? types.SMALL : types.INT;
  if (kind === kinds.UNSET || kind >= kinds.FUNC) return types.UNSET;
  if (kind === kinds.CONTEXT) return types.FOREIGN_CONTEXT;
  const mayBeNone = kind === kinds.CHAR && from & types.TEXT;
  return (types.typeOfKind(kind) & ~types.MARKED) | (mayBeNone ? types.NONE : 0);
}

function made(call: Call, datatype: number, from: Argument, isConversion: boolean): Expression {
  const { traits } = call.walker.program;
  const holdsCells =
    (datatype >= kinds.WORD && datatype <= kinds.OPTION) || datatype >= kinds.BLOCK;
  const trait = TRAIT_OF_MAKING[datatype];
  const value = from.value(holdsCells || trait === 'resolves');
  if (holdsCells) traits.lose(value);
  if (makesWords(datatype) && value.type & types.TEXT) traits.add('names');
  if (trait) traits.addAll([trait]);
  if (trait === 'resolves' && mayHaveLoadedWords(value)) traits.add('evaluates');
  const type = typeOfMade(datatype, value.type);
  return { kind: 'make', type, callees: undefined, datatype, isConversion, value, site: call.site };
}

export const conversion: Form = (call, { converts }) => made(call, converts!, call.args[0], true);

function context({ walker, site }: Call, block: SourceBlock, prototype?: Expression): Expression {
  const { scopes, fields, traits } = walker.program;
  const scope = scopes.context(block, walker.scope, !prototype);
  for (const key of scope.fields.keys()) fields.declare(key, prototype !== undefined);
  if (prototype) traits.add('copies');
  walker.routine.findings.specifications.push(block);
  // Each run of a file has its own specification, which binding changes.
  if (walker.start && !walker.start.parent) noteChangeable(walker, block);
  const filling = [...walker.enclosure.filling, block];
  const body = walker.within({ scope, filling }, () => readBlock(walker, block, true));
  return { kind: 'context', type: types.CONTEXT, callees: undefined, scope, prototype, body, site };
}

const make: Form = (call, native) => {
  const [first, from] = call.args;
  const isNamed = isWord(call.site.block.items[first.index]) && from.index === first.index + 1;
  const prototype = first.value();
  const place = isNamed && prototype.kind === 'load' ? prototype.place : undefined;
  const builtin = place?.kind === 'builtin' ? place.builtin : undefined;
  if (builtin?.kind === 'datatype') {
    if (builtin.id === kinds.CONTEXT && from.block) return context(call, from.block);
    if (builtin.id === kinds.CONTEXT || builtin.id === kinds.PORT) {
      return callNative(call, without(native, 'names', 'sets'));
    }
    const value = made(call, builtin.id, from, false);
    // A guard in the second argument hands the first to the evaluator.
    return prototype.isHeld ? after([prototype], value) : value;
  }
  if (!from.block) return undefined;
  if (isWithin(prototype.type, types.CONTEXT | types.NONE)) {
    return context(call, from.block, prototype);
  }
  // With a block, not even a datatype makes new words, and only that block is evaluated.
  return callNative(call, without(native, 'names', 'sets'), operandsOf(call, native), false);
};

/** A shallow copy of a series copies no function. */
const copy: Form = (call, native) => {
  const operands = operandsOf(call, native);
  const mayCopyFunction =
    call.options.length > 0 ||
    operands[0].type & (types.CALLABLE | types.CONTEXT | types.FOREIGN_CONTEXT);
  return callNative(call, mayCopyFunction ? native : without(native, 'copies'), operands);
};

/** For a function whose last argument is reduced. Without `type`, its result may be anything. */
function reducing(name: Operation, type?: Type): Form {
  return ({ walker, args, site }, native) => {
    const { block } = args.at(-1)!;
    if (!block) return undefined;
    const operands = args.slice(0, -1).map((argument) => argument.value(false));
    operands.push(readReduction(walker, block, native.name !== 'format'));
    if (native.name.startsWith('js-')) walker.noteCall(true);
    return operation(type ?? walker.program.traits.anything, name, operands, site);
  };
}

/** It gives what it is given, without losing sight of it. */
const probe: Form = ({ args: [argument] }) => {
  const value = argument.value();
  return operation(value, 'probe', [value]);
};

const jsImport: Form = ({ site: { block }, args: [{ item, index }] }) => {
  if (!isText(item)) return undefined;
  const site = { block, index };
  return {
    kind: 'js-import',
    type: types.OTHER,
    callees: undefined,
    specifier: toText(item),
    site,
  };
};

export const DATA_FORMS: Record<string, Form> = {
  make,
  copy,
  context: (call) => call.args[0].block && context(call, call.args[0].block),
  probe,
  reduce: reducing('blockOf', types.BLOCK),
  format: reducing('formatValues', types.TEXT),
  'js-call': reducing('jsCallWith'),
  'js-new': reducing('jsNewWith', types.OTHER),
  'js-import': jsImport,
};
