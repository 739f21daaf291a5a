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
import type { Expression, Variable } from '../ir/nodes.ts';
import { boundBy, walk } from '../ir/traversal.ts';
import { refuse } from '../source/diagnostics.ts';
import { raiseLimitHint } from '../source/limits.ts';
import { assignCell, cellValue, defineCell } from './cells.ts';
import type { Expander } from './expander.ts';
import { instantiate } from './in-process.ts';
import { PRIMITIVES } from './primitives/index.ts';
import type { CellBinding } from './scope.ts';
import type { Syntax } from './syntax.ts';

const STEPS_PER_MACRO_STEP = 100;

/** Primitives and library procedures that reach outside the compilation. */
const OUTSIDE = /file|^(emergency-)?exit|environment|^command-line$|^eval$|^load$|^js-/;

/** The values that top-level variables have at compile time. The program makes its own anew. */
export class CompileTime {
  private readonly cells = new Map<Variable, VariableCell>();

  constructor(private readonly expander: Expander) {}

  /** Evaluates a transformer, after the top-level definitions that it needs. */
  evaluate(code: Expression, source: Syntax): Value {
    const needed: Variable[] = [];
    const body = this.withCells(code, needed, source);
    const definitions = new Map<Variable, Expression>();
    for (const variable of needed) {
      const value = this.withCells(
        this.expander.definitions.get(variable)!.value(),
        needed,
        source,
      );
      definitions.set(variable, defineCell(this.bindingOf(variable), value));
    }
    const inOrder = [...this.expander.definitions.keys()].flatMap(
      (variable) => definitions.get(variable) ?? [],
    );
    // Procedures first, since a value may need one that is defined below it.
    const isProcedure = (node: Expression): boolean => {
      const value = node.kind === 'operation' && node.operands[1];
      return (
        !!value &&
        value.kind === 'block' &&
        value.result.kind === 'reference' &&
        value.statements.every(({ kind }) => kind === 'functions')
      );
    };
    const statements = [
      ...inOrder.filter(isProcedure),
      ...inOrder.filter((node) => !isProcedure(node)),
    ];
    const { run } = instantiate(
      build.block(statements, body),
      { optimize: false, metered: true },
      'macro',
    );
    return this.call(run, [], source);
  }

  private bindingOf(variable: Variable): Pick<CellBinding, 'name' | 'cell'> {
    return { name: variable.name, cell: () => build.constant(this.cells.get(variable)) };
  }

  /** A copy of the code in which top-level variables are cells. New ones are added to `needed`. */
  private withCells(code: Expression, needed: Variable[], source: Syntax): Expression {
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
        needed.push(variable);
      }
      return this.bindingOf(variable);
    };
    const forbid = (name: string): void => {
      if (OUTSIDE.test(name))
        expander.refuse('unsupported', `${name} cannot be used at compile time`, source);
    };

    return new (class extends Copier {
      override expression(node: Expression): Expression {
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
    budget.steps = expander.limits.macroSteps * STEPS_PER_MACRO_STEP;
    try {
      return trampoline(applyToArray, [procedure, operands]) as Value;
    } catch (error) {
      const span = expander.spanOf(source);
      if (budget.steps >= 0)
        return refuse('macro-error', `the macro failed: ${(error as Error).message}`, span);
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
