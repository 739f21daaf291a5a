/** What one pass over the program makes. All but the last pass's is thrown away. */
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { Diagnostic } from '../../source/diagnostics.ts';
import type { Span } from '../../source/file.ts';
import type { Program } from '../program.ts';
import type { Node } from '../source.ts';
import type { Template, Variable } from '../templates.ts';

/** Constants are made in this order. Blocks are bound as they are read, so those go by their place in the source. */
export const FIRST = -1;
export const LAST = Number.MAX_SAFE_INTEGER;

interface Constant {
  readonly variable: ir.Variable;
  readonly order: number;
  readonly make: () => ir.Expression;
}

/** The code of a block that is a value. `run` is missing for the body of a function. */
export interface Attachment {
  readonly node: Node;
  readonly run: ir.Variable | undefined;
  /** Its code as rules for `parse`. */
  readonly match?: ir.Variable;
  readonly parts: Node[];
}

export class Pass {
  readonly module: ir.Module = build.moduleOf(build.constant(undefined), false);
  readonly script = moduleVariable('script');
  /** A program that binds no word at run time needs no record of its own. */
  usesScript = false;
  readonly warnings = new Map<string, Diagnostic>();
  readonly javaScriptImports = new Map<string, Span>();
  /** By the outermost block that they are in. */
  readonly attachments = new Map<Node, Attachment[]>();
  /** The functions that the top level assigns to words, outside any block. */
  readonly definitions = new Map<Variable, { template: Template; span: Span }>();
  /** The code of blocks of rules, by the word that each is assigned to. */
  readonly rules = new Map<string, ir.Variable>();
  /** Counts the top level's assignments. */
  clock = 0;
  /** When each global was first surely set. */
  readonly setAt = new Map<Variable, number>();
  readonly starts = new Map<Template, { time: number }>();
  /** The globals that need no warning, since something assigns to them or asks if they are set. */
  readonly expected = new Set<string | undefined>();
  private readonly waitingToRun: { time: number }[] = [];
  private readonly constants = new Map<unknown, Constant>();
  private readonly variables = new Map<unknown, ir.Variable>();
  private readonly work: (() => void)[] = [];

  constructor(readonly program: Program) {}

  scriptCode(): ir.Expression {
    this.usesScript = true;
    return build.reference(this.script);
  }

  /** `make` is called when the pass ends. */
  constant(key: unknown, name: string, make: () => ir.Expression, order = FIRST): ir.Expression {
    if (!this.constants.has(key)) {
      this.constants.set(key, { variable: moduleVariable(name), order, make });
    }
    return build.reference(this.constants.get(key)!.variable);
  }

  /** The one JavaScript variable for something. `start` is called when it is first asked for. */
  variable(key: unknown, name: string, start?: (variable: ir.Variable) => void): ir.Variable {
    if (!this.variables.has(key)) {
      this.variables.set(key, new ir.Variable(name));
      start?.(this.variables.get(key)!);
    }
    return this.variables.get(key)!;
  }

  /** A function of the module, which `lower` makes once the top level has been lowered. */
  function(key: unknown, name: string, lower: () => ir.Lambda): ir.Variable {
    return this.variable(key, name, (variable) => {
      variable.global = true;
      this.later(() => this.module.functions.push({ variable, lambda: lower() }));
    });
  }

  later(task: () => void): void {
    this.work.push(task);
  }

  /** For code that the top level has just made: when it may first run. */
  startTime(mayBeRepeated: boolean): { time: number } {
    const start = { time: mayBeRepeated ? this.clock : Infinity };
    if (!mayBeRepeated) this.waitingToRun.push(start);
    return start;
  }

  noteRun(): void {
    for (const start of this.waitingToRun.splice(0)) start.time = this.clock;
  }

  runTasks(): void {
    while (this.work.length > 0) for (const task of this.work.splice(0)) task();
  }

  makeConstants(): void {
    const made: [Constant, ir.Expression][] = [];
    for (const constant of this.constants.values()) made.push([constant, constant.make()]);
    made.sort(([a], [b]) => a.order - b.order);
    this.module.constants = made.map(([{ variable }, value]) => build.bind(variable, value));
  }
}

function moduleVariable(name: string): ir.Variable {
  const variable = new ir.Variable(name);
  variable.global = true;
  return variable;
}
