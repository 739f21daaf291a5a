import type { ParameterCell } from './parameters.ts';
import { wrongCount } from './procedures.ts';
import { UNSPECIFIED, type Procedure, type Value } from './values.ts';

/** A parameter that can also be set by calling it with a value, as `test-runner-current` is. */
export function makeSettableParameter(value: Value): Procedure {
  function parameter(_fuel: number, next: Value): Value {
    const count = arguments.length - 1;
    if (count === 0) return value;
    if (count > 1) wrongCount('parameter', '0 or 1 arguments', count);
    value = next;
    return UNSPECIFIED;
  }
  const cell: ParameterCell = { get: () => value, set: (next) => (value = next), converter: false };
  parameter.cell = cell;
  return parameter;
}
