/** Making, converting and copying values of any type. */
import { bindToContext } from '../binding.ts';
import { copyOfContext, copyOfFunction, deepCopyOf } from '../copying.ts';
import { typeError } from '../errors.ts';
import { run } from '../evaluator.ts';
import { CONTEXT, PORT } from '../kinds.ts';
import { isBlock } from '../types/blocks.ts';
import { addSetWords, Context, newContext } from '../types/contexts.ts';
import { Func } from '../types/functions.ts';
import { holdsCells, type Block } from '../types/series.ts';
import { TypeSet } from '../types/type-sets.ts';
import { typeOf, type Type, type Value } from '../values.ts';
import { asBlock } from './arguments.ts';
import { open } from './files.ts';

function filled(context: Context, specification: Block): Context {
  run(bindToContext(specification, addSetWords(context, specification)));
  return context;
}

export function makeContext(specification: Value): Value {
  return filled(newContext(), asBlock(specification, 1));
}

export function makeOfType(type: Type, from: Value): Value {
  return type.make?.(from);
}

export function convert(type: Type, from: Value): Value {
  return (type.convert ?? type.make)?.(from);
}

export function make(prototype: Value, from: Value): Value {
  if (prototype instanceof Context && isBlock(from)) return filled(copyOfContext(prototype), from);
  const type = prototype instanceof TypeSet ? prototype.single : undefined;
  if (!type) typeError('make requires a context! or single datatype!');
  if (type.id === CONTEXT && isBlock(from)) return makeContext(from);
  return type.id === PORT ? open(from) : makeOfType(type, from);
}

export function copy(value: Value, isDeep?: Value): Value {
  if (isDeep && holdsCells(value)) return deepCopyOf(value);
  if (value instanceof Func) return copyOfFunction(value);
  return typeOf(value).copy?.(value) ?? value;
}

export function testFor(type: Type): (value: Value) => boolean {
  return (value) => typeOf(value) === type;
}

export function converterTo(type: Type): (from: Value) => Value {
  return (from) => convert(type, from);
}
