/** Printing and joining. Text that is only on its way to somewhere else stays a JavaScript string. */
import { STRING } from '../../../runtime/boron/kinds.ts';
import { toText } from '../../../runtime/boron/printing.ts';
import { isText } from '../../../runtime/boron/types/strings.ts';
import { Char } from '../../../runtime/boron/types/chars.ts';
import { kindOf } from '../../../runtime/boron/values.ts';
import * as build from '../../ir/builders.ts';
import type { Expression, Type } from '../../ir/nodes.ts';
import type { Node } from '../source.ts';
import * as types from '../types.ts';
import { isGiven, isInBlock } from './blocks.ts';
import { argumentValues, callNative, type Form } from './natives.ts';
import { lowerReduction } from './sequences.ts';
import type { Unit } from './unit.ts';
import { boxedValue, reading, runtime, type Lowered } from './values.ts';

type Part = string | Expression;

const LONGEST_CONCATENATION = 16;

/** `value` is what the item evaluates to. A literal that nothing can change is its own text. */
function textOf(unit: Unit, value: Lowered, node: Node, index: number): Part {
  const item = node.items[index];
  if (item instanceof Char || (isText(item) && !isInBlock(unit, node, index))) return toText(item);
  return value.emitText?.() ?? runtime('toText', [value.emit('boxed')]);
}

function concatenated(parts: Part[]): Expression {
  const merged: Part[] = [];
  for (const part of parts) {
    const joins = typeof part === 'string' && typeof merged.at(-1) === 'string';
    merged.push(joins ? (merged.pop() as string) + part : part);
  }
  const [first = '', ...rest] = merged.filter((part) => part !== '');
  return [first, ...rest]
    .map((part) => (typeof part === 'string' ? build.constant(part) : part))
    .reduce((sum, part) => reading('$0 + $1', [sum, part]));
}

/** The text of a block's values. It is taken from each at once only if nothing later can change one. */
function reducedText(unit: Unit, block: Node, separator: string): () => Part[] {
  const { values, starts, isQuiet, emit } = lowerReduction(unit, block, false);
  if (!values || !isQuiet || values.length > LONGEST_CONCATENATION || isGiven(unit, block)) {
    return () => [runtime('textOfValues', [emit(), build.constant(separator)])];
  }
  return () =>
    values.flatMap((value, at) => [
      at > 0 ? separator : '',
      textOf(unit, value, block, starts[at]),
    ]);
}

function printing(ending: string): Form {
  return ({ unit, node, args: [argument] }) => {
    const value = argument.block ? undefined : argument.value(false);
    if (value && value.type & types.BLOCK) return undefined;
    const parts = value
      ? () => [textOf(unit, value, node, argument.index)]
      : reducedText(unit, argument.block!, ' ');
    return boxedValue(types.UNSET, () =>
      runtime('printText', [concatenated([...parts(), ending])]),
    );
  };
}

function newString(parts: () => Part[]): Lowered {
  const emitText = (): Expression => concatenated(parts());
  return { ...boxedValue(types.TEXT, () => runtime('stringOf', [emitText()])), emitText };
}

function joinedType({ type }: types.Known): Type {
  return (type & types.SERIES) | (type & ~types.SERIES || type & types.OTHER ? types.TEXT : 0);
}

const rejoin: Form = ({ unit, origin, args: [{ block }] }) => {
  if (!block) return undefined;
  if (kindOf(block.items[0]) === STRING) return newString(reducedText(unit, block, ''));
  const { values, emit } = lowerReduction(unit, block, true);
  const type = values?.length ? joinedType(values[0]) : types.SERIES;
  return boxedValue(type, () => runtime('joinValues', [emit()], origin));
};

const join: Form = ({ unit, origin, args: [first, second] }) => {
  const start = first.value();
  const reduction = second.block && lowerReduction(unit, second.block, true);
  const rest = reduction ? undefined : second.value();
  const mayReduce = rest !== undefined && (rest.type & types.BLOCK) !== 0;
  for (const value of [start, rest ?? start]) unit.program.lose(value);
  if (mayReduce) unit.noteCall(true);
  return boxedValue(joinedType(start), () => {
    const operands = [
      start.emit('boxed'),
      rest?.emit('boxed') ?? runtime('blockOf', [reduction!.emit()]),
    ];
    return runtime(mayReduce ? 'join' : 'joinReduced', operands, origin);
  });
};

const append: Form = (call, native) => {
  const values = argumentValues(call, native);
  const [target, added] = values;
  const addsField =
    target.type & (types.CONTEXT | types.FOREIGN_CONTEXT) && added.type & types.WORD;
  if (addsField) call.unit.program.add('extends');
  const result = callNative(call, native, values);
  const code = (): Expression =>
    added.emitText && values.length === 2
      ? runtime('appendText', [target.emit('boxed'), added.emitText()], call.origin)
      : result.emit('boxed');
  return boxedValue((result.type & types.SERIES) | (addsField ? types.WORD : 0), code);
};

export const TEXT_FORMS: Record<string, Form> = {
  print: printing('\n'),
  prin: printing(''),
  rejoin,
  join,
  append,
};
