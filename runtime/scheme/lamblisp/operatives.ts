/** The values that take their operands unevaluated; `compiler/scheme/analysis/lamblisp` finds their calls. */
import type { Cell } from '../../core/cell.ts';
import type { Procedure, Value } from '../values.ts';

type Marked = Procedure & { isNlambda?: boolean };

/** An `nlambda` is a procedure with a mark, so `apply` and `map` hand it values as they are. */
export function markNlambda(procedure: Marked): Procedure {
  procedure.isNlambda = true;
  return procedure;
}

export function isNlambda(value: Value): boolean {
  return (value as Marked).isNlambda === true;
}

export class MacroValue implements Cell {
  /** What the compiler has made of it, once it has been used in this process. */
  binding: unknown = undefined;

  constructor(
    /** The procedure of a `macro`, a `syntax-rules` form, or the symbol that names a keyword. */
    readonly transformer: Value,
    /** It is a form that the compiler implements. */
    readonly isSpecial: boolean,
  ) {}

  print(): string {
    return this.isSpecial ? '#<special form>' : '#<macro>';
  }
}
