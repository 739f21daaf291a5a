import { Table } from '#builtins';
import { state } from '../../core/state.ts';
import { wrongType } from './errors.ts';
import { wrongCount } from './procedures.ts';
import { UNSPECIFIED, type Outcome, type Procedure, type Value } from '../values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    libraryParameters?: Table<ParameterCell, Value>;
  }
}

/** Where a parameter's value is kept. `parameterize` swaps it on the way in and on the way out. */
export interface ParameterCell {
  get(): Value;
  set(value: Value): void;
  converter: Procedure | false;
  /** With a converter, which may unwind: a procedure of the parameter and a value, that sets it. */
  assign?: Procedure | undefined;
}

type Parameter = Procedure & { cell?: ParameterCell };

/** As in SRFI 39, `(parameter value)` sets it. The value has no name, so a callback only reads. */
export function parameterOver(cell: ParameterCell): Procedure {
  function parameter(fuel: number): Outcome {
    const count = arguments.length - 1;
    if (count === 0) return cell.get();
    if (count > 1) wrongCount('parameter', '0 or 1 arguments', count);
    // eslint-disable-next-line prefer-rest-params -- a rest parameter allocates on every call
    const value: Value = arguments[1];
    if (cell.assign) return cell.assign(fuel - 16, parameter, value);
    cell.set(value);
    return UNSPECIFIED;
  }
  parameter.cell = cell;
  return parameter;
}

export function makeParameter(
  value: Value,
  converter: Procedure | false,
  assign?: Procedure,
): Procedure {
  return parameterOver({ get: () => value, set: (next) => (value = next), converter, assign });
}

/** A built-in library is loaded once for all environments, so each keeps its own value of this. */
export function makeLibraryParameter(initial: Value): Procedure {
  const cell: ParameterCell = {
    get: () => state.libraryParameters?.get(cell) ?? initial,
    set: (value) => (state.libraryParameters ??= new Table()).set(cell, value),
    converter: false,
  };
  return parameterOver(cell);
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
