/** Running Scheme while compiling. That code is metered, and has no files, input or process. */
import { budget } from '../../runtime/core/budget.ts';
import { state } from '../../runtime/core/state.ts';
import { trampoline } from '../../runtime/core/trampoline.ts';
import { makeCell, type VariableCell } from '../../runtime/scheme/evaluation.ts';
import { applyToArray } from '../../runtime/scheme/procedures.ts';
import { TextReader, TextWriter } from '../../runtime/core/text-streams.ts';
import { Port } from '../../runtime/scheme/ports.ts';
import type { Value } from '../../runtime/scheme/values.ts';
import * as build from '../ir/builders.ts';
import { Copier } from '../ir/copying.ts';
import { Variable, type Expression } from '../ir/nodes.ts';
import { boundBy, walk } from '../ir/traversal.ts';
import { refuse } from '../source/diagnostics.ts';
import { raiseLimitHint } from '../source/limits.ts';
import { assignCell, cellValue, defineCell, makesCell } from './cells.ts';
import type { Expander } from './expander.ts';
import { instantiate } from './in-process.ts';
import type { Item } from './letrec.ts';
import { PRIMITIVES } from './primitives/index.ts';
import { devicePrimitives } from './primitives/lamblisp-devices.ts';
import type { CellBinding } from './scope.ts';
import type { Syntax } from './syntax.ts';
import { unknownNameIn } from './unknown-names.ts';

const STEPS_PER_MACRO_STEP = 100;

/** Primitives and library procedures that reach outside the compilation. */
const OUTSIDE = /file|^(emergency-)?exit|environment|^command-line$|^eval$|^load$|^js-/;

/** The expression that gives a macro its procedure. */
export interface Transformer {
  source: Syntax;
  /** It outlives an expander, of which `eval` has one for each form. */
  cell: VariableCell;
  expand(expander: Expander): Expression;
}

/** For a `defineCell` whose value is a plain `lambda`. */
function definesProcedure(node: Expression): boolean {
  const value = node.kind === 'operation' && node.operands[1];
  return (
    !!value &&
    value.kind === 'block' &&
    value.result.kind === 'reference' &&
    value.statements.every(({ kind }) => kind === 'functions')
  );
}

/** What a piece of compile-time code refers to. */
interface Needs {
  variables: Set<Variable>;
  /** The names that have no definition yet. */
  missing: Set<string>;
}

/** The code that gives a variable its value. */
interface Prepared {
  /** If the program keeps the variable in a cell, the code that makes that cell. */
  holder: Expression | undefined;
  definition: Expression | undefined;
}

/** The values that top-level variables have at compile time. The program makes its own anew. */
export class CompileTime {
  private readonly cells = new Map<Variable, VariableCell>();
  /** The variables whose definitions have been evaluated. */
  private readonly ready = new Set<Variable>();
  /** For a variable that holds a cell of the program, the definition that first fills that cell. */
  private readonly fillings = new Map<Variable, Item>();
  /** For a name that is not defined yet, the variables to evaluate again once it is. */
  private readonly waiting = new Map<string, Variable[]>();
  private readonly uses = new Map<Variable, Set<Variable>>();
  /** The transformers that are ready, along with all that they use. */
  private readonly settled = new Set<Variable>();
  private readonly transformers = new Map<Transformer, Variable>();

  constructor(private readonly expander: Expander) {}

  noteDefinition(name: string): void {
    for (const variable of this.waiting.get(name) ?? []) {
      this.ready.delete(variable);
      this.settled.clear();
    }
    this.waiting.delete(name);
  }

  noteFilling(binding: CellBinding, item: Item): void {
    const holder = binding.cell();
    if (holder.kind === 'reference' && !this.fillings.has(holder.variable)) {
      this.fillings.set(holder.variable, item);
    }
  }

  /** The procedure of a transformer, after the top-level definitions that it needs. */
  procedureOf(transformer: Transformer): Value {
    const { expander, transformers } = this;
    let variable = transformers.get(transformer);
    if (!variable) {
      if (transformer.cell.value !== undefined) return transformer.cell.value;
      transformers.set(transformer, (variable = new Variable('transformer')));
      this.cells.set(variable, transformer.cell);
      expander.definitions.set(variable, {
        value: () => expander.withoutWarnings(() => transformer.expand(expander)),
      });
    }
    if (!this.settled.has(variable)) this.evaluate(variable, transformer.source);
    this.settled.add(variable);
    return transformer.cell.value!;
  }

  private evaluate(transformer: Variable, source: Syntax): void {
    const { expander, ready } = this;
    const prepared = new Map<Variable, Prepared>();
    const variables = new Set([transformer]);
    for (const variable of variables) {
      if (!ready.has(variable)) prepared.set(variable, this.prepare(variable, source));
      for (const used of this.uses.get(variable)!) variables.add(used);
    }
    // Expanding a definition may have run another macro, which evaluated some of these.
    const due = [...expander.definitions.keys()].filter(
      (variable) => prepared.has(variable) && variable !== transformer && !ready.has(variable),
    );
    if (!ready.has(transformer)) due.push(transformer);
    if (due.length === 0) return;
    const unmade = due.filter((variable) => this.cells.get(variable)!.value === undefined);
    const inOrder = due.flatMap((variable) => prepared.get(variable)?.definition ?? []);
    // Procedures come before values, since a value may need one that is defined below it.
    const statements = [
      ...unmade.flatMap((variable) => prepared.get(variable)?.holder ?? []),
      ...inOrder.filter(definesProcedure),
      ...inOrder.filter((node) => !definesProcedure(node)),
    ];
    const { run } = instantiate(
      build.block(statements, build.constant(true)),
      { optimize: false, metered: true },
      'macro',
    );
    this.call(run, [], source);
    for (const variable of due) ready.add(variable);
  }

  private prepare(variable: Variable, source: Syntax): Prepared {
    const { expander } = this;
    const needs: Needs = { variables: new Set(), missing: new Set() };
    this.uses.set(variable, needs.variables);
    const value = this.withCells(expander.definitions.get(variable)!.value(), needs, source);
    let definition: Expression | undefined = defineCell(this.bindingOf(variable), value);
    let holder: Expression | undefined;
    if (makesCell(value)) {
      holder = definition;
      const filling = this.fillings.get(variable);
      definition = filling && this.withCells(filling.value(), needs, source);
      if (!filling) needs.missing.add(variable.name);
    }
    // Only a procedure can be made again without losing state.
    if (definition && !definesProcedure(definition)) needs.missing.clear();
    for (const name of needs.missing) {
      this.waiting.set(name, [...(this.waiting.get(name) ?? []), variable]);
    }
    return { holder, definition };
  }

  private bindingOf(variable: Variable): Pick<CellBinding, 'name' | 'cell'> {
    return { name: variable.name, cell: () => build.constant(this.cells.get(variable)) };
  }

  /** A copy of the code in which top-level variables are cells. It adds to `needs`. */
  private withCells(code: Expression, needs: Needs, source: Syntax): Expression {
    const { expander, cells } = this;
    const own = new Set<Variable>();
    walk(code, (node) => boundBy(node).forEach((variable) => own.add(variable)));
    const bindingOf = (variable: Variable): ReturnType<CompileTime['bindingOf']> => {
      if (!cells.has(variable)) {
        if (!expander.definitions.has(variable)) {
          expander.refuse(
            'macro-error',
            `a macro's transformer runs at compile time, when ${variable.name} has no value`,
            source,
          );
        }
        cells.set(variable, makeCell());
      }
      needs.variables.add(variable);
      return this.bindingOf(variable);
    };
    const forbid = (name: string): void => {
      if (OUTSIDE.test(name) || Object.hasOwn(devicePrimitives, name)) {
        expander.refuse('unsupported', `${name} cannot be used at compile time`, source);
      }
    };

    return new (class extends Copier {
      override expression(node: Expression): Expression {
        const unknown = unknownNameIn(node);
        if (unknown !== undefined) needs.missing.add(unknown);
        if (
          node.kind === 'operation' &&
          !node.primitive.tests &&
          PRIMITIVES.get(node.primitive.name) === node.primitive
        ) {
          forbid(node.primitive.name);
        }
        if (node.kind === 'operation' && node.primitive.verbatim) forbid('js-inline');
        if (node.kind !== 'reference' && node.kind !== 'assign') return super.expression(node);
        const { variable } = node;
        const isBuiltin = variable.imported && variable.imported.from === undefined;
        if (isBuiltin) forbid(variable.name);
        if (own.has(variable) || isBuiltin) return super.expression(node);
        if (node.kind === 'reference') return cellValue(bindingOf(variable), node.origin);
        return assignCell(bindingOf(variable), this.expression(node.value));
      }
    })().expression(code);
  }

  /** What it prints is dropped, and it sees nothing of a program that is running `eval`. */
  call(procedure: Value, operands: Value[], source: Syntax): Value {
    const { expander } = this;
    const outer = { ...state };
    const outerBudget = { ...budget };
    const nowhere = new Port(null, new TextWriter(() => undefined, 0));
    const noInput = new Port(new TextReader(''), null);
    Object.assign(state, {
      handler: undefined,
      wind: undefined,
      inputPort: noInput,
      outputPort: nowhere,
      errorPort: nowhere,
    });
    budget.refill = undefined;
    budget.steps = expander.limits.macroSteps * STEPS_PER_MACRO_STEP;
    try {
      return trampoline(applyToArray, [procedure, operands]) as Value;
    } catch (error) {
      const span = expander.spanOf(source);
      if (budget.steps >= 0) {
        return refuse('macro-error', `the macro failed: ${(error as Error).message}`, span);
      }
      const hint = `it may never end; if it does, ${raiseLimitHint('macroSteps')}`;
      return refuse(
        'limit-exceeded',
        'the macro takes more steps than the limit allows',
        span,
        hint,
      );
    } finally {
      const { handler, wind, inputPort, outputPort, errorPort } = outer;
      Object.assign(state, { handler, wind, inputPort, outputPort, errorPort });
      Object.assign(budget, outerBudget);
    }
  }
}
