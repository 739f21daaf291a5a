/** An operation that is being selected, and the conversions that may fail there. */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Origin, type Statement } from '../../ir/nodes.ts';
import { isSettled } from '../../ir/traversal.ts';
import * as types from '../types/type.ts';
import type { Type } from '../types/type.ts';
import { boxed, cast, type Item } from './items.ts';
import type { ModuleBuilder } from './module.ts';
import { isNonzero } from './scalars.ts';

const isRawInteger = ({ type }: Item): boolean =>
  types.isRaw(type) && types.mayBe(type, types.INTEGERS);

export class Site {
  /** `type` is what inference found for the operation. */
  constructor(
    readonly module: ModuleBuilder,
    readonly origin: Origin | undefined,
    readonly type: Type,
  ) {}

  /** An operation that may fail here, or have an effect. */
  js(template: string, ...operands: Expression[]): Expression {
    return build.javascript(template, operands, this.origin);
  }

  /** The operation's result, from code that already has the form of its type. */
  result(template: string, ...operands: Expression[]): Item {
    return { type: this.type, code: this.js(template, ...operands) };
  }

  integerOf(item: Item): Expression {
    return isRawInteger(item) ? cast(item, types.INT).code : this.js('asInt($0)', boxed(item));
  }

  stringOf(item: Item): Expression {
    return item.type === types.STRING ? item.code : this.js('asString($0)', boxed(item));
  }

  /** What `string` gives. */
  textOf(item: Item): Expression {
    if (item.type === types.STRING) return item.code;
    return isRawInteger(item)
      ? build.pureJavascript("'' + $0", [item.code])
      : this.js('show($0)', boxed(item));
  }

  testOf(item: Item): Expression {
    if (item.test) return item.test;
    if (!isRawInteger(item)) return this.js('isTrue($0)', boxed(item));
    return isNonzero(types.mayBe(item.type, types.LONGS) ? cast(item, types.INT) : item);
  }

  /** For what may be a longer string than any before it. */
  withLengthChecked(item: Item): Item {
    if (!this.module.options.checksStrings || item.type !== types.STRING) return item;
    return { ...item, code: this.js('checkedString($0)', item.code) };
  }
}

/** Evaluates the items in order, for a body that may use each of them any number of times. */
export function holding(
  items: Item[],
  body: (held: Item[]) => Expression,
  name = 'value',
): Expression {
  const statements: Statement[] = [];
  const held = items.map(({ type, code }): Item => {
    if (isSettled(code)) return { type, code };
    const variable = new Variable(name);
    statements.push(build.bind(variable, code));
    return { type, code: build.reference(variable) };
  });
  return build.block(statements, body(held));
}
