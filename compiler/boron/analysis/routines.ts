/** The pieces of code that are analysed one at a time, each of which becomes one function of the output. */
import { signatureOf, type Signature } from '../../../runtime/boron/signatures.ts';
import {
  declaredIn,
  parametersOf,
  withLocalsOf,
  type Specification,
} from '../../../runtime/boron/specifications.ts';
import { blockOf } from '../../../runtime/boron/types/blocks.ts';
import type { Native } from '../builtins.ts';
import type { Site, SourceBlock } from '../syntax/blocks.ts';
import { Flag, TypeFact, type Dependent, type Inference } from './facts.ts';
import { SCRIPT, type Scope } from './scopes.ts';
import type { Expression } from './tree.ts';
import { Variable } from './variables.ts';

export type Callee = SourceFunction | Native;

/** What the latest analysis of a routine found, besides its tree. */
export class Findings {
  /** The routines that it calls or makes. */
  readonly reached: Routine[] = [];
  /** Those that it calls by name. */
  readonly called: Instance[] = [];
  /** It has a `throw` or an `error`, or a `break` or a `return` that is not a jump. */
  sendsSignals = false;
  /** It needs its blocks themselves at run time, for a guard or to make a function. */
  needsBlocks = false;
  /** Those of the contexts that it makes. */
  readonly specifications: SourceBlock[] = [];
  /** It needs the binding of a word that is not directly in its own block. */
  hasNestedBindings = false;
  /** For code that may be changed while it runs: the blocks that are compiled as part of it. */
  readonly parts: SourceBlock[] = [];
  /** The answers that it has had from the timeline. */
  readonly isSetAtStart = new Map<Variable, boolean>();
  /** Where it uses a global that has no set-word. */
  readonly unassigned: Site[] = [];
  /** The names of the globals that it assigns to, or asks `value?` about. */
  readonly expected: string[] = [];
  /** It may run the evaluator, which throws to return. */
  catchesReturn = false;
  /** The instance that it tries first. */
  sealed: Instance | undefined = undefined;
}

/** Where some code is written. */
export interface Surroundings {
  readonly scope: Scope;
  /** The function or block of the top level that it is in, for the timeline. */
  readonly start: SourceBlock | undefined;
}

export class Routine implements Dependent {
  isStale = true;
  body!: Expression;
  findings = new Findings();
  readonly result: TypeFact;
  isResultUsed: boolean;
  /** Where it was when it was last analysed, unless it belongs to a function. */
  surroundings: Surroundings = { scope: SCRIPT, start: undefined };

  /** A `block` or `rules` is a value that has code; `block rules` are those for a block. A `file` is one that `do` may run more than once. */
  constructor(
    inference: Inference,
    readonly kind: 'top level' | 'function' | 'block' | 'rules' | 'block rules' | 'file',
    readonly block: SourceBlock,
  ) {
    this.result = new TypeFact(inference);
    this.isResultUsed = kind === 'block';
  }

  moveTo(surroundings: Surroundings): void {
    const { scope, start } = this.surroundings;
    if (scope === surroundings.scope && start === surroundings.start) return;
    this.surroundings = surroundings;
    this.isStale = true;
  }
}

/** One version of a function. There is one for each choice of arguments that are bare doubles. */
export class Instance extends Routine {
  readonly variables = new Map<string, Variable>();
  /** What its callers pass. */
  readonly arguments: TypeFact[];

  /** One that `isSealed` runs only while unseen code has done no harm; see `sealing.ts`. */
  constructor(
    inference: Inference,
    readonly source: SourceFunction,
    readonly isRaw: readonly boolean[],
    readonly isSealed: boolean,
    plain?: Instance,
  ) {
    super(inference, 'function', source.body);
    const { parameters, locals } = source.specification;
    this.arguments = parameters.map(() => new TypeFact(inference));
    [...parameters.map(({ atom }) => atom), ...locals].forEach(({ name, key }, position) => {
      if (this.variables.has(key)) return;
      const needsSlot = isSealed ? undefined : plain?.variables.get(key)!.needsSlot;
      const isParameter = position < parameters.length;
      this.variables.set(key, new Variable(inference, name, key, this, isParameter, needsSlot));
    });
  }
}

const MOST_INSTANCES = 4;

/** A `func` or `does` whose blocks are written in place. */
export class SourceFunction {
  readonly kind = 'function';
  readonly specification: Specification;
  readonly parameters: string;
  readonly signature: Signature;
  name = 'func';
  /** The scope of its body. */
  scope: Extract<Scope, { kind: 'function' }>;
  start: SourceBlock | undefined = undefined;
  /** The instance that takes no bare doubles. */
  readonly plain: Instance;
  /** The others, by their arguments. */
  readonly instances = new Map<string, Instance>();

  /** The names of the variables that words may be bound to, in the order of their slots. */
  readonly slots = new Set<string>();
  readonly hasSlots: Flag;
  /** Each function that it makes has its own copy of the body, to find words and literals in. */
  readonly hasBody: Flag;
  /** It may be the value of a context's word. */
  readonly isField: Flag;
  /** It may be there, or anywhere else that the compiler cannot follow it. */
  readonly isShared: Flag;
  /** Its body has a series that may be changed, of which a copy of the function has its own. */
  readonly keepsLiterals: Flag;
  /** It has no sealed instances, since it may run the evaluator. */
  readonly isUnsealable: Flag;
  /** Its sealed instances take values of unknown origin not to be functions. */
  readonly trustsData: Flag;

  /** It is a value at run time, or JavaScript calls it, so its plain instance takes anything. */
  isCalledBlindly = false;
  isExported = false;
  /** The blocks in its body are those of the source, and may be bound anew after it has been made. */
  sharesInnerBlocks = false;
  /** The parameters that are surely called. */
  readonly callbacks = new Set<string>();

  constructor(
    private readonly inference: Inference,
    readonly parameterBlock: SourceBlock | undefined,
    readonly body: SourceBlock,
  ) {
    this.specification = withLocalsOf(declaredIn(parameterBlock?.value ?? blockOf([])), body.value);
    this.parameters = parametersOf(this.specification);
    this.signature = signatureOf(this.parameters);
    this.scope = { kind: 'function', source: this, outer: SCRIPT };
    this.plain = new Instance(inference, this, [], false);
    this.hasSlots = new Flag(inference);
    this.hasBody = new Flag(inference);
    this.isField = new Flag(inference);
    this.isShared = new Flag(inference);
    this.keepsLiterals = new Flag(inference);
    this.isUnsealable = new Flag(inference);
    this.trustsData = new Flag(inference);
  }

  moveTo({ scope: outer, start }: Surroundings): void {
    if (this.scope.outer === outer && this.start === start) return;
    this.scope = { kind: 'function', source: this, outer };
    this.start = start;
    for (const instance of [this.plain, ...this.instances.values()]) instance.isStale = true;
  }

  instanceFor(isRaw: readonly boolean[], isSealed: boolean): Instance {
    const isPlain = !isRaw.includes(true) || (!isSealed && this.hasSlots.isRaised);
    if (isPlain && !isSealed) return this.plain;
    const key = `${isSealed} ${isPlain ? '' : isRaw.join()}`;
    let instance = this.instances.get(key);
    if (instance) return instance;
    if (!isPlain && this.instances.size >= MOST_INSTANCES) return this.instanceFor([], isSealed);
    instance = new Instance(this.inference, this, isPlain ? [] : isRaw, isSealed, this.plain);
    this.instances.set(key, instance);
    return instance;
  }
}
