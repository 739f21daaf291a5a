/** Structures. The field `x` is the property `$x`; see the runtime's `structs.ts`. */
import { quote } from '../../emit/estree.ts';
import * as build from '../../ir/builders.ts';
import type { Expression } from '../../ir/nodes.ts';
import type { Field } from '../syntax.ts';
import * as types from '../types.ts';
import type { Context } from './context.ts';
import { lowerExpression } from './expressions.ts';
import { boxed, literal, runtimeName, type Item } from './items.ts';

const isPlain = (name: string): boolean => /^\w+$/.test(name);
const keyOf = (name: string): string => (isPlain(name) ? `$${name}` : quote(`$${name}`));

/** A template for a field of `$0`. With `mayBeNull`, it gives undefined for NULL too. */
export function fieldTemplate(name: string, mayBeNull: boolean): string {
  if (isPlain(name)) return `$0${mayBeNull ? '?' : ''}.${keyOf(name)}`;
  return `$0${mayBeNull ? '?.' : ''}[${keyOf(name)}]`;
}

export function structLiteral(
  names: string[],
  values: Expression[],
  type = runtimeName('STRUCT'),
): Expression {
  const fields = names.map((name, at) => `, ${keyOf(name)}: $${at + 1}`);
  return build.javascript(`{ type: $0${fields.join('')} }`, [type, ...values]);
}

/** A later field replaces an earlier one of the same name, which keeps its place. */
export function lowerStruct(context: Context, fields: Field[]): Item {
  for (const field of fields) {
    const value = 'spread' in field ? field.spread : field.value;
    if (value) lowerExpression(context, value);
    else context.push(literal(types.NULL, null));
  }
  const values = context.takeMany(fields.length).map(boxed);
  let code: Expression | undefined;
  for (let start = 0, end = 0; start < fields.length; start = end) {
    while (end < fields.length && 'name' in fields[end]) end++;
    const names = fields.slice(start, end).map((field) => (field as { name: string }).name);
    const named = structLiteral(names, values.slice(start, end));
    code = !code ? named : end > start ? context.js('mergeFields($0, $1)', code, named) : code;
    if (end < fields.length) code = context.js('mergeFields($0, $1)', code, values[end++]);
  }
  return { type: types.STRUCT, code: code! };
}

export function readField(context: Context, target: Item, name: string): Item {
  const field = fieldTemplate(name, (target.type & types.NULL) !== 0);
  const template = `($t = ${field}) !== undefined ? $t : getField($0, $1)`;
  return { type: types.ANY, code: context.js(template, boxed(target), build.constant(name)) };
}

export function writeField(context: Context, value: Item, target: Item, name: string): void {
  const has = `${fieldTemplate(name, (target.type & types.NULL) !== 0)} !== undefined`;
  const template = `${has} ? ${fieldTemplate(name, false)} = $1 : setField($0, $2, $1)`;
  context.emit(
    context.js(template, boxed(target), context.bind(boxed(value), name), build.constant(name)),
  );
}
