/**
 * After each top-level statement that can come to an `eval`, the top level looks whether it is still valid. If not it
 * returns, and the evaluator reads the rest of the file.
 */
import type { Span } from '../../../source/file.ts';
import type { Expression, Statement } from '../../syntax/tree.ts';
import { Global } from '../bindings.ts';
import type { Point } from '../presence.ts';
import type { Continuation, Reader, Step, TopLevel } from '../reading.ts';
import { evaluating, referenceTo, when } from '../synthesis.ts';
import type { CallGraph } from './call-graph.ts';
import type { GenericCode } from './generic-code.ts';
import { operation } from './operations.ts';
import type { TableWriter } from './table.ts';

const leavingIf = (test: Expression): Statement =>
  when(test, { kind: 'return', values: [], span: test.span });

export class TopLevelGuards {
  /** For each global that has no box, the one that its value is copied to. */
  private readonly copies = new Map<Global, Global>();
  private readonly places = new Map<Step, number>();

  constructor(
    private readonly reader: Reader,
    private readonly graph: CallGraph,
    private readonly table: TableWriter,
  ) {}

  /** The global whose box the evaluator is given. */
  boxed(global: Global): Global {
    if (global.isBoxed) return global;
    if (!this.copies.has(global)) {
      this.copies.set(global, Object.assign(new Global(global.name), { isBoxed: true }));
    }
    return this.copies.get(global)!;
  }

  publishing(globals: Iterable<Global>, span: Span): Statement[] {
    return [...globals]
      .filter(({ isBoxed }) => !isBoxed)
      .map((variable) => ({ kind: 'publish', variable, copy: this.boxed(variable), span }));
  }

  /** Adds the changes of these points to the table, and to the log when the last is reached. */
  note(points: Point[]): void {
    const { table } = this;
    const start = table.changes.length;
    for (const { changes } of points) for (const change of changes) table.add(change);
    const last = points.at(-1)!;
    if (table.changes.length > start) {
      last.items.push(operation('note', [start, table.changes.length], last.span));
    }
  }

  /** Nothing can tell whether a run of definitions is noted one by one, or all at its end. */
  noteSteps({ steps }: TopLevel): void {
    let run: Point[] = [];
    steps.forEach(({ point, statement, isQuiet, code }, at) => {
      const next = steps[at + 1];
      const isInert =
        statement.kind === 'define' ||
        (statement.kind === 'variables' && isQuiet && code.callees.size === 0);
      run.push(point);
      if (isInert && next?.isQuiet && next.checks.length === 0 && !next.expects) return;
      this.note(run);
      run = [];
    });
  }

  makeGeneric(topLevel: TopLevel, generic: GenericCode): void {
    const { graph, table } = this;
    for (const step of topLevel.steps) {
      if (!graph.dynamic.has(step.code)) continue;
      const place = step.place ? table.place(step.place.after, topLevel.isMain) : 0;
      const runsFile = [...step.code.callees].some(
        (callee) => graph.dynamic.has(callee) && callee.definition?.name === undefined,
      );
      const entering = runsFile ? operation('enter', [place], step.statement.span) : undefined;
      [step.statement] = generic.of([step.statement], entering);
      this.places.set(step, place);
    }
  }

  /**
   * `untyped` are the globals that have lost their type to the evaluator's needs: `boxed` ones to a box, and the others
   * to a function that is compiled for any arguments. The evaluator would know their types, so it gets a statement that
   * would gain much by that.
   */
  addGuards(topLevel: TopLevel, untyped: Set<Global>, boxed: Set<Global>): void {
    const { graph, table } = this;
    const { isMain, steps } = topLevel;
    const derived = new Set(boxed);
    const unpublished = new Set<Global>();
    const publish = (span: Span): Statement[] => {
      const statements = this.publishing(unpublished, span);
      unpublished.clear();
      return statements;
    };
    const at = (continuation: Continuation): number => table.place(continuation, isMain);

    for (const step of steps) {
      const {
        code,
        place,
        expects,
        statement: { span },
      } = step;
      const dynamicPlace = this.places.get(step);
      const guards: Statement[] = [];
      if (expects) {
        const expectation =
          table.expectations.push({ paths: expects.paths, source: table.source(expects.file) }) - 1;
        guards.push(
          ...publish(span),
          leavingIf(operation('leavesIfChanged', [at(place!.before), expectation], span)),
        );
      } else if (isMain && place && dynamicPlace === undefined && !step.isQuiet) {
        const callees = [...code.callees].filter((callee) => graph.takesArguments(callee));
        const loops = code.hasLoop || callees.some((callee) => graph.looping.has(callee));
        const read = [...code.globals].filter(
          (global) => derived.has(global) || (loops && untyped.has(global)),
        );
        if (read.length > 0) {
          const boxes = read.map((global) => referenceTo(this.boxed(global), span));
          const test = operation(
            'leavesIfWorthTyping',
            [at(place.before), Number(loops), ...boxes],
            span,
          );
          guards.push(
            ...this.publishing(
              read.filter(({ isShared }) => isShared),
              span,
            ),
            ...publish(span),
            leavingIf(test),
          );
          for (const global of this.reader.survey.writes.get(code) ?? []) derived.add(global);
        }
      }
      step.checks.unshift(...guards);
      if (dynamicPlace !== undefined) {
        step.checks.push(
          ...publish(span),
          evaluating([operation('enter', [dynamicPlace], span)], span),
        );
        if (place) step.after = [leavingIf(operation('leavesIfInvalid', [dynamicPlace], span))];
      }
      if (isMain) for (const global of code.globals) if (!global.isShared) unpublished.add(global);
    }
    // JavaScript may call in once the top level has ended.
    const last = steps.at(-1);
    if (last) last.after = [...(last.after ?? []), ...publish(last.statement.span)];
  }
}
