/** Learns which of the features that cost something a program uses, and when its functions can first run. */
import * as paths from '../../../runtime/slang/system/paths.ts';
import { bare } from '../syntax/subexpressions.ts';
import type { Expression, StatementOf } from '../syntax/tree.ts';
import {
  reaches,
  type Binding,
  type Definition,
  type Global,
  type UserFunction,
} from './bindings.ts';
import { knownValue, type Knowledge } from './known-values.ts';
import type { Region } from './presence.ts';

/** After one of these, a file may not be what it was at compile time. */
const FILE_CHANGERS = new Set(
  'fopen open popen system system_intr chdir rename new_process'.split(' '),
);
/** These have the runtime call a function where the text shows no call. */
const HOOKS = /^(atexit|signal|__add_\w+)$/;
/** The fields of an exception that say nothing of where it came from. */
const PLACELESS = new Set(['error', 'descr', 'message', 'object']);
/** Stands for a file whose name is not known. */
const ANY_FILE = '';

export class Survey {
  asksForPlaces = false;
  definesOperators = false;
  hasHooks = false;
  /** The code that handles errors. */
  readonly catchers = new Set<Definition>();
  /** The functions that a reference is taken to. */
  readonly referred = new Set<UserFunction>();
  /** The functions that have a directive in them. */
  readonly withDirectives = new Set<Definition>();
  /** The globals that each piece of code assigns, or refers to. */
  readonly writes = new Map<Definition, Set<Global>>();
  /** For each function that is autoloaded, the top level of its file. */
  readonly autoloads = new Map<UserFunction, Definition>();
  private readonly definitions = new Map<
    UserFunction,
    { definition: Definition; region: Region }[]
  >();
  /** How often each variable is used for more than a field in `PLACELESS`. */
  private readonly uses = new Map<Binding | undefined, number>();
  private readonly exceptions: (Binding | undefined)[] = [];
  /** For each piece of code, the base names of the files that it may change. */
  private readonly changes = new Map<Definition, string[]>();
  private readonly changed = new Set<string>();
  private readonly reached = new Set<UserFunction | Definition>();

  constructor(private readonly knowledge: Knowledge) {}

  private count(binding: Binding | undefined, change: number): void {
    this.uses.set(binding, (this.uses.get(binding) ?? 0) + change);
  }

  inspect(node: Expression, within: Definition): void {
    if (node.kind === 'name') {
      if (node.binding?.kind !== 'intrinsic') return this.count(node.binding, 1);
      const { name } = node;
      if (FILE_CHANGERS.has(name)) {
        this.changes.set(within, [...(this.changes.get(within) ?? []), ANY_FILE]);
      }
      this.hasHooks ||= HOOKS.test(name);
      this.definesOperators ||= /^__add_(?:binary|unary|typecast)$/.test(name);
      this.asksForPlaces ||= name === '__get_exception_info';
    } else if (node.kind === 'field' && node.target.kind === 'name' && PLACELESS.has(node.name)) {
      this.count(node.target.binding, -1);
    } else if (node.kind === 'reference') {
      const target = bare(node.target);
      if (target.kind === 'name' && target.binding?.kind === 'function') {
        this.referred.add(target.binding);
      }
    } else if (node.kind === 'call' && node.callee.kind === 'name' && node.operands.length > 0) {
      const { name, binding } = node.callee;
      if (binding?.kind === 'intrinsic' && name === 'fopen') {
        this.narrowChange(node.operands, within);
      }
    }
  }

  /** The call says more than the mention of the function did. */
  private narrowChange(operands: Expression[], within: Definition): void {
    const [path, mode] = operands.map((operand) => knownValue(operand, this.knowledge));
    const changes = this.changes.get(within)!;
    const at = changes.lastIndexOf(ANY_FILE);
    if (typeof mode === 'string' && /^r[^+]*$/.test(mode)) changes.splice(at, 1);
    else if (typeof path === 'string') changes[at] = paths.baseName(path);
  }

  noteTry({ target }: StatementOf<'try'>): void {
    if (target?.kind !== 'name') this.asksForPlaces ||= target !== undefined;
    else {
      this.count(target.binding, -1);
      this.exceptions.push(target.binding);
    }
  }

  noteWrite(variable: Global, within: Definition): void {
    this.writes.set(within, (this.writes.get(within) ?? new Set<Global>()).add(variable));
  }

  noteDefinition(binding: UserFunction, definition: Definition, region: Region): void {
    this.definitions.set(binding, [
      ...(this.definitions.get(binding) ?? []),
      { definition, region },
    ]);
  }

  noteAutoload(binding: UserFunction, topLevel: Definition): void {
    this.autoloads.set(binding, topLevel);
  }

  /** Those that have a definition, in the order that they got their first. */
  functions(): UserFunction[] {
    return [...this.definitions.keys()];
  }

  definitionsOf(binding: UserFunction): Definition[] {
    return this.definitions.get(binding)?.map(({ definition }) => definition) ?? [];
  }

  isDefinedIn(binding: UserFunction, region: Region): boolean {
    return !!this.definitions.get(binding)?.some((each) => each.region.precedes(region));
  }

  /** Whether a call of it may run a directive. */
  callsDirectives(binding: UserFunction): boolean {
    const holds = (code: Definition): boolean =>
      this.withDirectives.has(code) ||
      [...code.callees].some((callee) => this.autoloads.has(callee));
    return (
      this.autoloads.has(binding) ||
      this.definitionsOf(binding).some((each) => reaches(each, holds))
    );
  }

  get catchesInGlobal(): boolean {
    return this.exceptions.some((binding) => binding?.kind === 'global');
  }

  conclude(): void {
    this.asksForPlaces ||= this.exceptions.some((binding) => this.uses.get(binding)! > 0);
  }

  /** From now on the code may run, and so may all that it mentions. Gives what is new of that. */
  reach(code: Definition | UserFunction): (UserFunction | Definition)[] {
    const found: (UserFunction | Definition)[] = [];
    const add = (each: UserFunction | Definition): void => {
      if (this.reached.has(each)) return;
      this.reached.add(each);
      found.push(each);
    };
    add(code);
    for (const each of found) {
      if ('kind' in each) this.definitionsOf(each).forEach(add);
      else {
        each.callees.forEach(add);
        for (const name of this.changes.get(each) ?? []) this.changed.add(name);
      }
    }
    return found;
  }

  isReached(code: UserFunction | Definition): boolean {
    return this.reached.has(code);
  }

  /** Whether code that may have run by now names this file as one to change. */
  hasNamed(path: string): boolean {
    return this.changed.has(paths.baseName(path));
  }

  get mayHaveChangedAnyFile(): boolean {
    return this.changed.has(ANY_FILE);
  }
}
