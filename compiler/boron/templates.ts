/** Variables and functions, with what has been learned of them. All of it only grows from pass to pass. */
import { signatureOf, type Signature } from '../../runtime/boron/signatures.ts';
import {
  parametersOf,
  specificationOf,
  type Specification,
} from '../../runtime/boron/specifications.ts';
import { blockOf } from '../../runtime/boron/types/blocks.ts';
import type { Native } from './builtins.ts';
import type { Node } from './source.ts';
import type { Known } from './types.ts';

export type Callee = Template | Native;

export interface Fact {
  known: Known;
  /** It has had too many callees to list, and keeps only examples of each shape. */
  isCrowded?: boolean;
}

export const newFact = (): Fact => ({ known: { type: 0 } });

export class Variable {
  readonly stored = newFact();
  /** For a parameter: the arguments that pass its type check. */
  readonly given = newFact();
  /** Code reads its value, and does not only call it. */
  isRead = false;
  /** Code checks that it has been set. */
  isChecked = false;
  /** For a global: a function assigns to it, so a call may change it. */
  isSetByFunctions = false;

  /** `owner` is missing for a global. */
  constructor(
    readonly name: string,
    readonly key: string,
    readonly owner?: Template,
  ) {}
}

/** One JavaScript function for a template. There is one for each choice of arguments that are doubles. */
export class Instance {
  readonly result = newFact();
  isResultUsed = false;
  readonly variables: Map<string, Variable>;
  /** What its callers pass. */
  readonly arguments: Fact[];

  constructor(
    readonly template: Template,
    readonly isRaw: boolean[],
  ) {
    const { parameters, locals } = template.specification;
    this.arguments = parameters.map(newFact);
    const atoms = [...parameters.map(({ atom }) => atom), ...locals];
    this.variables = new Map(
      atoms.map(({ name, key }) => [key, new Variable(name, key, template)]),
    );
  }
}

/** The blocks that some code is written in, as far as they bind its words. */
export type Scope =
  | { readonly kind: 'script' }
  | { readonly kind: 'function'; readonly template: Template; readonly outer: Scope }
  | {
      readonly kind: 'context';
      readonly node: Node;
      /** The position of each of its words. */
      readonly fields: ReadonlyMap<string, number>;
      /** Those that it gives a function. */
      readonly methods: ReadonlySet<string>;
      readonly isExact: boolean;
      readonly outer: Scope;
    }
  /** A block that is a value, and so may be bound anew or changed. */
  | { readonly kind: 'open'; readonly outer: Scope };

const MOST_INSTANCES = 4;

/** A `func` or `does` whose blocks are written in place. */
export class Template {
  readonly kind = 'template';
  readonly specification: Specification;
  readonly parameters: string;
  readonly signature: Signature;
  name = 'func';
  /** The variables that words may be bound to, which are kept in slots. */
  readonly exposed = new Set<string>();
  /** It is a value at run time, or JavaScript calls it, so its plain instance takes anything. */
  isCalledBlindly = false;
  isExported = false;
  /** The parameters that are surely called. */
  readonly callbacks = new Set<string>();
  private readonly instances = new Map<string, Instance>();
  /** The instance that takes no bare doubles. */
  readonly plain: Instance;

  /** With `hasBody`, each function that it makes has its own copy of the body to find words and literals in. */
  constructor(
    readonly parameterBlock: Node | undefined,
    readonly body: Node,
    public outer: Scope,
    public hasBody: boolean,
  ) {
    this.specification = specificationOf(parameterBlock?.block ?? blockOf([]), body.block);
    this.parameters = parametersOf(this.specification);
    this.signature = signatureOf(this.parameters);
    this.plain = new Instance(this, []);
  }

  instanceFor(isRaw: boolean[]): Instance {
    if (!isRaw.includes(true) || this.exposed.size > 0) return this.plain;
    const key = isRaw.join();
    if (!this.instances.has(key) && this.instances.size < MOST_INSTANCES) {
      this.instances.set(key, new Instance(this, isRaw));
    }
    return this.instances.get(key) ?? this.plain;
  }
}
