/** Calls of built-in functions. Where one has no inline form, the runtime's function is called. */
import * as build from '../../ir/builders.ts';
import type { Type } from '../../ir/nodes.ts';
import type { Native } from '../builtins.ts';
import * as types from '../types.ts';
import { ARITHMETIC_FORMS } from './arithmetic.ts';
import type { Call } from './calls.ts';
import { CONTROL_FORMS } from './control.ts';
import { DATA_FORMS, lowerConversion, lowerTypeTest } from './data.ts';
import { LOOP_FORMS } from './loops.ts';
import { lowerParse } from './parsing.ts';
import { elementType } from './paths.ts';
import { TEXT_FORMS } from './text.ts';
import { boxedValue, runtime, type Lowered } from './values.ts';
import { WORD_FORMS } from './words.ts';

/** Undefined leaves the call to the runtime, and must come before any argument's value has been asked for. */
export type Form = (call: Call, native: Native) => Lowered | undefined;

function formOf({ name, tests, converts }: Native): Form | undefined {
  if (tests !== undefined) return lowerTypeTest;
  if (converts !== undefined) return lowerConversion;
  if (name === 'parse') return lowerParse;
  const tables = [CONTROL_FORMS, LOOP_FORMS, ARITHMETIC_FORMS, WORD_FORMS, DATA_FORMS, TEXT_FORMS];
  return tables.find((table) => Object.hasOwn(table, name))?.[name];
}

function resultType({ unit }: Call, { result }: Native, [first]: Lowered[]): Type {
  const named = (name: string): Type => {
    if (name === 'element') return elementType(unit, first.type);
    if (name !== 'first') return types.NAMED_TYPES[name] ?? unit.program.anything;
    const widened = first.type & types.INT ? types.INT : 0;
    return (
      (first.type & types.DATA) |
      widened |
      (first.type & types.CALLABLE ? unit.program.anything : 0)
    );
  };
  return result.reduce((type, name) => type | named(name), 0);
}

/** The arguments, as the function's traits say that it uses them. */
export function argumentValues({ unit, args }: Call, { traits }: Native): Lowered[] {
  const keepsAll = traits.includes('keeps') || traits.includes('runs');
  const last = args.findLastIndex((argument) => argument.index >= 0);
  return args.slice(0, last + 1).map((argument, position) => {
    const isKept = keepsAll || (position === 0 && traits.includes('searches'));
    const value = argument.value(isKept);
    if (isKept) unit.program.lose(value);
    return value;
  });
}

export function callNative(
  call: Call,
  native: Native,
  values = argumentValues(call, native),
): Lowered {
  const { unit, origin } = call;
  const { code, traits, result } = native;
  unit.program.add(...traits);
  if (traits.includes('runs')) unit.noteCall(true);
  else if (traits.includes('keeps') && !result.includes('element')) unit.flow.epoch++;
  return boxedValue(resultType(call, native, values), () => {
    const operands = values.map((value) => value.emit('boxed'));
    const made = code.includes('(')
      ? build.call(build.javascript(code), operands, origin)
      : runtime(code, operands, origin);
    return result.includes('nothing') ? runtime('orElse', [made, build.constant(null)]) : made;
  });
}

export function lowerNativeCall(call: Call, native: Native): Lowered {
  return formOf(native)?.(call, native) ?? callNative(call, native);
}
