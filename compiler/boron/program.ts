/**
 * What is known of the whole program. Lowering reads it and adds to it, and is repeated until it adds
 * nothing; the last pass is then right.
 *
 * A word is *loose* if it is in a block that the evaluator may see: one that is a value, or one that a
 * guard may hand over. Only through loose words can anything happen that the compiler has not seen.
 */
import { GET_WORD, PATH, SET_PATH, SET_WORD } from '../../runtime/boron/kinds.ts';
import { toText } from '../../runtime/boron/printing.ts';
import type { Signature } from '../../runtime/boron/signatures.ts';
import { isText } from '../../runtime/boron/types/strings.ts';
import { atomOf, type Atom, type Atoms, type Word } from '../../runtime/boron/types/words.ts';
import { kindOf, type Value } from '../../runtime/boron/values.ts';
import type { Type } from '../ir/nodes.ts';
import type { ResolvedOptions } from '../options.ts';
import type { SourceFile } from '../source/file.ts';
import { allBuiltins, unknownFunction, type Builtin } from './builtins.ts';
import { isSetWord, keyOf, readFile, type Node } from './source.ts';
import {
  newFact,
  Variable,
  type Callee,
  type Fact,
  type Scope,
  type Template,
} from './templates.ts';
import {
  BITSET,
  BLOCK,
  CALLABLE,
  CALLEE,
  CONTEXT,
  DATA,
  FUNCTION,
  isWithin,
  union,
  type Known,
} from './types.ts';

/** The traits of `declarations.ts` that something in the program has, and these. */
export type Trait =
  | 'runs'
  | 'sets'
  | 'fetches'
  | 'names'
  | 'loads'
  | 'defines'
  | 'breaks'
  | 'returns'
  | 'catches'
  /** A function may be in a series, or wherever else values of unknown origin come from. */
  | 'escapes'
  /** A context or a slot may hold a function. */
  | 'shares'
  /** `append` may give a context a new word. */
  | 'extends';

/** The variable that holds the command line. */
export const ARGUMENTS = 'args';

/** A script that has run already, and that more text is compiled for. */
export interface RunningScript {
  /** Whether it has a variable in place of this built-in word. */
  hides(key: string): boolean;
  /** Of the function that a variable holds now, and so is likely to when the text runs. */
  signatureOf(key: string): Signature | undefined;
  /** The host has given it types, whose arithmetic may have any result. */
  hasOperators: boolean;
}

/** Each call through a word looks at every function that it may hold, up to this many. */
const MOST_CALLEES = 256;

/** Two of each shape, since a call would take a single one to be the only one. */
function examplesOf(callees: readonly Callee[]): Callee[] {
  const counts = new Map<string, number>();
  return callees.filter(({ signature: { shape } }) => {
    counts.set(shape, (counts.get(shape) ?? 0) + 1);
    return counts.get(shape)! <= 2;
  });
}

export class Program {
  hasChanged = false;
  /** Inference has taken too long, so every type that it learns of is widened to any data. */
  isSaturated = false;
  readonly atoms: Atoms = new Map();
  readonly globals = new Map<string, Variable>();
  readonly templates = new Map<Node, Template>();
  /** The built-in words that words may be bound to. */
  readonly linked = new Set<Builtin>();
  /** For each block that exists at run time although it is compiled in place: its first item there. */
  readonly materialized = new Map<Node, number>();
  readonly files = new Map<string, Node>();
  /** The file, if any, that is compiled in for each literal after `do`. */
  readonly inclusions = new Map<Value, Node | undefined>();
  /** The words that are assigned a double somewhere. */
  readonly doubleNames = new Set<string | undefined>();
  /** The words that a copy of some context may be given, which its own copies then bind. */
  readonly addedFields = new Set<string>();
  /** The words that `parse` takes for rules. */
  readonly ruleNames = new Set<string | undefined>();
  /** The names that are written in more than one way. */
  readonly respelled = new Set<string>();
  /** For each name, where its first set-word is. From there on it hides any built-in word. */
  readonly firstAssignments = new Map<string, number>();
  /** The words of contexts, by name. */
  private readonly fields = new Map<string, Fact>();
  private readonly traits = new Set<Trait>();
  private readonly loose = new Set<string>();
  private readonly writable = new Set<string>();
  private readonly looseFrom = new Map<Node, number>();
  private readonly exposedGlobals = new Set<string>();
  /** The names of loose get-words. If one holds a function, that may go anywhere. */
  private readonly fetched = new Set<string>();
  /** The strings and files that are written other than after `do`, in all but the files yet to be scanned. */
  private readonly texts = new Set<string>();
  private readonly unscanned: Node[] = [];
  private size = 0;

  /** `dependencies` gets the paths of the other files that are looked for. */
  constructor(
    readonly options: ResolvedOptions,
    readonly dependencies: Set<string>,
    readonly running?: RunningScript,
  ) {
    for (const name of allBuiltins().keys()) atomOf(name, this.atoms);
    this.exposedGlobals.add(ARGUMENTS);
    if (!running) return;
    this.add('loads');
    for (const key of allBuiltins().keys()) {
      if (running.hides(key)) this.firstAssignments.set(key, -1);
    }
  }

  read(file: SourceFile): Node {
    const node = readFile(file, this.atoms, this.options.limits.nesting, this.size);
    this.size += file.text.length + 1;
    this.files.set(file.name, node);
    this.unscanned.push(node);
    node.forEachWord((word, parent, index) => {
      const { key, name } = word.atom;
      if (!node.origin.file.text.slice(parent.offsets[index], parent.ends[index]).includes(name)) {
        this.respelled.add(name);
      }
      if (isSetWord(word) && !this.firstAssignments.has(key)) {
        this.firstAssignments.set(key, parent.orderOf(index));
      }
    });
    return node;
  }

  /** Whether, in the files so far, this text is only ever written after `do`. */
  isOnlyRun(name: string): boolean {
    const visit = (parent: Node): void =>
      parent.items.forEach((item, at) => {
        const child = parent.child(at);
        if (child) visit(child);
        else if (isText(item) && keyOf(parent.items[at - 1]) !== 'do') this.texts.add(toText(item));
      });
    this.unscanned.splice(0).forEach(visit);
    return !this.texts.has(name);
  }

  include<Item>(set: Set<Item>, item: Item): void {
    this.hasChanged ||= !set.has(item);
    set.add(item);
  }

  /** Sets a flag of something that has been learned. */
  note<Flag extends string>(holder: Record<Flag, boolean>, flag: Flag): void {
    this.hasChanged ||= !holder[flag];
    holder[flag] = true;
  }

  learn(fact: Fact, known: Known): void {
    const old = fact.known;
    const isListed = (callee: Callee): boolean => !!old.callees?.includes(callee);
    if (isWithin(known.type, old.type) && (known.callees?.every(isListed) ?? true)) return;
    let all = union(old, known);
    fact.isCrowded ||= (all.callees?.length ?? 0) > MOST_CALLEES;
    if (fact.isCrowded) all = { type: all.type | FUNCTION, callees: examplesOf(all.callees!) };
    fact.known = all;
    this.hasChanged ||= all.type !== old.type || all.callees?.length !== old.callees?.length;
  }

  recall({ known }: Fact): Known {
    return this.isSaturated && !(known.type & CALLABLE) ? { type: DATA } : known;
  }

  has(trait: Trait): boolean {
    if (this.traits.has(trait) || this.traits.has('loads')) return true;
    if (trait !== 'escapes') return false;
    return this.traits.has('defines') || (this.traits.has('fetches') && this.traits.has('shares'));
  }

  add(...traits: string[]): void {
    for (const trait of traits) this.include(this.traits, trait as Trait);
  }

  /** The type of a value of unknown origin. */
  get anything(): Type {
    return this.has('escapes') ? DATA | FUNCTION : DATA;
  }

  /** For a value that goes where the compiler cannot follow it. */
  lose({ type }: Known): void {
    if (type & CALLABLE) this.add('escapes');
  }

  global({ name, key }: Atom): Variable {
    if (!this.globals.has(key)) {
      const variable = new Variable(name, key);
      const signature = this.running?.signatureOf(key);
      this.globals.set(key, variable);
      if (signature) {
        this.learn(variable.stored, { type: CALLEE, callees: [unknownFunction(name, signature)] });
      }
    }
    return this.globals.get(key)!;
  }

  /** The built-in meaning of a word at some place, if no set-word has hidden it by then. */
  builtinAt(key: string, order: number): Builtin | undefined {
    return order < (this.firstAssignments.get(key) ?? Infinity)
      ? allBuiltins().get(key)
      : undefined;
  }

  /** For a built-in word that may be called in ways that the compiler does not see. */
  link(builtin: Builtin): void {
    this.include(this.linked, builtin);
    if (builtin.kind === 'native') this.add(...builtin.traits);
  }

  isExposed({ key, owner }: Variable): boolean {
    return owner ? owner.exposed.has(key) : this.exposedGlobals.has(key) || this.has('loads');
  }

  /** Keeps a variable in a slot, so that words can be bound to it. */
  expose({ key, owner }: Variable): void {
    this.include(owner?.exposed ?? this.exposedGlobals, key);
  }

  /** A global that holds only functions, and that no loose word is seen to assign to. It is locked to make sure. */
  isFixed({ key, owner, stored }: Variable): boolean {
    const holdsFunctions =
      stored.known.type === CALLEE || (stored.known.type === 0 && allBuiltins().has(key));
    return !owner && holdsFunctions && !this.writable.has(key) && !this.has('sets');
  }

  /** What a variable may have been given by any assignment, seen or not. */
  assignedTo(variable: Variable): Known {
    const stored = this.recall(variable.stored);
    const isOpen = this.isExposed(variable) && this.isLoose(variable.key);
    return isOpen && !this.isFixed(variable) ? union(stored, { type: this.anything }) : stored;
  }

  isLoose(key: string): boolean {
    return this.loose.has(key) || this.has('loads');
  }

  mayBeField(key: string): boolean {
    return (
      this.fields.has(key) || this.has('names') || (this.has('extends') && this.loose.has(key))
    );
  }

  /** The built-in names that contexts have too. */
  contested(): string[] {
    return [...this.fields.keys()].filter((key) => allBuiltins().has(key));
  }

  isContested(key: string): boolean {
    return this.fields.has(key);
  }

  addField(key: string): Fact {
    this.hasChanged ||= !this.fields.has(key);
    if (!this.fields.has(key)) this.fields.set(key, newFact());
    return this.fields.get(key)!;
  }

  /** JavaScript can assign to the words of a context, so only types that are checked on use are kept. */
  storeField(key: string, known: Known): void {
    if (known.type & CALLABLE) this.add('shares');
    const isKept = isWithin(known.type, CALLABLE | CONTEXT | BLOCK | BITSET);
    this.learn(this.addField(key), isKept ? known : union(known, { type: DATA }));
  }

  field(key: string): Known {
    const stored = this.recall(this.fields.get(key) ?? newFact());
    const isOpen =
      this.writable.has(key) || (this.has('sets') && (this.loose.has(key) || this.has('names')));
    return isOpen ? union(stored, { type: this.anything }) : stored;
  }

  materialize(node: Node, from: number): void {
    if (from >= (this.materialized.get(node) ?? Infinity)) return;
    this.materialized.set(node, from);
    this.hasChanged = true;
  }

  /** Materializes the block of each context that a scope is, or lies in. */
  materializeContexts(scope: Scope): void {
    for (let at = scope; at.kind !== 'script'; at = at.outer) {
      if (at.kind === 'context') this.materialize(at.node, 0);
    }
  }

  /** Makes loose the words of some items. With `to`, they are not all the rest of the block. */
  loosen(node: Node, scope: Scope, from = 0, to?: number): void {
    const done = this.looseFrom.get(node) ?? node.items.length;
    if (to === undefined) this.looseFrom.set(node, Math.min(from, done));
    node.forEachWord(
      (word, parent, index) => this.loosenWord(word, parent, index, scope),
      from,
      to ?? done,
    );
  }

  private loosenWord(
    { atom, type: { id: kind } }: Word,
    node: Node,
    index: number,
    scope: Scope,
  ): void {
    const { key } = atom;
    const container = node.block.type.id;
    this.include(this.loose, key);
    const iterates = (parent: Node | undefined, at: number): boolean => {
      const before = allBuiltins().get(keyOf(parent?.items[at - 1]) ?? '');
      return before?.kind === 'native' && before.traits.includes('iterates');
    };
    const isAssigned = kind === SET_WORD || (container === SET_PATH && index > 0);
    if (isAssigned || iterates(node, index) || iterates(node.parent, node.index)) {
      this.include(this.writable, key);
    }
    if (kind === SET_WORD) {
      this.addField(key);
      this.include(this.addedFields, key);
    }
    const isField = container >= PATH && index > 0 && kind !== GET_WORD;
    if (isField ? kindOf(node.items[0]) === GET_WORD : kind === GET_WORD) {
      this.include(this.fetched, key);
    }
    if (isField) return;
    const local = localIn(scope, key);
    const builtin = local ? undefined : allBuiltins().get(key);
    if (builtin) this.link(builtin);
    if (local || !this.builtinAt(key, node.orderOf(index))) this.expose(local ?? this.global(atom));
  }

  /** Draws the conclusions that wait for a whole pass. */
  endPass(): void {
    const locals = [...this.templates.values()].flatMap(({ plain }) => [
      ...plain.variables.values(),
    ]);
    for (const variable of [...this.globals.values(), ...locals]) {
      const holdsFunction = (variable.stored.known.type | variable.given.known.type) & CALLABLE;
      if (!holdsFunction || !this.isExposed(variable)) continue;
      this.add('shares');
      if (this.fetched.has(variable.key)) this.add('escapes');
    }
    for (const key of this.fetched) {
      if (allBuiltins().get(key)?.kind === 'native' || this.field(key).type & CALLABLE) {
        this.add('escapes');
      }
    }
    if ([...this.linked].some(({ kind }) => kind === 'native')) this.add('shares');
  }
}

/** The variable of the innermost function that has one of this name. */
function localIn(scope: Scope, key: string): Variable | undefined {
  for (let at = scope; at.kind !== 'script'; at = at.outer) {
    if (at.kind === 'function' && at.template.plain.variables.has(key)) {
      return at.template.plain.variables.get(key);
    }
  }
}
