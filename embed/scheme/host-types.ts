/** A host's types in Scheme: their procedures, and their part in arithmetic, `equal?` and `write`. */
import { standardProcedure } from '../../compiler/scheme/index.ts';
import type { Operator } from '../../runtime/core/datatype.ts';
import * as runtime from '../../runtime/index.ts';
import type { Outcome, Procedure, Value } from '../../runtime/scheme/values.ts';
import type { TypeProtocol } from '../environment/host-types.ts';
import { CheckedFunction, type Signature } from '../environment/signatures.ts';

export class HostCell extends runtime.Foreign {
  declare readonly value: object;

  constructor(
    value: object,
    readonly type: TypeProtocol,
  ) {
    super(value);
  }

  override print(asData = false): string {
    return this.type.print(this.value, asData) ?? `#<${this.type.name}>`;
  }

  equals(other: unknown): boolean {
    const isAlike = other instanceof HostCell && other.type === this.type;
    return isAlike && this.type.compare(this.value, other.value) === 0;
  }
}

export function proceduresOf(type: TypeProtocol): CheckedFunction[] {
  const { name, host } = type;
  const all: [string, unknown, Signature, (...operands: never[]) => unknown][] = [
    [`${name}?`, true, { parameters: ['any'] }, (value) => host.is(value)],
    [`make-${name}`, host.make, { rest: 'any' }, (...operands) => type.make(operands)],
    [`->${name}`, host.convert, { parameters: ['any'] }, (from) => type.convert(from)],
    [`${name}-copy`, true, { parameters: [host] }, (own) => type.copy(own)],
    [
      `${name}-ref`,
      host.select,
      { parameters: [host, 'any'] },
      (own, key) => type.select(own, key),
    ],
    [`${name}-set!`, host.assign, { parameters: [host, 'any', 'any'] }, type.assign.bind(type)],
    [`${name}-destroy`, host.destroy, { parameters: ['any'] }, (own) => type.destroy(own)],
  ];
  return all
    .filter(([, isWanted]) => isWanted)
    .map(
      ([each, , signature, action]) =>
        new CheckedFunction(each, action as () => unknown, signature),
    );
}

const OPERATORS: Record<string, Operator> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  modulo: 'mod',
};

const ORDERS: Record<string, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '<': (order) => order < 0,
  '>': (order) => order > 0,
  '<=': (order) => order <= 0,
  '>=': (order) => order >= 0,
};

const typesOf = (...operands: Value[]): TypeProtocol[] =>
  operands.flatMap((operand) => (operand instanceof HostCell ? operand.type : []));

/** None of these procedures can unwind. */
function plainly(name: string, fuel: number, operands: Value[]): Outcome {
  return runtime.applyToArray(fuel, standardProcedure(name), operands);
}

function combine(name: string, fuel: number, a: Value, b: Value): Value {
  const types = typesOf(a, b);
  if (types.length === 0) return plainly(name, fuel, [a, b])!;
  const [x, y] = [runtime.toJavaScript(a), runtime.toJavaScript(b)];
  if (name in ORDERS) return ORDERS[name](types[0].compare(x, y));
  for (const type of types) {
    const result = type.operate(OPERATORS[name], x, y);
    if (result !== undefined) return runtime.toScheme(result);
  }
  return runtime.fail(`${name}: there is no such operation on`, a, b);
}

function overloaded(name: string, fuel: number, operands: Value[]): Outcome {
  if (typesOf(...operands).length === 0) return plainly(name, fuel, operands);
  const [first, ...rest] = operands;
  if (name in ORDERS) return rest.every((next, at) => combine(name, fuel, operands[at], next));
  if (rest.length === 0 && name === '-') return combine('*', fuel, -1, first);
  if (rest.length === 0 && name === '/') return combine('/', fuel, 1, first);
  return rest.reduce((total, next) => combine(name, fuel, total, next), first);
}

/** The standard procedures that must now look for the type's values. */
export function overloadsFor({ host }: TypeProtocol): [string, Procedure][] {
  const names = Object.keys({ ...(host.operate && OPERATORS), ...(host.compare && ORDERS) });
  return names.map((name) => [
    name,
    runtime.variadic(function (fuel): Outcome {
      // eslint-disable-next-line prefer-rest-params -- `apply` may pass its arguments in an overflow
      return overloaded(name, fuel, runtime.operandArray(arguments));
    }),
  ]);
}
