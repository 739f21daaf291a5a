/** A host's types in Boron. */
import * as runtime from '../../runtime/boron/index.ts';
import { inJavaScript, JavaScriptObject } from '../../runtime/boron/javascript-values.ts';
import { reducedItems } from '../../runtime/boron/natives/control.ts';
import type { Type, Value } from '../../runtime/boron/values.ts';
import type { TypeProtocol } from '../environment/host-types.ts';

export class HostCell extends JavaScriptObject {
  declare readonly target: object;

  constructor(
    target: object,
    override readonly type: Type<HostCell>,
  ) {
    super(target);
  }
}

const outside = (value: Value): unknown => runtime.toJavaScript(value);
const inside = (action: () => unknown): Value => runtime.fromJavaScript(inJavaScript(action));

/** Its number is higher than that of any of Boron's own, so it is the one that compares and operates. */
export function typeOf(protocol: TypeProtocol, id: number): Type<HostCell> {
  const name = `${protocol.name}!`;
  const printed = ({ target }: HostCell, asData: boolean): string =>
    inJavaScript(() => protocol.print(target, asData)) ?? `~${name}~`;
  return {
    name,
    id,
    make(from) {
      const operands = runtime.isBlock(from) ? reducedItems(from) : [from];
      return inside(() => protocol.make(operands.map(outside)));
    },
    convert: (from) => inside(() => protocol.convert(outside(from))),
    copy: ({ target }) => inside(() => protocol.copy(target)),
    compare(a, b, test) {
      if (test === 'same') return outside(a) === outside(b) ? 0 : NaN;
      return inJavaScript(() => protocol.compare(outside(a), outside(b)));
    },
    operate(operator, a, b) {
      const result = inJavaScript(() => protocol.operate(operator, outside(a), outside(b)));
      return result === undefined ? undefined : runtime.fromJavaScript(result);
    },
    select: ({ target }, selector) => inside(() => protocol.select(target, outside(selector))),
    setPart: ({ target }, selector, value) =>
      inJavaScript(() => protocol.assign(target, outside(selector), outside(value))),
    toData: (cell) => printed(cell, true),
    toText: (cell) => printed(cell, false),
    destroy: ({ target }) => inJavaScript(() => protocol.destroy(target)),
  };
}
