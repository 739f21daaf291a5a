/** Structures. The field `x` is the property `$x`; see the runtime's `structs.ts`. */
import { quote } from '../../emit/estree.ts';
import * as build from '../../ir/builders.ts';
import { Variable, type Expression } from '../../ir/nodes.ts';
import type { OperationOf } from '../ir/operations.ts';
import * as types from '../types/type.ts';
import { boxed, constantOf, fromValue, runtimeName, type Item } from './items.ts';
import { holding, type Site } from './site.ts';

const isPlain = (name: string): boolean => /^\w+$/.test(name);
const keyOf = (name: string): string => (isPlain(name) ? `$${name}` : quote(`$${name}`));

/** A template for a field of `$0`. With `mayBeNull`, it gives undefined for NULL too. */
function fieldTemplate(name: string, mayBeNull: boolean): string {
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

export function selectTypedef(site: Site, { name, fields }: OperationOf<'typedef'>): Item {
  const maker = site.module.hoist(name, `new-${name.name}`, () => {
    const type = new Variable('type');
    const blanks = fields.map((): Expression => build.constant(null));
    return build.lambda(name.name, [type], structLiteral(fields, blanks, build.reference(type)));
  });
  return site.result('defineStructType($0, $1)', build.constant(name.name), maker);
}

export function selectField(
  site: Site,
  { name, isSure }: OperationOf<'field'>,
  target: Item,
): Item {
  const field = fieldTemplate(name, types.mayBe(target.type, types.NULL));
  const code = isSure
    ? site.js(field, target.code)
    : site.js(
        `($t = ${field}) !== undefined ? $t : getField($0, $1)`,
        boxed(target),
        build.constant(name),
      );
  return fromValue(site.type, code);
}

export function selectSetField(
  site: Site,
  { name, isSure }: OperationOf<'set-field'>,
  [target, value]: Item[],
): Expression {
  const store = `${fieldTemplate(name, false)} = $1`;
  if (isSure) return site.js(store, target.code, boxed(value));
  const has = `${fieldTemplate(name, types.mayBe(target.type, types.NULL))} !== undefined`;
  const operands = [target, value].map((item) => ({ type: types.ANY, code: boxed(item) }));
  const template = `${has} ? ${store} : setField($0, $2, $1)`;
  return holding(
    operands,
    ([struct, held]) => site.js(template, struct.code, held.code, build.constant(name)),
    name,
  );
}

/** The qualifier's value, or undefined. */
export function selectQualifier(site: Site, [name, qualifiers]: Item[]): Item {
  const known = constantOf(name);
  if (typeof known === 'string') return site.result(fieldTemplate(known, true), qualifiers.code);
  return site.result("$1?.['$' + $0]", site.stringOf(name), qualifiers.code);
}
