/** A top level of a running program, as its host reads and changes it. */
import type { VariableCell } from '../../../runtime/scheme/control/evaluation.ts';
import { handleOf } from '../../../runtime/scheme/javascript/conversion.ts';
import type { Procedure, Value } from '../../../runtime/scheme/values.ts';
import { visibleNames, type Environment } from '../analysis/bindings.ts';
import { firstClassName } from '../primitives/javascript-names.ts';
import {
  headSpelling,
  list,
  literal,
  spelling,
  type List,
  type Syntax,
} from '../syntax/objects.ts';
import { datumOf, type Datum } from './data.ts';
import { cellOf, valueOfBuiltin, type RunningWorld } from './world.ts';

/** How an operand is passed: as its value, as a procedure that evaluates it, or as a handle on what its text is made into. */
export type OperandMode = 'evaluated' | 'delayed' | ((text: Datum) => unknown);

/** The first-class procedure of a primitive. */
export const standardProcedure = (name: string): Procedure =>
  valueOfBuiltin({ exported: firstClassName(name) }) as Procedure;

export class Globals {
  constructor(
    private readonly world: RunningWorld,
    private readonly topLevel: Environment,
  ) {}

  /** Its own, which hides any that it inherits or imports. */
  cellNamed(name: string): VariableCell {
    const { topLevel } = this;
    const own = topLevel.bindings.get(name);
    if (own?.kind === 'cell') return cellOf(own);
    const hidden = topLevel.lookUp(name);
    const builtin = hidden?.kind === 'builtin' ? hidden : undefined;
    const binding = this.world.topLevels.newCell(name, topLevel, builtin);
    topLevel.bindings.set(name, binding);
    return cellOf(binding);
  }

  valueNamed(name: string): Value | undefined {
    const binding = this.topLevel.lookUp(name);
    if (binding?.kind === 'cell') return cellOf(binding).value;
    if (binding?.kind !== 'builtin') return undefined;
    return this.world.overloads.get(binding.name) ?? valueOfBuiltin(binding);
  }

  /** Keywords count, and a variable that has only been mentioned does not. */
  has(name: string): boolean {
    const binding = this.topLevel.lookUp(name);
    return binding?.kind === 'cell' ? this.valueNamed(name) !== undefined : binding !== undefined;
  }

  names(): string[] {
    return visibleNames(this.topLevel.scopes).filter((name) => this.has(name));
  }

  /** Makes `(name operand …)` a call of the procedure, with each operand passed in its own way. */
  defineOperator(name: string, procedure: Procedure, modeAt: (index: number) => OperandMode): void {
    const passed = (operand: Syntax, at: number): Syntax => {
      const mode = modeAt(at);
      if (mode === 'evaluated') return operand;
      if (mode !== 'delayed') return literal(handleOf(mode(datumOf(operand))), operand.span);
      const lambda = this.world.libraries.coreIdentifier('lambda');
      return list([lambda, list([]), operand], undefined, operand.span);
    };
    this.topLevel.bindings.set(name, {
      kind: 'macro',
      transform: ({ form: { items, tail, span } }) =>
        list([literal(procedure), ...items.slice(1).map(passed)], tail, span),
    });
  }

  /** Code that is compiled from now on calls the procedure where a primitive of that name meets a host's value. */
  overload(name: string, procedure: Procedure): void {
    this.world.overloads.set(name, procedure);
  }

  /** A text may use its own `assoc` above the definition, and must not get the standard one there. */
  declareAhead(forms: Syntax[]): void {
    for (const form of forms) {
      const keyword = headSpelling(form);
      const target =
        keyword === 'define' || keyword === 'set!' ? (form as List).items[1] : undefined;
      const name = headSpelling(target) ?? spelling(target);
      const kind = name && this.topLevel.lookUp(name)?.kind;
      if (kind === 'builtin' || (kind === 'cell' && keyword === 'define')) this.cellNamed(name!);
    }
  }
}
