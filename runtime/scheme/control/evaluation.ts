/** What `eval` and `load` need. The compiler is linked, and installs itself, only if they are used. */
import { state } from '../../core/state.ts';
import { fail } from './errors.ts';
import type { LambLispEvaluator } from '../lamblisp/environments.ts';
import type { SchemeString } from '../data/strings.ts';
import type { Procedure, Value } from '../values.ts';

export interface Evaluator {
  /** A procedure of no arguments that evaluates the form. */
  compile(form: Value, environment: Value): Procedure;
  environment(importSets: Value): Value;
  interaction(): Value;
  /** A procedure that gives the result of `compile` for each form of a file in turn, and then false. */
  openSource(path: SchemeString, environment: Value): Procedure;
  /** The same for the rest of the program's own text, in its own environment. */
  openText(name: SchemeString, text: SchemeString, from: number): Procedure;
  lambLisp(): LambLispEvaluator;
}

declare module '../../core/state.ts' {
  interface ProgramState {
    evaluator?: Evaluator;
  }
}

export function evaluator(): Evaluator {
  return state.evaluator ?? fail('this program was built without the compiler, which eval needs');
}

/** A top-level variable that code compiled at run time can see. It is undefined until defined. */
export interface VariableCell {
  value: Value | undefined;
}

export function makeCell(value?: Value): VariableCell {
  return { value };
}

/** A cell for a variable that was compiled ahead of time. Neither procedure unwinds. */
export function cellOver(name: string, get: Procedure, set: Procedure | false): VariableCell {
  return {
    get value(): Value {
      return get(0)!;
    },
    set value(value: Value) {
      if (!set) fail(`${name} is a constant in its compiled library, and cannot be assigned`);
      set(0, value);
    },
  };
}
