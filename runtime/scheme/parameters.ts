import { wrongType } from './errors.ts';
import { wrongCount } from './procedures.ts';
import type { Procedure, Value } from './values.ts';

/** Where a parameter's value is kept. `parameterize` swaps it on the way in and on the way out. */
export interface ParameterCell {
  get(): Value;
  set(value: Value): void;
  converter: Procedure | false;
}

type Parameter = Procedure & { cell?: ParameterCell };

export function parameterOver(cell: ParameterCell): Procedure {
  function parameter(): Value {
    if (arguments.length !== 1) wrongCount('parameter', 'no arguments', arguments.length - 1);
    return cell.get();
  }
  parameter.cell = cell;
  return parameter;
}

export function makeParameter(value: Value, converter: Procedure | false): Procedure {
  return parameterOver({ get: () => value, set: (next) => (value = next), converter });
}

export function parameterConverter(parameter: Value): Procedure | false {
  const { cell } = parameter as Parameter;
  if (typeof parameter !== 'function' || !cell) wrongType('parameterize', 'a parameter', parameter);
  return cell.converter;
}

/** Sets a parameter, and gives the value that it had. */
export function swapParameter(parameter: Parameter, value: Value): Value {
  const previous = parameter.cell!.get();
  parameter.cell!.set(value);
  return previous;
}
