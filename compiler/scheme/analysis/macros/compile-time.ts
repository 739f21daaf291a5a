/**
 * The instance of the program's top levels that transformers see. Every phase above 0 shares it, as R6RS allows, and
 * the program makes its own anew when it runs. It is filled on demand: a transformer's code is searched for the
 * definitions that it needs, and `library-effects.ts` adds the commands of their libraries.
 */
import { makeCell, type VariableCell } from '../../../../runtime/scheme/control/evaluation.ts';
import type { Value } from '../../../../runtime/scheme/values.ts';
import * as build from '../../../ir/builders.ts';
import { Copier } from '../../../ir/copying.ts';
import { Variable, type Expression } from '../../../ir/nodes.ts';
import { boundBy, walk } from '../../../ir/traversal.ts';
import { CompileError } from '../../../source/diagnostics.ts';
import { ARRAY } from '../../primitives/calls.ts';
import {
  assignCell,
  cellValue,
  defineCell,
  makesCell,
  unboundNameIn,
} from '../../primitives/cells.ts';
import type { Syntax } from '../../syntax/objects.ts';
import type { CellBinding } from '../bindings.ts';
import type { Expander } from '../expander.ts';
import type { Item } from '../letrec.ts';
import { faultIn } from '../placeholders.ts';
import { LibraryEffects } from './library-effects.ts';
import { callInSandbox } from './sandbox.ts';
import type { Transformer } from './transformer.ts';

/** For a `defineCell` whose value is a plain `lambda`. */
function definesProcedure({ variable }: Item, node: Expression): boolean {
  const value = !!variable && node.kind === 'operation' && node.operands[1];
  return (
    !!value &&
    value.kind === 'block' &&
    value.result.kind === 'reference' &&
    value.statements.every(({ kind }) => kind === 'functions')
  );
}

/** An item, as code for this instance. */
interface Prepared {
  /** The definitions that the code refers to. */
  uses: Set<Item>;
  /** The names in it that have no definition yet. */
  missing: Set<string>;
  /** If the program keeps the variable in a cell, the code that makes that cell. */
  holder?: Expression | undefined;
  code?: Expression | undefined;
}

/** What one transformer is waiting for. */
interface Demand {
  source: Syntax;
  prepared: Map<Item, Prepared>;
}

export class CompileTime {
  private readonly cells = new Map<Variable, VariableCell>();
  /** The items that have been evaluated, and what each refers to. */
  private readonly ready = new Map<Item, Set<Item>>();
  /** The commands that could not be run, and are not tried again. */
  private readonly passedOver = new Set<Item>();
  /** For a variable that holds a cell of the program, the definition that first fills that cell. */
  private readonly fillings = new Map<Variable, Item>();
  /** For a name that is not defined yet, the items to evaluate again once it is. */
  private readonly waiting = new Map<string, Item[]>();
  private readonly transformers = new Map<Transformer, Item>();
  /** The transformers that are ready, along with all that they use. */
  private readonly settled = new Set<Transformer>();
  private readonly effects = new LibraryEffects();

  constructor(private readonly expander: Expander) {}

  noteDefinition(name: string): void {
    const items = this.waiting.get(name);
    if (!items) return;
    for (const item of items) this.ready.delete(item);
    this.settled.clear();
    this.waiting.delete(name);
  }

  noteFilling(binding: CellBinding, item: Item): void {
    const holder = binding.cell();
    if (holder.kind === 'reference' && !this.fillings.has(holder.variable)) {
      this.fillings.set(holder.variable, item);
    }
  }

  /** From now on a transformer that needs the library's state gets its commands too. */
  addLibrary(name: string, items: Item[]): void {
    this.effects.add(name, items);
    this.settled.clear();
  }

  /** The procedure of a transformer, after the top-level code that it needs. */
  procedureOf(transformer: Transformer): Value {
    const { cell, source } = transformer;
    let item = this.transformers.get(transformer);
    if (!item) {
      if (cell.value !== undefined) return cell.value;
      const variable = new Variable('transformer');
      this.cells.set(variable, cell);
      item = { variable, value: () => transformer.expand(this.expander) };
      this.transformers.set(transformer, item);
    }
    if (!this.settled.has(transformer)) this.instantiate(item, { source, prepared: new Map() });
    this.settled.add(transformer);
    return cell.value!;
  }

  call(procedure: Value, operands: Value[], source: Syntax): Value {
    const { world, faults } = this.expander;
    return callInSandbox(procedure, operands, world.settings.limits, faults.spanOf(source));
  }

  private instantiate(transformer: Item, demand: Demand): void {
    const { definitions } = this.expander;
    const required = this.needsOf(transformer, new Set(), demand);
    const wanted = new Set(required);
    for (let size = 0; size < wanted.size;) {
      size = wanted.size;
      for (const command of this.effects.affecting([...wanted])) {
        if (wanted.has(command) || this.passedOver.has(command)) continue;
        const needs = this.expander.faults.tentatively(() => this.needsOf(command, wanted, demand));
        if (needs instanceof CompileError) this.passOver(command, needs, demand);
        else for (const item of needs) wanted.add(item);
      }
    }
    // Expanding a definition may have run another macro, which evaluated some of these.
    const due = [...wanted].filter((item) => demand.prepared.has(item) && !this.ready.has(item));
    due.sort((a, b) => definitions.positionOf(a) - definitions.positionOf(b));
    if (due.length > 0) this.run(due, required, demand);
  }

  /** The item, and whatever it leads to that is not among those `known`. */
  private needsOf(root: Item, known: Set<Item>, demand: Demand): Set<Item> {
    const items = new Set([root]);
    for (const item of items) {
      const uses =
        this.ready.get(item) ?? (demand.prepared.get(item) ?? this.prepare(item, demand)).uses;
      for (const used of uses) if (!known.has(used)) items.add(used);
    }
    return items;
  }

  private run(due: Item[], required: Set<Item>, demand: Demand): void {
    const { prepared, source } = demand;
    const codeOf = (item: Item): Expression | undefined => prepared.get(item)!.code;
    const unmade = due.filter(({ variable }) => variable && !this.cells.get(variable)!.value);
    const withCode = due.filter(codeOf);
    // Procedures come before values, since a value may need one that is defined below it.
    const values = new Set(withCode.filter((item) => !definesProcedure(item, codeOf(item)!)));
    const first = [
      ...unmade.flatMap((item) => prepared.get(item)!.holder ?? []),
      ...withCode.flatMap((item) => (values.has(item) ? [] : codeOf(item)!)),
    ];
    const thunks = [...values].map((item) =>
      build.closure(build.lambda('item', [], codeOf(item)!)),
    );
    const code = build.block(first, build.operation(ARRAY, thunks));
    const steps = this.call(
      this.expander.world.settings.compileForMacro(code),
      [],
      source,
    ) as Value[];

    let hasFailed = false;
    [...values].forEach((item, at) => {
      if (required.has(item)) return void this.call(steps[at], [], source);
      if (hasFailed) return void this.passedOver.add(item);
      try {
        this.call(steps[at], [], source);
      } catch (error) {
        if (!(error instanceof CompileError)) throw error;
        this.passOver(item, error, demand);
        hasFailed = true;
      }
    });
    for (const item of due) {
      if (!this.passedOver.has(item) || required.has(item)) {
        this.ready.set(item, prepared.get(item)!.uses);
      }
    }
  }

  /** The transformer may well not need the command, so this is no error. */
  private passOver(command: Item, reason: CompileError, { source }: Demand): void {
    const { faults } = this.expander;
    const library = this.effects.libraryOf(command) ?? 'a library';
    this.passedOver.add(command);
    faults.warn(
      'unsupported',
      `a command of ${library} that may change what this transformer uses is not run for it`,
      faults.spanOf(source),
      reason.message.replace(/^the macro/, 'it'),
    );
  }

  private prepare(item: Item, { source, prepared }: Demand): Prepared {
    const { variable } = item;
    const own: Prepared = { uses: new Set(), missing: new Set() };
    const value = this.withCells(item.value(), own, source);
    own.code = variable ? defineCell(this.bindingOf(variable), value) : value;
    if (variable && makesCell(value)) {
      own.holder = own.code;
      const filling = this.fillings.get(variable);
      own.code = filling && this.withCells(filling.value(), own, source);
      if (!filling) own.missing.add(variable.name);
    }
    // Only a procedure can be made again without losing state.
    if (own.code && !definesProcedure(item, own.code)) own.missing.clear();
    for (const name of own.missing) {
      this.waiting.set(name, [...(this.waiting.get(name) ?? []), item]);
    }
    prepared.set(item, own);
    return own;
  }

  private bindingOf(variable: Variable): Pick<CellBinding, 'name' | 'cell'> {
    if (!this.cells.has(variable)) this.cells.set(variable, makeCell());
    return { name: variable.name, cell: () => build.constant(this.cells.get(variable)) };
  }

  /** A copy of the code in which top-level variables are cells. It adds to `needs`. */
  private withCells(code: Expression, needs: Prepared, source: Syntax): Expression {
    const { faults, definitions, builtins } = this.expander;
    const own = new Set<Variable>();
    walk(code, (node) => boundBy(node).forEach((variable) => own.add(variable)));
    const bindingOf = (variable: Variable): ReturnType<CompileTime['bindingOf']> => {
      const message = `a macro's transformer runs at compile time, when ${variable.name} has no value`;
      needs.uses.add(definitions.itemOf(variable) ?? faults.refuse('macro-error', message, source));
      return this.bindingOf(variable);
    };

    return new (class extends Copier {
      override expression(node: Expression): Expression {
        const fault = faultIn(node);
        if (fault) throw fault;
        const unknown = unboundNameIn(node);
        if (unknown !== undefined) needs.missing.add(unknown);
        const used = builtins.usedBy(node);
        if (used?.reaches?.length) {
          faults.refuse('unsupported', `${used.name} cannot be used at compile time`, source);
        }
        if (node.kind !== 'reference' && node.kind !== 'assign') return super.expression(node);
        if (used || own.has(node.variable)) return super.expression(node);
        if (node.kind === 'reference') return cellValue(bindingOf(node.variable), node.origin);
        return assignCell(bindingOf(node.variable), this.expression(node.value));
      }
    })().expression(code);
  }
}
