/** `throw`, `try`, and the older `ERROR_BLOCK`. */
import type { Definition } from '../analysis/bindings.ts';
import * as ir from '../ir/builders.ts';
import { Register, Temporary, type Expression } from '../ir/nodes.ts';
import { findStatements } from '../syntax/subexpressions.ts';
import type { Statement, StatementOf } from '../syntax/tree.ts';
import { assignTo } from './assignment.ts';
import { branch, Join, leaveIf, path, repeat } from './control.ts';
import { listOfAll, type Lowering } from './lowering.ts';
import { lowerHeading, notePlace, placeOf } from './places.ts';
import type { StackCode } from './stack.ts';

const ANY_ERROR = -1;

export function lowerThrow(
  lowering: Lowering,
  { values, span }: StatementOf<'throw' | 'return'>,
): void {
  const { code } = lowering;
  lowerHeading(lowering, values);
  notePlace(lowering, span);
  if (values.length === 0) return code.run('rethrow');
  const [error, message, object] = code.takeMany(values.length);
  const operands = [
    code.apply({ op: 'to-integer' }, error),
    message && code.apply({ op: 'to-string' }, message),
    object,
  ];
  code.fail('raise', ...operands.filter(Boolean));
}

/** Lowers `body`, and `rescue` for an error in it. With `depth`, the stack is first cut back to that. */
function rescuing(
  lowering: Lowering,
  body: () => void,
  rescue: (error: Expression) => void,
  depth: Expression = ir.OMITTED,
): void {
  const { code, options } = lowering;
  if (!code.isReached) return;
  const done = new Join(code, 'tried');
  const tried = path(code, () => {
    body();
    done.arrive();
  });
  const thrown = new Temporary('thrown');
  const rescued = path(code, () => {
    const place = options.tracksPlaces ? placeOf(lowering) : [];
    rescue(code.hold(code.service('caught', ir.use(thrown), depth, ...place), 'error'));
    done.arrive();
  });
  code.emitLast({ kind: 'try', body: tried, thrown, rescue: rescued });
  done.finish();
}

/** Lowers code after which `cleanup` is evaluated, however it is left. */
function protecting(code: StackCode, lower: () => void, cleanup: Expression): void {
  const done = new Join(code, 'protected');
  const body = path(code, () => {
    lower();
    done.arrive();
  });
  code.emitLast({ kind: 'protect', body, cleanup });
  done.finish();
}

/** Lowers code that runs while `error` is the one that `throw;` and its kin mean. */
function handling(code: StackCode, error: Expression, lower: () => void): void {
  const outer = code.hold(code.service('beginHandling', error), 'outer');
  protecting(code, lower, code.service('endHandling', outer));
}

/**
 * Lowers `body`, then `cleanup` however that is left. Each way out notes its number and goes to the one copy of the
 * cleanup, and is continued after it. With `catchesErrors`, errors are a way out too.
 */
export function withCleanup(
  lowering: Lowering,
  body: () => void,
  cleanup: () => void,
  catchesErrors = false,
): void {
  const { code, variables, enclosures } = lowering;
  code.flush();
  const [route, pending] = [new Register('route'), new Register('pending')];
  variables.set(route, ir.integer(0));
  if (catchesErrors) variables.set(pending, ir.integer(0));
  const resumes: (() => void)[] = [];
  const start = new Join(code, 'cleanup');
  const leave = (resume: () => void): void => {
    code.flush();
    variables.set(route, ir.integer(resumes.push(resume)));
    start.jump();
  };
  const guarded = (): void => enclosures.within({ kind: 'cleanup', leave }, body);
  start.around(() => {
    if (!catchesErrors) return guarded();
    rescuing(lowering, guarded, (error) => variables.set(pending, error));
  });
  cleanup();
  if (catchesErrors) code.run('throwIfPending', variables.valueIn(pending));
  resumes.forEach((resume, at) =>
    leaveIf(code, code.service('isSame', variables.valueIn(route), ir.integer(at + 1)), resume),
  );
}

function lowerCatches(
  lowering: Lowering,
  { target, catches }: StatementOf<'try'>,
  error: Expression,
): void {
  const { code } = lowering;
  if (target) {
    code.push(code.service('exceptionInfo', error));
    assignTo(lowering, target);
  }
  const from = (at: number): void => {
    if (at === catches.length) return code.fail('throwAgain', error);
    const { classes, body } = catches[at];
    const matches =
      classes.length === 0
        ? ir.boolean(true)
        : code.service('isCaughtBy', error, listOfAll(lowering, classes));
    const handle = (): void => body && handling(code, error, () => lowering.statement(body));
    branch(code, matches, handle, () => from(at + 1));
  };
  from(0);
}

function lowerFinally(lowering: Lowering, block: Statement): void {
  const ended = new Join(lowering.code, 'finally');
  ended.around(() =>
    lowering.enclosures.within({ kind: 'finally', ended }, () => lowering.statement(block)),
  );
}

const rethrowsIn = (nodes: Statement[]): Statement[] =>
  findStatements(nodes, (node) => node.kind === 'throw' && node.values.length === 0);

/** Whether it says `throw;` outside any `catch`, and so means the error that its caller is handling. */
export function rethrowsForCaller({ body }: Definition): boolean {
  const all = rethrowsIn(body);
  if (all.length === 0) return false;
  const tries = findStatements(body, ({ kind }) => kind === 'try') as StatementOf<'try'>[];
  const own = rethrowsIn(
    tries.flatMap(({ catches }) => catches.flatMap((each) => each.body ?? [])),
  );
  return new Set(own).size < all.length;
}

/** The classes whose errors surely end in this statement. Only constants can be evaluated before they are due. */
function expectedClasses(lowering: Lowering, { catches }: StatementOf<'try'>): Expression[] {
  const expected: Expression[] = [];
  if (!lowering.options.expectsErrors) return expected;
  for (const { classes, body } of catches) {
    if (body && rethrowsIn([body]).length > 0) break;
    if (classes.length === 0) expected.push(ir.integer(ANY_ERROR));
    for (const node of classes) {
      const binding = node.kind === 'name' ? node.binding : undefined;
      if (binding?.kind === 'intrinsic' && typeof binding.declaration === 'number') {
        expected.push(ir.integer(binding.declaration));
      } else if (binding?.kind === 'global' && binding.isConstant && binding.startsSet) {
        expected.push(lowering.variables.read(binding));
      }
    }
  }
  return expected;
}

export function lowerTry(lowering: Lowering, node: StatementOf<'try'>): void {
  const { code } = lowering;
  const { body, catches, cleanup, target } = node;
  code.flush();
  const tried = (): void => lowering.statement(body);
  const withCatches = (): void => {
    if (catches.length === 0 && !target) return tried();
    const depth = code.hold(code.depthWith(0), 'depth');
    const expected = expectedClasses(lowering, node);
    const outer = expected.length > 0 && code.hold(code.service('expectations'), 'expected');
    const rescue = (error: Expression): void => {
      if (outer) code.run('restoreExpectations', outer);
      lowerCatches(lowering, node, error);
    };
    for (const wanted of expected) code.run('expectError', wanted);
    const attempt = (): void => rescuing(lowering, tried, rescue, depth);
    if (outer) protecting(code, attempt, code.service('restoreExpectations', outer));
    else attempt();
  };
  if (cleanup) withCleanup(lowering, withCatches, () => lowerFinally(lowering, cleanup), true);
  else withCatches();
}

/** If the block clears the error, the statement after the one that failed is next. */
export function lowerGuarded(
  lowering: Lowering,
  handler: StatementOf<'handler'>,
  nodes: Statement[],
): void {
  const { code, variables, enclosures } = lowering;
  code.flush();
  const reached = new Register('reached');
  variables.set(reached, ir.integer(0));
  const done = new Join(code, 'guarded');
  const statements = (): void => {
    enclosures.within({ kind: 'error-block', body: handler.body }, () =>
      nodes.forEach((node, at) =>
        branch(code, code.service('isAtMost', variables.valueIn(reached), ir.integer(at)), () => {
          variables.set(reached, ir.integer(at + 1));
          lowering.statement(node);
        }),
      ),
    );
    done.jump();
  };
  const rescue = (error: Expression): void => {
    handling(code, error, () => lowering.statement(handler.body));
    code.run('throwUnlessCleared', error);
  };
  done.around(() => repeat(code, () => rescuing(lowering, statements, rescue)));
}
