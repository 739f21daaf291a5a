/** Printing and joining. */
import { STRING } from '../../../../runtime/boron/kinds.ts';
import { kindOf } from '../../../../runtime/boron/scalars.ts';
import { operation } from '../builders.ts';
import { callNative, nativeCall, operandsOf, type Form } from '../natives.ts';
import { isGuarded, readReduction } from '../sequences.ts';
import * as types from '../types.ts';

const print: Form = ({ walker, args: [argument] }, { name }) => {
  const { block } = argument;
  const value = block ? readReduction(walker, block, false) : argument.value(false);
  if (!block && value.type & types.BLOCK) return undefined;
  const printedWith = name === 'print' ? '\n' : '';
  return {
    kind: 'text',
    type: types.UNSET,
    callees: undefined,
    value,
    separator: ' ',
    printedWith,
  };
};

function joinedType({ type }: types.Known): types.Type {
  return (type & types.SERIES) | (type & ~types.SERIES || type & types.OTHER ? types.TEXT : 0);
}

const rejoin: Form = ({ walker, site, args: [{ block }] }) => {
  if (!block) return undefined;
  const isString = kindOf(block.items[0]) === STRING;
  const value = readReduction(walker, block, !isString);
  if (isString) {
    const type = types.TEXT;
    return { kind: 'text', type, callees: undefined, value, separator: '', printedWith: undefined };
  }
  const { statements } = value;
  const isFirstKnown = statements.length > 0 && !statements.some(isGuarded);
  const type = isFirstKnown ? joinedType(statements[0].value) : types.SERIES;
  return operation(type, 'joinValues', [value], site);
};

const join: Form = ({ walker, site, args: [first, second] }) => {
  const { traits } = walker.program;
  const start = first.value(kindOf(first.item) !== STRING);
  const rest = second.block
    ? operation(types.BLOCK, 'blockOf', [readReduction(walker, second.block, true)])
    : second.value();
  const mayReduce = !second.block && (rest.type & types.BLOCK) !== 0;
  traits.lose(start);
  traits.lose(rest);
  if (mayReduce) walker.noteEvaluation();
  return operation(joinedType(start), mayReduce ? 'join' : 'joinReduced', [start, rest], site);
};

const append: Form = (call, native) => {
  const operands = operandsOf(call, native);
  const addsField =
    operands[0].type & (types.CONTEXT | types.FOREIGN_CONTEXT) && operands[1].type & types.WORD;
  if (addsField) call.walker.program.traits.add('extends');
  const { type } = callNative(call, native, operands);
  const known = types.ofType((type & types.SERIES) | (addsField ? types.WORD : 0));
  return nativeCall(call, native, operands, known);
};

export const TEXT_FORMS: Record<string, Form> = { print, prin: print, rejoin, join, append };
