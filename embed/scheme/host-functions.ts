/** Checked functions of the host's, as procedures and as macros. */
import type { OperandMode } from '../../compiler/scheme/index.ts';
import * as runtime from '../../runtime/index.ts';
import type { Procedure, Value } from '../../runtime/scheme/values.ts';
import type { CheckedFunction, Refuse } from '../environment/signatures.ts';
import { cellOfDatum } from './notation.ts';

const refuse: Refuse = (_problem, message) => runtime.fail(message);

export function procedureOf(action: (operands: Value[]) => Value): Procedure {
  return runtime.variadic(function (): Value {
    // eslint-disable-next-line prefer-rest-params -- `apply` may pass its arguments in an overflow
    return action(runtime.operandArray(arguments));
  });
}

/** Options follow the other arguments, each a symbol and a value: `(plot data 'color "red")`. */
function optionsIn(name: string, operands: Value[]): [string, unknown][] {
  const named: [string, unknown][] = [];
  for (let at = 0; at < operands.length; at += 2) {
    const key = operands[at];
    if (!(key instanceof runtime.SchemeSymbol)) runtime.wrongType(name, "an option's name", key);
    if (at + 1 === operands.length) runtime.fail(`${name}: no value for the option`, key);
    named.push([key.name, runtime.toJavaScript(operands[at + 1])]);
  }
  return named;
}

export function checkedProcedure(checked: CheckedFunction): Procedure {
  return procedureOf((operands) => {
    const { name, options, parameters } = checked;
    const named = options ? optionsIn(name, operands.splice(parameters.length)) : [];
    const given = operands.map(runtime.toJavaScript);
    return runtime.inJavaScriptDo(() => checked.invoke(given, named, refuse));
  });
}

/** The host gets a cell for a quoted operand, and a function for a delayed one. */
export function operandMode(checked: CheckedFunction, at: number): OperandMode {
  const kind = checked.kindAt(at);
  return kind === 'quoted' ? cellOfDatum : kind === 'delayed' ? 'delayed' : 'evaluated';
}
