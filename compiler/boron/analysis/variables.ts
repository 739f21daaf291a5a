/** The variables of the script and of functions, and which of them need slots. */
import type { Signature } from '../../../runtime/boron/signatures.ts';
import { allBuiltins, unknownFunction } from '../builtins.ts';
import { Flag, TypeFact, type Inference } from './facts.ts';
import type { LooseWords } from './loose-words.ts';
import type { Instance } from './routines.ts';
import type { Traits } from './traits.ts';
import type { Expression } from './tree.ts';
import { CALLEE, widened, type Known } from './types.ts';

/** The variable that holds the command line. */
export const ARGUMENTS = 'args';

export class Variable {
  readonly stored: TypeFact;
  /** For a parameter: the arguments that pass its type check. */
  readonly given: TypeFact | undefined;
  /** Words may be bound to it, so it is kept in a slot. The instances of a function share this. */
  readonly needsSlot: Flag;
  /** For a global: a function assigns to it, so a call may change it. */
  readonly isSetByFunctions: Flag | undefined;
  /** Code reads its value, and does not only call it. */
  isRead = false;
  /** Code checks that it has been set. */
  isChecked = false;
  /** For a global: what the top level, outside any branch, last assigned to it. */
  definition: Expression | undefined = undefined;

  /** `owner` is missing for a global. */
  constructor(
    inference: Inference,
    readonly name: string,
    readonly key: string,
    readonly owner?: Instance,
    isParameter = false,
    needsSlot = new Flag(inference),
  ) {
    this.stored = new TypeFact(inference);
    this.given = isParameter ? new TypeFact(inference) : undefined;
    this.needsSlot = needsSlot;
    this.isSetByFunctions = owner ? undefined : new Flag(inference);
  }
}

export class Variables {
  readonly globals = new Map<string, Variable>();

  /** `signatureOf` tells of the functions that a running script has already. */
  constructor(
    private readonly inference: Inference,
    private readonly traits: Traits,
    private readonly loose: LooseWords,
    private readonly signatureOf: (key: string) => Signature | undefined,
  ) {}

  global({ name, key }: { name: string; key: string }): Variable {
    let variable = this.globals.get(key);
    if (variable) return variable;
    this.globals.set(key, (variable = new Variable(this.inference, name, key)));
    if (key === ARGUMENTS) this.expose(variable);
    const signature = this.signatureOf(key);
    if (signature) {
      variable.stored.learn({ type: CALLEE, callees: [unknownFunction(name, signature)] });
    }
    return variable;
  }

  isExposed({ needsSlot, owner }: Variable): boolean {
    return needsSlot.isRaised || (!owner && this.traits.isOpen);
  }

  expose({ needsSlot, owner, key }: Variable): void {
    needsSlot.raise();
    owner?.source.slots.add(key);
    owner?.source.hasSlots.raise();
  }

  /** A global that holds only functions, and that no loose word is seen to assign to. It is locked to make sure. */
  isFixed({ key, owner, stored }: Variable): boolean {
    if (owner || this.traits.has('sets')) return false;
    const { type } = stored.seen;
    const holdsFunctions = type === CALLEE || (type === 0 && allBuiltins().has(key));
    return holdsFunctions && !this.loose.writable.has(key);
  }

  /** What a variable may have been given by any assignment, seen or not. */
  assignedTo(variable: Variable): Known {
    const stored = variable.stored.assumed;
    const isOpen = this.isExposed(variable) && this.loose.has(variable.key);
    return isOpen && !this.isFixed(variable) ? widened(stored, this.traits.anything) : stored;
  }
}
