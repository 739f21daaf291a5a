/** Calls between JavaScript and Scheme, in both directions. */
import { isBytes } from '#builtins';
import type { Failure } from '../core/errors.ts';
import { pairUp, reentrant } from '../core/javascript.ts';
import { flushOutputs } from '../core/program.ts';
import { state } from '../core/state.ts';
import { trampoline } from '../core/trampoline.ts';
import { Char } from './characters.ts';
import { leaveAllWinds } from './continuations.ts';
import { toJavaScript, toScheme } from './conversion.ts';
import { isNumber } from './numbers/tower.ts';
import { applyToArray, mostOperands, operandArray, variadic } from './procedures.ts';
import { isRecord } from './records.ts';
import { SchemeString } from './strings.ts';
import { SchemeSymbol } from './symbols.ts';
import { NIL, Pair, type Procedure, type Value } from './values.ts';

export type JavaScriptFunction = (...operands: unknown[]) => unknown;

/** An error that leaves Scheme says, in `value`, what was raised, unless that is the error itself. */
function leaving(thrown: unknown): unknown {
  const { raised } = (thrown instanceof Error ? thrown : {}) as Failure;
  const value = raised === undefined ? thrown : toJavaScript(raised as Value);
  if (value !== thrown && !('value' in (thrown as Error))) {
    Object.defineProperty(thrown, 'value', { value });
  }
  return thrown;
}

/** Runs the `after` thunks that an error passes. One that fails replaces it, and the rest still run. */
export function leavingWinds(thrown: unknown): unknown {
  while (state.wind) {
    try {
      trampoline(leaveAllWinds);
    } catch (later) {
      thrown = later;
    }
  }
  return leaving(thrown);
}

/**
 * The callee starts with no handlers and no winds, so an error comes out as a JavaScript exception,
 * through any JavaScript in between.
 */
export function runForJavaScript(procedure: Value, operands: Value[]): Value {
  const { handler, wind } = state;
  state.handler = state.wind = undefined;
  try {
    return trampoline(applyToArray, [procedure, operands]) as Value;
  } catch (thrown) {
    throw leavingWinds(thrown);
  } finally {
    state.handler = handler;
    state.wind = wind;
    flushOutputs();
  }
}

export const callScheme = (procedure: Value, operands: Value[]): unknown =>
  toJavaScript(runForJavaScript(procedure, operands));

/** JavaScript passes a callback more arguments than it asks for, so the extra ones are dropped. */
export function javaScriptFunction(procedure: Procedure): JavaScriptFunction {
  const most = mostOperands(procedure);
  return reentrant((...operands) =>
    callScheme(
      procedure,
      operands.slice(0, most).map((operand) => toScheme(operand)),
    ),
  );
}

/** Does something in JavaScript for Scheme. Whatever it throws becomes a Scheme error. */
export function inJavaScriptDo(
  action: () => unknown,
  convert: (value: unknown) => Value = toScheme,
): Value {
  state.stdout?.flush();
  return convert(action());
}

export function schemeProcedure(target: JavaScriptFunction): Procedure {
  return variadic(function (): Value {
    // eslint-disable-next-line prefer-rest-params -- `apply` may pass its arguments in an overflow
    const operands = operandArray(arguments).map(toJavaScript);
    return inJavaScriptDo(() => target(...operands));
  });
}

/** What a parameter must be for the procedure to work, as the compiler found it. */
const KINDS: Record<string, [description: string, holds: (value: Value) => boolean] | undefined> = {
  number: ['a number', isNumber],
  string: ['a string', (value) => value instanceof SchemeString],
  symbol: ['a string', (value) => value instanceof SchemeSymbol],
  char: ['a string of one character', (value) => value instanceof Char],
  boolean: ['a boolean', (value) => typeof value === 'boolean'],
  list: ['an array', (value) => value === NIL || value instanceof Pair],
  vector: ['an array', Array.isArray],
  bytevector: ['a Uint8Array', isBytes],
  procedure: ['a function', (value) => typeof value === 'function'],
  record: ['a record made by this module', isRecord],
};

/** Its name; the kind that it is converted to; and whether it must be of that kind. */
type Parameter = [name: string, kind?: string, required?: boolean];

export interface Signature {
  parameters: Parameter[];
  rest?: boolean;
}

function described(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  const kind = Array.isArray(value) ? 'array' : typeof value;
  return (/^[ao]/.test(kind) ? 'an ' : 'a ') + kind;
}

/** Signatures are in order of length. Arguments beyond the longest are dropped, as is usual. */
function operandsFor(name: string, signatures: Signature[], given: unknown[]): Value[] {
  let chosen = signatures[0];
  for (const signature of signatures) {
    if (signature.parameters.length <= given.length) chosen = signature;
  }
  const operands = chosen.parameters.map(([parameter, kind, required], index) => {
    if (index >= given.length) throw new TypeError(`${name}: the argument ${parameter} is missing`);
    const operand = toScheme(given[index], kind);
    const [description, holds] = KINDS[kind!] ?? [];
    if (required && !holds!(operand)) {
      throw new TypeError(
        `${name}: ${parameter} must be ${description}, not ${described(given[index])}`,
      );
    }
    return operand;
  });
  return chosen.rest
    ? operands.concat(given.slice(operands.length).map((each) => toScheme(each)))
    : operands;
}

/** A library's procedure, as a module's export. */
export function exportProcedure(
  procedure: Procedure,
  name: string,
  signatures: Signature[],
): JavaScriptFunction {
  const exported: JavaScriptFunction = (...given) =>
    callScheme(procedure, operandsFor(name, signatures, given));
  return pairUp(procedure, exported);
}
