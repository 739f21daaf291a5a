/**
 * A primitive is declared once. Its inline code, its checks, its first-class procedure and its line
 * in the manual all come from that declaration.
 */
import { printed } from '../../../runtime/scheme/io/printer.ts';
import { quote } from '../../emit/estree.ts';
import type { Value } from '../../../runtime/scheme/values.ts';
import type { Primitive, Type } from '../../ir/nodes.ts';
import * as T from '../types.ts';

export interface Parameter {
  /** The parameter's name in the manual. */
  name: string;
  /** What the argument must have been if the primitive returns. */
  type: Type;
  /** A test of `$`, and what it expects. Without it, the primitive's own code does the checking. */
  check?: { test: string; expected: string };
}

/** What the compiler knows at one use of a primitive. */
export interface Use {
  types: Type[];
  /** The operand's value if it is a constant. */
  constant(index: number): Value | undefined;
  /** The code may run often, and so is worth a fast path. */
  hot: boolean;
  /** Nothing in the program can change or close the current output port. */
  fixedOutput: boolean;
  /** The features that the target and the command line add. */
  features: string[];
}

/** What code may need besides its arguments. At compile time there is none of these, and some targets lack some. */
export type Resource =
  'files' | 'process' | 'environment' | 'compiler' | 'javascript' | 'promises' | 'board';

/**
 * What a primitive does with vectors, for `lowering/contents/`. Its `vector` operands and result hold
 * the same kind of `item`. One that is `shown` is only read, by code that wants its items in boxes.
 */
export interface VectorUse {
  roles: ('vector' | 'item' | 'shown' | undefined)[];
  /** The role of the operands after those. */
  rest?: 'item';
  /** A `list` has the vector's items. */
  gives?: 'vector' | 'item' | 'list';
  /** The code for a vector of bare doubles, if it differs. */
  bareCode?: Declaration['code'];
}

/** It is an identity, one for each field of each record type. */
export interface RecordField {
  name: string;
}

export interface Declaration extends Pick<Primitive, 'loads' | 'stores'> {
  takes: Parameter[];
  optional?: Parameter[];
  /** Any further arguments arrive as one array, in the last operand. */
  rest?: Parameter;
  /** How a binary primitive takes other numbers of arguments. */
  variadic?: { kind: 'chain' } | { kind: 'fold'; least: 0 | 1; identity?: Value; single?: string };
  /** With UNSPECIFIED, the code's own value is ignored. */
  gives: Type | ((operands: Type[]) => Type);
  /** A template, as in `Primitive.code`, in which `$who` is the primitive's name. */
  code: string | ((use: Use) => string);
  /** A macro's transformer may use only the primitives that reach nothing. */
  reaches?: readonly Resource[];
  /** It has no effect, and fails only on an argument of the wrong type. */
  pure?: boolean;
  /** It is pure, and reads nothing that can change. */
  timeless?: boolean;
  /** It is cheap and has no effect, as type tests and arithmetic are without saying so. */
  repeatable?: boolean;
  tests?: { sometimes: Type; always: Type };
  fold?: (...operands: Value[]) => Value;
  /** Its code gives a bare double. */
  unboxed?: boolean;
  /** The operation on bare doubles, for `lowering/inexact.ts`. It must carry a NaN through. */
  double?: { code: string; partial?: boolean };
  /** For comparisons: the JavaScript operator. */
  operator?: string;
  /** The code for one operand that is a bare double. */
  ofDouble?: string;
  /** It is a record type's predicate. The last operand is the type. */
  testsRecord?: boolean;
  /** For an accessor or a modifier: the code for a record that is known to be of its type. */
  uncheckedCode?: string;
  vectors?: VectorUse;
  /** The fields of the record type that it makes, the one that it reads, or the one for each operand. */
  fields?: { defined?: RecordField[]; loaded?: RecordField; stored?: (RecordField | undefined)[] };
}

export type Declarations = Record<string, Declaration>;

const checked = (name: string, type: Type, test: string, expected: string): Parameter => ({
  name,
  type,
  check: { test, expected },
});

// Where a test is expected to hold, V8 folds a look at `constructor` into the map check that the
// access needs anyway; `instanceof` would walk the prototype chain first.
export const any: Parameter = { name: 'obj', type: T.ANY };
export const number: Parameter = { name: 'z', type: T.NUMBER };
export const real: Parameter = { name: 'x', type: T.REAL };
export const integer: Parameter = { name: 'n', type: T.INTEGER | T.FLONUM };
export const exactInteger: Parameter = { name: 'i', type: T.INTEGER };
export const list: Parameter = { name: 'list', type: T.LIST };
export const port: Parameter = { name: 'port', type: T.OTHER };
export const index = checked('k', T.FIXNUM, `typeof $ === 'number'`, 'a small exact integer');
export const start: Parameter = { ...index, name: 'start' };
export const end: Parameter = { ...index, name: 'end' };
export const boolean = checked('boolean', T.BOOLEAN, `typeof $ === 'boolean'`, 'a boolean');
export const pair = checked('pair', T.PAIR, '$.car !== undefined', 'a pair');
export const symbol = checked('symbol', T.SYMBOL, '$.constructor === SchemeSymbol', 'a symbol');
export const string = checked('string', T.STRING, '$.constructor === SchemeString', 'a string');
export const char = checked('char', T.CHAR, '$.constructor === Char', 'a character');
export const vector = checked('vector', T.VECTOR, '$.constructor === Array', 'a vector');
export const bytevector = checked(
  'bytevector',
  T.BYTEVECTOR,
  '$ instanceof Uint8Array',
  'a bytevector',
);
export const procedure = checked('proc', T.PROCEDURE, `typeof $ === 'function'`, 'a procedure');

/** The declarations, each of which reaches the resources. */
export function reaching(reaches: Resource[], declarations: Declarations): Declarations {
  return Object.fromEntries(
    Object.entries(declarations).map(([name, declaration]) => [name, { ...declaration, reaches }]),
  );
}

/** A parameter whose check is part of the primitive's own code. */
export function unchecked({ name, type }: Parameter): Parameter {
  return { name, type };
}

export function predicate(code: string, sometimes: Type, always = sometimes): Declaration {
  return { takes: [any], gives: T.BOOLEAN, code, timeless: true, tests: { sometimes, always } };
}

/** The tests that the types of the operands leave to be made at run time. */
export function remainingTests(parameters: Parameter[], types: Type[]): string[] {
  return parameters.flatMap((parameter, at) => remainingTest(parameter, types[at], at) ?? []);
}

export function remainingTest(
  { type, check }: Parameter,
  known: Type,
  at: number,
): string | undefined {
  // OTHER stands for many kinds of object, so it never settles a check.
  return T.isWithin(known, type & ~T.OTHER) ? undefined : check?.test.replace('$', () => `$${at}`);
}

/** A string literal that is safe in a template, where `$` has a meaning. */
export function templateText(text: string): string {
  return quote(text).replaceAll('$', '\\x24');
}

/**
 * Code for what `display` shows of an operand. What is known of the operand keeps the general
 * printer out of small programs.
 */
export function textOf({ types, constant }: Use, at: number): string {
  const value = constant(at);
  if (value && T.isWithin(types[at], T.STRING | T.CHAR | T.SYMBOL)) {
    return templateText(printed(value, false));
  }
  return T.isWithin(types[at], T.STRING) ? `$${at}.toString()` : `printed($${at}, false)`;
}

/** `fast` if every test holds, and otherwise `slow`. */
export function guarded(tests: string[], fast: string, slow: string): string {
  return tests.length === 0 ? fast : `${tests.join(' && ')} ? ${fast} : ${slow}`;
}

const RELATIONS: Readonly<Record<string, string>> = {
  '=': '===',
  '<': '<',
  '>': '>',
  '<=': '<=',
  '>=': '>=',
};

/** `char=?`, `char<?` and the rest, from the code for each JavaScript operator. */
export function comparisons(
  prefix: string,
  operand: Parameter,
  code: (operator: string) => string,
): Declarations {
  return Object.fromEntries(
    Object.entries(RELATIONS).map(([relation, operator]): [string, Declaration] => [
      `${prefix}${relation}?`,
      {
        takes: [operand, operand],
        variadic: { kind: 'chain' },
        gives: T.BOOLEAN,
        code: code(operator),
      },
    ]),
  );
}
