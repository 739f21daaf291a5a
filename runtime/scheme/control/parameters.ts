import { Table } from '#builtins';
import { save } from '../../core/frames.ts';
import { state } from '../../core/state.ts';
import type { Wind } from './continuations.ts';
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

export function setParameter(parameter: Parameter, value: Value): void {
  parameter.cell!.set(value);
}

/** One binding of a `parameterize`. It holds whichever value the parameter does not have at present. */
class Binding implements Wind {
  readonly outer = state.wind;
  readonly depth: number = this.outer ? this.outer.depth + 1 : 1;
  readonly handler = state.handler;
  readonly isBinding = true;

  constructor(
    private readonly cell: ParameterCell,
    private other: Value,
  ) {}

  before(): Value {
    const { cell, other } = this;
    this.other = cell.get();
    cell.set(other);
    return true;
  }

  after(): Value {
    return this.before();
  }
}

function afterBinding(_fuel: number, value: Value, binding: Binding): Value {
  state.wind = binding.outer;
  binding.after();
  return value;
}

export function callWithBinding(
  fuel: number,
  parameter: Parameter,
  value: Value,
  body: Procedure,
): Outcome {
  const binding = new Binding(parameter.cell!, value);
  binding.before();
  state.wind = binding;
  const result = body(fuel - 24);
  return result === null ? save(afterBinding, binding) : afterBinding(fuel, result, binding);
}
