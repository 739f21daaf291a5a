/**
 * The first tier, for code that can run only once: it has no function and no loop, as in `(eval '(* 2 (f 3)))`. To walk
 * it takes a small part of the time that generating JavaScript would. Calls follow the unwinding protocol, so the code is
 * first flattened into steps, and a frame is a step's number and the registers.
 */
import { save } from '../../runtime/core/frames.ts';
import type { Entry } from '../../runtime/core/trampoline.ts';
import type { Expression, Operation, Statement, Variable } from './nodes.ts';
import { contains } from './traversal.ts';

/** What a language says of its own parts of the code. */
export interface Meanings {
  canPerform(operation: Operation): boolean;
  /** A function that performs the operation on its operands, and never unwinds. */
  performerOf(operation: Operation): Entry;
  valueOfImport(name: string): unknown;
  /** Calls a value, which may be of any kind. */
  apply(fuel: number, callee: unknown, operands: unknown[]): unknown;
}

/** Operands and results are the numbers of registers. */
type Step =
  | { kind: 'operation'; result: number; operands: number[]; perform: Entry }
  | { kind: 'call'; result: number; operands: number[]; callee: number; isTail: boolean }
  | { kind: 'move'; result: number; source: number }
  /** Without a `test` it always jumps, and with one it jumps if that is false. */
  | { kind: 'jump'; test: number | undefined; target: number };

/** What the frames of the interpreter take of the stack. */
const SLOTS = 64;

function needsCompiling(node: Statement, meanings: Meanings): boolean {
  switch (node.kind) {
    case 'constant':
    case 'call':
    case 'if':
    case 'block':
      return false;
    case 'reference':
    case 'let': {
      const { global, imported, assigned } = node.variable;
      return assigned || (global && (!imported || imported.from !== undefined));
    }
    case 'operation':
      return !meanings.canPerform(node);
    default:
      return true;
  }
}

class Routine {
  private readonly steps: Step[] = [];
  private readonly registers: unknown[] = [];
  private readonly variables = new Map<Variable, number>();
  private readonly result: number;

  constructor(
    code: Expression,
    private readonly meanings: Meanings,
  ) {
    this.result = this.flatten(code, true);
  }

  private register(value?: unknown): number {
    return this.registers.push(value) - 1;
  }

  private flattenAll(nodes: Expression[]): number[] {
    return nodes.map((node) => this.flatten(node, false));
  }

  /** Adds the steps that compute a node, and gives the register that will have its value. */
  private flatten(node: Expression, isTail: boolean): number {
    const { steps, meanings } = this;
    if (node.kind === 'constant') return this.register(node.value);
    if (node.kind === 'reference') {
      const { imported } = node.variable;
      if (imported) return this.register(meanings.valueOfImport(imported.name));
      return this.variables.get(node.variable)!;
    }
    if (node.kind === 'block') {
      for (const statement of node.statements) {
        if (statement.kind !== 'let') this.flatten(statement as Expression, false);
        else this.variables.set(statement.variable, this.flatten(statement.value, false));
      }
      return this.flatten(node.result, isTail);
    }
    const result = this.register();
    if (node.kind === 'operation') {
      const operands = this.flattenAll(node.operands);
      steps.push({ kind: 'operation', result, operands, perform: meanings.performerOf(node) });
    } else if (node.kind === 'call') {
      const callee = this.flatten(node.callee, false);
      steps.push({
        kind: 'call',
        result,
        operands: this.flattenAll(node.operands),
        callee,
        isTail,
      });
    } else if (node.kind === 'if') {
      const toAlternative: Step = { kind: 'jump', test: this.flatten(node.test, false), target: 0 };
      const toEnd: Step = { kind: 'jump', test: undefined, target: 0 };
      steps.push(toAlternative);
      const source = this.flatten(node.consequent, isTail);
      toAlternative.target = steps.push({ kind: 'move', result, source }, toEnd);
      const other = this.flatten(node.alternative, isTail);
      toEnd.target = steps.push({ kind: 'move', result, source: other });
    }
    return result;
  }

  run(fuel: number, at = 0, registers = this.registers): unknown {
    const { steps } = this;
    const read = (register: number): unknown => registers[register];
    while (at < steps.length) {
      const step = steps[at++];
      if (step.kind === 'operation') {
        registers[step.result] = step.perform(0, ...step.operands.map(read));
      } else if (step.kind === 'call') {
        const value = this.meanings.apply(fuel - SLOTS, read(step.callee), step.operands.map(read));
        if (step.isTail) return value;
        if (value === null) return save(resumeRoutine, this, at, registers);
        registers[step.result] = value;
      } else if (step.kind === 'move') {
        registers[step.result] = read(step.source);
      } else if (step.test === undefined || read(step.test) === false) {
        at = step.target;
      }
    }
    return read(this.result);
  }

  /** A continuation may come back here again, and must find the registers as they were. */
  resume(fuel: number, value: unknown, at: number, saved: unknown[]): unknown {
    const registers = saved.slice();
    registers[(this.steps[at - 1] as Step & { kind: 'call' }).result] = value;
    return this.run(fuel, at, registers);
  }
}

function resumeRoutine(
  fuel: number,
  value: unknown,
  routine: Routine,
  at: number,
  saved: unknown[],
): unknown {
  return routine.resume(fuel, value, at, saved);
}

/** Gives a procedure that evaluates the code, and may be called once. Undefined if the code must be compiled. */
export function interpreted(code: Expression, meanings: Meanings): Entry | undefined {
  if (contains(code, (node) => needsCompiling(node, meanings))) return undefined;
  const routine = new Routine(code, meanings);
  return (fuel) => routine.run(fuel);
}
