/** Calls of built-in functions, as their declarations describe them. */
import { SIGNAL_MAKERS, type Native } from '../builtins.ts';
import type { Call } from './arguments.ts';
import { usesBindings } from './traits.ts';
import type { Expression } from './tree.ts';
import * as types from './types.ts';
import type { Known, Type } from './types.ts';
import type { Walker } from './walker.ts';

/**
 * What is known of one built-in function beyond its declaration. Undefined leaves the call to that, and
 * must come before any argument has been taken for code.
 */
export type Form = (call: Call, native: Native) => Expression | undefined;

/** What a part of a container may be. */
export function elementType({ program }: Walker, container: Type): Type {
  if (container === 0) return 0;
  const isText = types.isWithin(container, types.TEXT | types.NONE);
  return isText ? types.CHAR | types.NONE : program.traits.anything;
}

function declaredType(walker: Walker, name: string, first: Expression): Type {
  const { traits } = walker.program;
  if (name === 'element') return elementType(walker, first.type);
  if (name !== 'first') return types.NAMED_TYPES[name] ?? traits.anything;
  const { type } = first;
  const widened = type & types.INT ? types.INT : 0;
  return (type & types.DATA) | widened | (type & types.CALLABLE ? traits.anything : 0);
}

/** The arguments, as the function's traits say that it uses them. */
export function operandsOf({ walker, args }: Call, { traits }: Native): Expression[] {
  const keepsAll = traits.includes('keeps') || traits.includes('runs');
  let count = args.length;
  while (count > 0 && args[count - 1].index < 0) count--;
  const operands: Expression[] = [];
  for (let position = 0; position < count; position++) {
    const isKept = keepsAll || (position === 0 && traits.includes('searches'));
    operands.push(args[position].value(isKept));
    if (isKept) walker.program.traits.lose(operands[position]);
  }
  return operands;
}

/** A call whose effects have been noted. */
export function nativeCall(
  { site, isQuiet }: Call,
  native: Native,
  operands: Expression[],
  { type, callees }: Known,
): Expression {
  return { kind: 'native', type, callees, native, operands, site, isQuiet };
}

/** What the words of a literal may do has been noted when they were made loose. */
export function mayHaveLoadedWords({ kind, type }: Expression): boolean {
  return (
    kind !== 'literal' && kind !== 'word' && !!(type & (types.BLOCK | types.CELLS | types.WORD))
  );
}

function mayChangeSeries({ name, traits, result }: Native): boolean {
  return traits.includes('keeps') && (!result.includes('element') || name === 'pop');
}

/** `evaluates` says whether it uses the bindings of words of unknown origin. */
export function callNative(
  call: Call,
  native: Native,
  operands = operandsOf(call, native),
  evaluates = native.traits.some(usesBindings) && operands.some(mayHaveLoadedWords),
): Expression {
  const { walker } = call;
  const { traits, result } = native;
  walker.program.traits.addAll(traits);
  if (SIGNAL_MAKERS[native.implementation]) walker.routine.findings.sendsSignals = true;
  if (evaluates) walker.program.traits.add('evaluates');
  if (traits.includes('loads') || traits.includes('imports')) walker.unseal();
  if (traits.includes('runs')) walker.noteCall(true);
  else if (mayChangeSeries(native)) walker.flow.epoch++;
  let type = 0;
  for (const name of result) type |= declaredType(walker, name, operands[0]);
  return nativeCall(call, native, operands, types.ofType(type));
}
