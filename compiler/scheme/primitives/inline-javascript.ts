/** The operation that `js-inline` stands for. */
import type * as ES from 'estree';
import * as build from '../../ir/builders.ts';
import type { Expression, Origin } from '../../ir/nodes.ts';
import * as T from '../types.ts';
import { ARRAY } from './calls.ts';
import { SchemePrimitive } from './index.ts';

const INLINE = new SchemePrimitive('js-inline', {
  takes: [],
  gives: T.ANY,
  code: 'callInline($0, $1)',
  reaches: ['javascript'],
});

/** `fail` is told what is wrong, and where in the text. */
export type Fail = (message: string, offset: number) => never;

/** Checks the text, and gives the function that computes it from the parameters. */
export type InlineReader = (text: string, parameters: string[], fail: Fail) => Expression;

export const openingOf = (parameters: string[]): string =>
  `(function (${parameters.join(', ')}) { return (`;

function asItIs(code: string, names: Set<string>): ES.Expression {
  for (const name of code.match(/[\p{ID_Continue}$]+/gu) ?? []) names.add(name);
  return { type: 'Literal', value: null, raw: code };
}

/** For a program's `eval`, which can ask the engine, and so need not carry a parser. */
export const readWithEngine: InlineReader = (text, parameters, fail) => {
  const code = `${openingOf(parameters)}${text}\n); })`;
  try {
    // Text that could close the parenthesis around it could not close a bracket too.
    for (const each of [code, `[${text}\n]`]) new Function(`'use strict'; ${each}`);
  } catch (error) {
    fail((error as Error).message, 0);
  }
  return build.verbatim(code, asItIs);
};

export function inlineCall(code: Expression, values: Expression[], origin?: Origin): Expression {
  return build.operation(INLINE, [code, build.operation(ARRAY, values)], origin);
}
