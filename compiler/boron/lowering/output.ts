/** The module that is being made: its functions, variables and constants. */
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { Span } from '../../source/file.ts';
import type { Program } from '../analysis/program.ts';
import { Instance, type Routine, type SourceFunction } from '../analysis/routines.ts';
import { nameOfRules } from '../analysis/value-blocks.ts';
import type { Variable } from '../analysis/variables.ts';
import type { SourceBlock } from '../syntax/blocks.ts';
import { OwnParts, sharesBody } from './own-parts.ts';
import { steady } from './values.ts';

/** Constants are made in this order. Blocks are bound as they are read, so those go by their place in the source. */
export const FIRST = -1;
export const LAST = Number.MAX_SAFE_INTEGER;

interface Constant {
  readonly variable: ir.Variable;
  readonly order: number;
  readonly make: () => ir.Expression;
}

function moduleVariable(name: string): ir.Variable {
  const variable = new ir.Variable(name);
  variable.global = true;
  return variable;
}

function nameOfRoutine(routine: Routine, all: ReadonlySet<Routine>): string {
  const { kind, block } = routine;
  if (routine instanceof Instance) {
    const { source, isRaw, isSealed } = routine;
    const isCopy = isRaw.length > 0 && all.has(source.plain);
    return source.name + (isSealed ? '-sealed' : '') + (isCopy ? '-of-doubles' : '');
  }
  if (kind === 'file') return `do-${block.source.file.name.replace(/^.*[\\/]|\.\w*$/g, '')}`;
  return `${kind === 'block' ? 'run' : 'match'}-${nameOfRules(block)?.atom.name ?? 'block'}`;
}

/** The blocks, and the functions that are called by name, that send signals or call a function that does. */
function returningSignals(
  { traits, running }: Program,
  routines: readonly Routine[],
): Set<Routine> {
  const found = new Set<Routine>();
  if (running) return found;
  const isCaught = (['catches', 'breaks', 'returns'] as const).some((trait) =>
    traits.hasOwn(trait),
  );
  if (!isCaught) return found;
  const callers = new Map<Routine, Routine[]>();
  for (const routine of routines) {
    for (const callee of routine.findings.called) {
      if (!callers.get(callee)?.push(routine)) callers.set(callee, [routine]);
    }
  }
  const mayReturn = (routine: Routine): boolean => routine.kind === 'block' || callers.has(routine);
  for (const routine of routines) {
    if (routine.findings.sendsSignals && mayReturn(routine)) found.add(routine);
  }
  for (const callee of found) {
    for (const caller of callers.get(callee) ?? []) if (mayReturn(caller)) found.add(caller);
  }
  return found;
}

export class Output {
  readonly module: ir.Module = build.moduleOf(build.constant(undefined), false);
  readonly script = moduleVariable('script');
  /** A program that binds no word at run time needs no record of its own. */
  usesScript = false;
  readonly javaScriptImports = new Map<string, Span>();
  /** The routines that are the code of blocks at run time, by the outermost block that each is in. */
  readonly attachments = new Map<SourceBlock, Routine[]>();
  /** The routines that are rules, by the word that each is assigned to. */
  readonly rules = new Map<string, Routine>();
  /** Some sealed instance must be told when a guard has failed. */
  readonly trustsData: boolean;
  /** They leave a signal pending and return, in place of throwing it; see `signals.ts`. */
  readonly returnsSignals: ReadonlySet<Routine>;
  /** Some of those are blocks. */
  readonly hasSignallingBlocks: boolean;
  readonly variables = new Map<Variable, ir.Variable>();
  private readonly functions = new Map<Routine, ir.Variable>();
  private readonly helpers = new Map<unknown, ir.Variable>();
  private readonly ownParts = new Map<SourceFunction, OwnParts>();
  private readonly constants = new Map<unknown, Constant>();

  constructor(
    readonly program: Program,
    routines: readonly Routine[],
  ) {
    this.trustsData = routines.some(({ findings }) => findings.sealed?.source.trustsData.isRaised);
    this.returnsSignals = returningSignals(program, routines);
    this.hasSignallingBlocks = [...this.returnsSignals].some(({ kind }) => kind === 'block');
    const all = new Set(routines);
    for (const routine of routines) {
      this.functions.set(routine, moduleVariable(nameOfRoutine(routine, all)));
      if (routine instanceof Instance && sharesBody(program, routine)) {
        this.ownParts.set(routine.source, new OwnParts(routine.block));
      }
      if (routine.body.kind === 'match') {
        this.rules.set(nameOfRules(routine.block)!.atom.key, routine);
      }
    }
  }

  scriptCode(): ir.Expression {
    this.usesScript = true;
    return build.reference(this.script);
  }

  has(routine: Routine): boolean {
    return this.functions.has(routine);
  }

  functionOf(routine: Routine): ir.Variable {
    const variable = this.functions.get(routine);
    if (!variable) throw new Error(`a ${routine.kind} has not been analysed`);
    return variable;
  }

  /** A function that stands for no routine. */
  helper(key: unknown, name: string, make: () => ir.Lambda): ir.Variable {
    let variable = this.helpers.get(key);
    if (!variable) {
      this.helpers.set(key, (variable = moduleVariable(name)));
      this.module.functions.push({ variable, lambda: make() });
    }
    return variable;
  }

  ownPartsOf(source: SourceFunction): OwnParts | undefined {
    return this.ownParts.get(source);
  }

  variableOf(variable: Variable): ir.Variable {
    let own = this.variables.get(variable);
    if (!own) this.variables.set(variable, (own = steady(variable.name)));
    return own;
  }

  /** `make` is called once all the code has been lowered. */
  constant(key: unknown, name: string, make: () => ir.Expression, order = FIRST): ir.Reference {
    let known = this.constants.get(key);
    if (!known) this.constants.set(key, (known = { variable: moduleVariable(name), order, make }));
    return build.reference(known.variable);
  }

  makeConstants(): ir.Let[] {
    const made: { order: number; binding: ir.Let }[] = [];
    for (const { variable, order, make } of this.constants.values()) {
      made.push({ order, binding: build.bind(variable, make()) });
    }
    return made.sort((a, b) => a.order - b.order).map(({ binding }) => binding);
  }
}
