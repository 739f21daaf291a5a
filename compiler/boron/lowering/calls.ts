/** A call: its arguments are read as its signature says, and it is inlined, made directly, or made through a value. */
import { BLOCK } from '../../../runtime/boron/kinds.ts';
import { optionNamed } from '../../../runtime/boron/signatures.ts';
import { kindOf, type Value } from '../../../runtime/boron/values.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { Node } from '../source.ts';
import type { Callee, Instance, Template } from '../templates.ts';
import { DOUBLE, union } from '../types.ts';
import { endOfBlock, lowerOperand } from './expressions.ts';
import { instanceFunction, returnsRaw, useAsValue } from './functions.ts';
import { isLiteral, literalValue, quotedItem } from './literals.ts';
import { lowerNativeCall } from './natives.ts';
import type { Reading } from './reading.ts';
import type { Unit } from './unit.ts';
import {
  after,
  boxedValue,
  constantValue,
  fromBoxed,
  fromRaw,
  runtime,
  type Lowered,
} from './values.ts';

export interface Argument {
  /** Where it starts in the caller's block. The flag of an option has the call's own; what is not given has -1. */
  readonly index: number;
  /** The item, if that is all that it is. */
  readonly item?: Value;
  /** For a block that is written in place. */
  readonly block?: Node | undefined;
  /** To ask for a literal's value is to use it as data. Without `isKept`, it is only looked at. */
  value(isKept?: boolean): Lowered;
}

export interface Call {
  readonly at: Reading;
  readonly unit: Unit;
  readonly node: Node;
  readonly index: number;
  readonly origin: ir.Origin;
  /** In the order of the JavaScript arguments. */
  readonly args: Argument[];
  /** No argument changes anything. */
  readonly isQuiet: boolean;
  /** The options that are given. */
  readonly options: string[];
}

/** With `func`, the callee is in that variable and has the shape of `callee`. It is one of `alike` if `isClosed`. */
export type Target =
  | { readonly callee: Callee; readonly func?: undefined }
  | {
      readonly callee: Callee;
      readonly func: ir.Variable;
      readonly alike: readonly Callee[];
      readonly isClosed: boolean;
    };

const fixed = (value: boolean | null): Argument => ({
  index: -1,
  value: () => constantValue(value),
});

/** Gives the arguments, and the statements that evaluate those that are not in JavaScript's order. */
function readArguments(
  at: Reading,
  { signature }: Callee,
  options: string[],
): [Argument[], (() => ir.Statement)[]] {
  const { unit, node } = at;
  const start = at.index - 1;
  const args = signature.quoted.map(() => fixed(null));
  const chosen = options.map((name) => optionNamed(signature, name)!);
  const isInOrder = chosen.every(
    (option, place) => place === 0 || chosen[place - 1].index < option.index,
  );
  const early: (() => ir.Statement)[] = [];
  at.operands((hold) => {
    const read = (position: number): void => {
      const { index, next: item } = at;
      if (at.hasMore && (signature.quoted[position] || isLiteral(node, index))) {
        const lower = signature.quoted[position] ? quotedItem : literalValue;
        const block = kindOf(item) === BLOCK ? node.child(index) : undefined;
        args[position] = {
          index,
          item,
          block,
          value: (isKept = true) => lower(unit, node, index, isKept),
        };
        at.index++;
        return;
      }
      const value = at.hasMore ? hold(index, lowerOperand(at)) : endOfBlock(at);
      const variable = new ir.Variable('argument');
      if (!isInOrder) early.push(() => build.bind(variable, value.emit('boxed')));
      args[position] = {
        index,
        value: () => (isInOrder ? value : boxedValue(value, () => build.reference(variable))),
      };
    };
    for (let position = 0; position < signature.required; position++) read(position);
    for (const { index } of signature.options) args[index] = fixed(false);
    for (const { index, count } of chosen) {
      args[index] = { ...fixed(true), index: start };
      for (let offset = 1; offset <= count; offset++) read(index + offset);
    }
  });
  return [args, early];
}

function passArguments({ program }: Unit, instance: Instance, values: Lowered[]): void {
  instance.arguments.forEach((fact, position) => program.learn(fact, values[position]));
}

function callTemplate({ unit, args, origin }: Call, template: Template): Lowered {
  const { program, pass } = unit;
  const values = args.map((argument) => argument.value());
  const instance = template.instanceFor(
    values.map(({ type }) => type === DOUBLE && program.options.optimize),
  );
  passArguments(unit, instance, values);
  unit.noteCall(false);
  const known = program.recall(instance.result);
  const callee = instanceFunction(pass, instance);
  return {
    ...known,
    emit(want) {
      if (want !== 'effect') program.note(instance, 'isResultUsed');
      const operands = values.map((value, position) =>
        value.emit(instance.isRaw[position] ? 'raw' : 'boxed'),
      );
      const code = build.call(build.reference(callee), operands, origin);
      return returnsRaw(program, instance)
        ? fromRaw(code, want)
        : fromBoxed(code, known.type, want);
    },
  };
}

function callValue(
  { unit, args, origin }: Call,
  { func, alike, isClosed }: Extract<Target, { func: ir.Variable }>,
): Lowered {
  const { program } = unit;
  const values = args.map((argument) => argument.value());
  const templates = alike.filter((callee) => callee.kind === 'template');
  const mayBeOther = !isClosed || templates.length < alike.length;
  for (const template of templates) {
    useAsValue(unit.pass, template);
    passArguments(unit, template.plain, values);
  }
  if (mayBeOther) for (const value of values) program.lose(value);
  unit.noteCall(mayBeOther);
  const results = templates.map(({ plain }) => program.recall(plain.result));
  return boxedValue(union(...results, { type: mayBeOther ? program.anything : 0 }), () => {
    const code = `$0.invoke(${values.map((_, position) => `$${position + 1}`).join(', ')})`;
    const call = build.javascript(
      code,
      [build.reference(func), ...values.map((value) => value.emit('boxed'))],
      origin,
    );
    return mayBeOther ? runtime('orElse', [call, build.constant(null)]) : call;
  });
}

export function lowerCall(at: Reading, index: number, target: Target, given: string[]): Lowered {
  const { unit, node } = at;
  const { callee } = target;
  const origin = unit.originOf(node, index);
  const ignoresOptions = callee.kind === 'native' && callee.signature.options.length === 0;
  const options = ignoresOptions ? [] : given.map((name) => name.toLowerCase());
  const invalid = options.findIndex((name) => !optionNamed(callee.signature, name));
  if (invalid >= 0) {
    return boxedValue(0, () => runtime('invalidOption', [build.constant(given[invalid])], origin));
  }

  const { epoch } = unit.flow;
  const [args, early] = readArguments(at, callee, options);
  const call = { at, unit, node, index, origin, args, options, isQuiet: unit.flow.epoch === epoch };
  const value = target.func
    ? callValue(call, target)
    : callee.kind === 'native'
      ? lowerNativeCall(call, callee)
      : callTemplate(call, callee);
  return early.length > 0 ? after(() => early.map((bind) => bind()), value) : value;
}
