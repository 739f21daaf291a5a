/** The forms that a value may be wanted in, and the small pieces of IR that lowering shares. */
import * as build from '../../ir/builders.ts';
import { Label, Variable, type Expression, type Statement } from '../../ir/nodes.ts';
import { isWithin, LOGIC, MARKED, type Type } from '../analysis/types.ts';
import { op, runtime } from './operations.ts';

/** `raw` is a double as a bare number, and is asked only of what is surely one. `test` is a boolean. */
export type Want = 'effect' | 'boxed' | 'raw' | 'test';

/** Makes the code for a value. It is called at most once. */
export type Supplier = (want: Want) => Expression;

export const nothing = (): Expression => build.constant(undefined);

/** A variable that no operand assigns to. */
export function steady(name: string): Variable {
  const variable = new Variable(name);
  variable.steady = true;
  return variable;
}

export function fromBoxed(code: Expression, type: Type, want: Want): Expression {
  if (want === 'raw') return op('unbox', [code]);
  if (want !== 'test' || isWithin(type, LOGIC)) return code;
  return type & (LOGIC | MARKED) ? runtime('isTrue', [code]) : op('isNotNone', [code]);
}

export function fromRaw(code: Expression, want: Want): Expression {
  if (want === 'test') return build.block([code], build.constant(true));
  return want === 'boxed' ? op('box', [code]) : code;
}

export function boxed(type: Type, code: () => Expression): Supplier {
  return (want) => fromBoxed(code(), type, want);
}

/** Code that a jump to `label` leaves. */
export function leavable(label: Label, body: Expression): Expression {
  return build.labels([{ label, parameters: [], body: nothing() }], body);
}

/** Code that `leave` can jump out of, with a value. */
export function withExit(
  want: Want,
  body: (leave: (value: Expression) => Expression) => Expression,
  name = 'done',
): Expression {
  const label = new Label(name);
  if (want === 'effect') {
    const leave = (value: Expression): Expression => build.block([value], build.jump(label, []));
    return leavable(label, body(leave));
  }
  const result = new Variable('result');
  const handler = { label, parameters: [result], body: build.reference(result) };
  const leave = (value: Expression): Expression => build.jump(label, [value]);
  return build.labels([handler], body(leave));
}

export function when(test: Expression, action: Expression): Expression {
  return build.conditional(test, action, nothing());
}

export function unless(test: Expression, action: Expression): Expression {
  return when(op('isFalse', [test]), action);
}

export function forever(body: Statement[]): Expression {
  const label = new Label('loop');
  const turn = build.block(body, build.jump(label, []));
  return build.labels([{ label, parameters: [], body: turn }], build.jump(label, []));
}

export function rescued(
  body: Expression,
  rescue: (thrown: () => Expression) => Expression,
): Expression {
  const variable = new Variable('thrown');
  return build.attempt(body, { variable, body: rescue(() => build.reference(variable)) });
}
