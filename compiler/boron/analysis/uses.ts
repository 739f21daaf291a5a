/**
 * Which values are used. A function that is only ever called by name needs no value, and one that is a
 * value may be called with anything. Whether a statement is the last of its block shows only once it has
 * been parsed, so this is a walk of its own, from the root down. Lowering asks for no value that this
 * walk takes to be unused.
 */
import type { Inference } from './facts.ts';
import { link } from './loosening.ts';
import type { Program } from './program.ts';
import type { Instance, Routine, SourceFunction } from './routines.ts';
import type * as tree from './tree.ts';
import type { Expression, LoopTarget } from './tree.ts';
import { CALLEE, ofType } from './types.ts';

function mark<Name extends string>(
  inference: Inference,
  holder: Record<Name, boolean>,
  name: Name,
): void {
  if (!holder[name]) inference.hasChanged = holder[name] = true;
}

/** For a function that may be called with anything, by code that the compiler has not seen. */
export function useAsValue(
  { inference, traits }: Program,
  source: SourceFunction,
  given = traits.anything,
): Instance {
  const { plain } = source;
  mark(inference, source, 'isCalledBlindly');
  mark(inference, plain, 'isResultUsed');
  for (const fact of plain.arguments) fact.learn(ofType(given));
  traits.lose(plain.result.seen);
  return plain;
}

/** Whether a loop's value is kept in a variable as it turns. */
export const keepsValue = (loop: tree.ExpressionOf<'loop'>, isUsed: boolean): boolean =>
  isUsed && !loop.hasOwnValue;

/** A loop that does not turn leaves the value of the statement before it, and so does a `break`. */
export function takesPrevious(
  value: Expression,
  isUsed: boolean,
  isKept: (target: LoopTarget) => boolean,
): boolean {
  if (value.kind === 'break') return isKept(value.target);
  return value.kind === 'loop' && keepsValue(value, isUsed) && value.control.kind !== 'while';
}

/** Whether an assignment has no need of its value. */
export function isSilent({ assignment: { place }, value }: tree.ExpressionOf<'store'>): boolean {
  return place.kind === 'variable' && value.type === CALLEE && !place.variable.isRead;
}

export class UseFinder {
  private readonly keptLoops = new Set<LoopTarget>();
  private readonly isKept = (target: LoopTarget): boolean => this.keptLoops.has(target);
  private isResultUsed = false;

  /** `reach` is told of each function that is a value. */
  constructor(
    private readonly program: Program,
    private readonly reach: (routine: Routine) => void,
  ) {}

  routine({ body, isResultUsed, findings }: Routine): void {
    this.isResultUsed = isResultUsed;
    if (findings.sealed && isResultUsed) {
      mark(this.program.inference, findings.sealed, 'isResultUsed');
    }
    this.visit(body, isResultUsed);
  }

  private all(values: readonly Expression[]): void {
    for (let at = 0; at < values.length; at++) this.visit(values[at], true);
  }

  private each(statements: readonly tree.Statement[]): void {
    for (let at = 0; at < statements.length; at++) this.visit(statements[at].value, true);
  }

  private sequence(statements: readonly tree.Statement[], isUsed: boolean): void {
    const last = statements.length - 1;
    for (let at = 0; at < last; at++) {
      const { value } = statements[at];
      const isTaken = takesPrevious(
        statements[at + 1].value,
        isUsed && at + 1 === last,
        this.isKept,
      );
      if (isTaken) this.program.traits.lose(value);
      this.visit(value, isTaken);
    }
    this.visit(statements[last].value, isUsed);
  }

  private place(place: tree.Place, isRead: boolean, isChecked: boolean): void {
    const { program } = this;
    if (place.kind === 'builtin' && place.builtin.kind === 'native') link(program, place.builtin);
    if (place.kind !== 'variable') return;
    if (isRead) mark(program.inference, place.variable, 'isRead');
    if (isChecked) mark(program.inference, place.variable, 'isChecked');
  }

  private step(step: tree.Step): void {
    switch (step.kind) {
      case 'bind':
      case 'distribute':
        return this.visit(step.value, true);
      case 'check-set':
        return this.place(step.place, false, true);
      case 'guard': {
        const { assumption } = step;
        if (assumption.kind === 'function') this.reach(useAsValue(this.program, assumption.source));
        return assumption.kind === 'unchanged' ? undefined : this.visit(assumption.value, true);
      }
      default:
        return this.visit(step, false);
    }
  }

  private loop(loop: tree.ExpressionOf<'loop'>, isUsed: boolean): void {
    const { control, body } = loop;
    const isKept = keepsValue(loop, isUsed);
    const givesValue = isKept && control.kind !== 'while';
    if (isKept) this.keptLoops.add(loop.target);
    if (givesValue) this.program.traits.lose(body);
    if ('test' in control) this.visit(control.test, true);
    else if ('limit' in control) this.visit(control.limit, true);
    else if ('series' in control) this.visit(control.series, true);
    else if ('reads' in control) this.all(control.reads);
    this.visit(body, givesValue || control.kind === 'map' || control.kind === 'remove-each');
  }

  private rules(list: readonly tree.Rule[]): void {
    for (const rule of list) {
      if ('rules' in rule) rule.rules.alternatives.forEach((each) => this.rules(each));
      else if (rule.kind === 'capture') this.rules(rule.between);
      else if ('value' in rule) this.visit(rule.value, rule.kind !== 'action');
    }
  }

  private visit(node: Expression, isWanted: boolean): void {
    const isUsed = isWanted || node.isHeld === true;
    switch (node.kind) {
      case 'load':
        return this.place(node.place, isUsed, node.missing !== undefined);
      case 'operation':
      case 'native':
        return this.all(node.operands);
      case 'sequence':
        return this.sequence(node.statements, isUsed);
      case 'store':
        return this.visit(node.value, isUsed || !isSilent(node));
      case 'call':
        if (isUsed) mark(this.program.inference, node.instance, 'isResultUsed');
        return this.all(node.operands);
      case 'after':
        for (const step of node.steps) this.step(step);
        return this.visit(node.value, isUsed);
      case 'traced':
      case 'lines':
        return this.visit(node.value, isUsed);
      case 'if':
        this.visit(node.test, true);
        this.visit(node.consequent, isUsed);
        return this.visit(node.alternative, isUsed);
      case 'loop':
        return this.loop(node, isUsed);
      case 'function':
        return isUsed ? this.reach(useAsValue(this.program, node.source)) : undefined;
      case 'do-file':
        return isUsed ? mark(this.program.inference, node.routine, 'isResultUsed') : undefined;
      case 'return':
        return this.visit(node.value, this.isResultUsed);
      case 'increment':
        return this.visit(node.old, true);
      case 'is-set':
      case 'make':
      case 'text':
        return this.visit(node.value, true);
      case 'field':
        return this.visit(node.container, true);
      case 'store-field':
        return this.all([node.container, node.value]);
      case 'invoke':
        return this.all([node.callee, ...node.operands]);
      case 'reduction':
        return this.each(node.statements);
      case 'logical':
        return this.each(node.tests);
      case 'case':
        this.each(node.tests);
        return node.outcomes.forEach((outcome) => this.visit(outcome, isUsed));
      case 'switch':
        for (const { outcome } of node.clauses) this.visit(outcome, isUsed);
        return this.visit(node.otherwise, isUsed);
      case 'context':
        if (node.prototype) this.visit(node.prototype, true);
        return this.visit(node.body, false);
      case 'handler':
        return this.visit(node.body, isUsed);
      case 'parse':
      case 'match':
        return node.rules.alternatives.forEach((each) => this.rules(each));
      case 'constant':
      case 'double':
      case 'char':
      case 'word':
      case 'literal':
      case 'temporary':
      case 'break':
      case 'js-import':
        return;
      default:
        return node satisfies never;
    }
  }
}
