/** Calls between JavaScript and Scheme, in both directions. */
import { isBytes } from '#builtins';
import { pairUp } from '../../core/javascript.ts';
import { Char } from '../data/characters.ts';
import { toJavaScript, toScheme } from './conversion.ts';
import {
  enterJavaScript,
  enterScheme,
  functionOver,
  unwindAll,
  type JavaScriptFunction,
} from './crossing.ts';
import { isNumber } from '../numbers/tower.ts';
import { isRecord } from '../data/records.ts';
import { SchemeString } from '../data/strings.ts';
import { SchemeSymbol } from '../data/symbols.ts';
import { isPair, NIL, type Procedure, type Value } from '../values.ts';

export { endTurn, type JavaScriptFunction } from './crossing.ts';

export const leavingWinds = (thrown: unknown): unknown => unwindAll(thrown, toJavaScript);

export const runForJavaScript = (procedure: Value, operands: Value[]): Value =>
  enterScheme(procedure, operands, toJavaScript);

export const callScheme = (procedure: Value, operands: Value[]): unknown =>
  toJavaScript(runForJavaScript(procedure, operands));

export const javaScriptFunction = (procedure: Procedure): JavaScriptFunction =>
  functionOver(procedure, toJavaScript, toScheme);

export const inJavaScriptDo = (
  action: () => unknown,
  convert: (value: unknown) => Value = toScheme,
): Value => enterJavaScript(action, convert);

/** What a parameter must be for the procedure to work, as the compiler found it. */
const KINDS: Record<string, [description: string, holds: (value: Value) => boolean] | undefined> = {
  number: ['a number', isNumber],
  string: ['a string', (value) => value instanceof SchemeString],
  symbol: ['a string', (value) => value instanceof SchemeSymbol],
  char: ['a string of one character', (value) => value instanceof Char],
  boolean: ['a boolean', (value) => typeof value === 'boolean'],
  list: ['an array', (value) => value === NIL || isPair(value)],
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
