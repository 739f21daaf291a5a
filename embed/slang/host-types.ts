/** A host's types in S-Lang. */
import type { Operator } from '../../runtime/core/datatype.ts';
import * as runtime from '../../runtime/slang/index.ts';
import type { TypeProtocol } from '../environment/host-types.ts';

declare module '../../runtime/core/state.ts' {
  interface ProgramState {
    hostTypes?: Map<TypeProtocol, runtime.DataType>;
  }
}

/** Those of the libraries are below this, and those of `typedef` above. */
const FIRST_ID = 128;

const OPERATORS: Record<string, Operator | undefined> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  mod: 'mod',
  '&': 'and',
  '|': 'or',
  xor: 'xor',
};

export class HostCell extends runtime.Handle {
  declare readonly target: object;

  constructor(
    target: object,
    override readonly type: runtime.DataType,
  ) {
    super(target);
  }
}

/** `rgb-color` is `RgbColor_Type`. */
export const nameOfType = ({ name }: TypeProtocol): string =>
  `${name.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase())}_Type`;

const outside = (value: runtime.Value): unknown => runtime.toJavaScript(value);
const inside = (action: () => unknown): runtime.Value =>
  runtime.fromJavaScript(runtime.inJavaScript(action));

function onlyKey(indices: runtime.Value[]): unknown {
  return indices.length === 1 ? outside(indices[0]) : runtime.invalidIndex();
}

export function dataTypeOf(protocol: TypeProtocol, index: number): runtime.DataType {
  const arithmetic = (symbol: string, operator: Operator): runtime.Operation => ({
    result: type,
    apply(a, b) {
      const result = runtime.inJavaScript(() => protocol.operate(operator, outside(a), outside(b)));
      if (result !== undefined) return runtime.fromJavaScript(result);
      const [left, right] = [runtime.typeOf(a).name, runtime.typeOf(b).name];
      return runtime.raise(runtime.TYPE_MISMATCH, `${left} ${symbol} ${right} is not possible`);
    },
  });
  const comparison = ({ real }: runtime.Operator): runtime.Operation => ({
    result: runtime.CHAR,
    apply(a, b) {
      const order = runtime.inJavaScript(() => protocol.compare(outside(a), outside(b)));
      return runtime.boxBoolean(real!(order, 0) === 1);
    },
  });
  const assign = ({ target }: HostCell, key: unknown, value: runtime.Value): void =>
    runtime.inJavaScript(() => protocol.assign(target, key, outside(value)));
  const type: runtime.DataType = runtime.dataType<HostCell>(
    nameOfType(protocol),
    FIRST_ID + index,
    {
      show: ({ target }) =>
        runtime.byteStringOfText(
          runtime.inJavaScript(() => protocol.print(target, false)) ?? type.name,
        ),
      make: (operands) => inside(() => protocol.make(operands.map(outside))),
      copy: ({ target }) => inside(() => protocol.copy(target)),
      adopt: (value) => inside(() => protocol.adopt(outside(value))) ?? undefined,
      field: ({ target }, name) => inside(() => protocol.select(target, outside(name))),
      select: ({ target }, indices) => inside(() => protocol.select(target, onlyKey(indices))),
      setField: (cell, name, value) => assign(cell, outside(name), value),
      store: (cell, indices, value) => assign(cell, onlyKey(indices), value),
      binary(operator) {
        if (operator.kind === 'comparison') return comparison(operator);
        const own = OPERATORS[operator.symbol];
        return own && arithmetic(operator.symbol, own);
      },
      unary: (operator) =>
        operator === runtime.NEGATE
          ? { result: type, apply: (value) => arithmetic('*', 'mul').apply(-1, value) }
          : undefined,
    },
  );
  return type;
}
