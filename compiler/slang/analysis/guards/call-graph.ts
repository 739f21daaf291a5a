/** What each piece of a program's code can lead to. */
import type { Definition, UserFunction } from '../bindings.ts';
import type { Reader } from '../reading.ts';

type Code = Definition | UserFunction;

export const takesArguments = ({ parameters, usesCount }: Definition): boolean =>
  parameters.length > 0 || usesCount;

export class CallGraph {
  /** It can come to a directive that is left to run time, or to another point where the evaluator may take over. */
  readonly dynamic: Set<Code>;
  /** It can come to a directive that has been obeyed on the assumption that it runs no sooner than the text shows. */
  readonly sensitive: Set<Code>;
  /** It can come to a loop, or to a recursion. */
  readonly looping: Set<Code>;
  private readonly callers = new Map<Code, Code[]>();

  constructor(private readonly reader: Reader) {
    const { survey, topLevels, dynamism } = reader;
    const steps = topLevels.flatMap((each) => each.steps);
    const definitions = survey.functions().flatMap((binding) => survey.definitionsOf(binding));
    for (const code of [...definitions, ...steps.map((step) => step.code)]) {
      for (const callee of code.callees) this.link(code, callee);
    }
    for (const binding of survey.functions()) {
      for (const definition of survey.definitionsOf(binding)) this.link(binding, definition);
    }
    for (const [binding, file] of survey.autoloads) this.link(binding, file);
    for (const { callee, code, steps: own } of topLevels) {
      this.link(callee, code);
      for (const step of own) this.link(code, step.code);
    }

    const expecting = topLevels.filter((each) => each.steps.some(({ expects }) => expects));
    this.dynamic = this.leadingTo([
      ...dynamism.left.values(),
      ...expecting.map(({ code }) => code),
    ]);
    this.sensitive = this.leadingTo([...survey.withDirectives, ...survey.autoloads.keys()]);
    // A function can call only what was declared before it, so each cycle has a call of one that is defined no sooner.
    const order = new Map(survey.functions().map((binding, at) => [binding, at]));
    const recursive = survey
      .functions()
      .filter((binding, at) =>
        survey
          .definitionsOf(binding)
          .some(({ callees }) => [...callees].some((callee) => order.get(callee)! >= at)),
      );
    this.looping = this.leadingTo([...definitions.filter(({ hasLoop }) => hasLoop), ...recursive]);
  }

  private link(caller: Code, callee: Code): void {
    const callers = this.callers.get(callee) ?? [];
    callers.push(caller);
    this.callers.set(callee, callers);
  }

  private leadingTo(ends: Code[]): Set<Code> {
    const found = new Set(ends);
    for (const code of found) for (const caller of this.callers.get(code) ?? []) found.add(caller);
    return found;
  }

  takesArguments(binding: UserFunction): boolean {
    return this.reader.survey.definitionsOf(binding).some(takesArguments);
  }
}
