/** `throw`, `try`, and the older `ERROR_BLOCK`. */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression } from '../../ir/nodes.ts';
import type { Statement, StatementOf } from '../syntax.ts';
import * as types from '../types.ts';
import { assignTo } from './assignment.ts';
import { changing, type Context, type SlotTypes } from './context.ts';
import { arrayOfValues, integerOf, lowerAll, stringOf } from './expressions.ts';
import { branch, Join, leaveIf, path, repeat } from './flow.ts';
import { placeOf } from './functions.ts';
import { boxed, NOTHING } from './items.ts';
import { lowerHeading, lowerStatement, notePlace } from './statements.ts';
import { enterRegion } from './variables.ts';

export function lowerThrow(
  context: Context,
  { values, span }: StatementOf<'throw' | 'return'>,
): void {
  lowerHeading(context, values);
  notePlace(context, span);
  if (values.length === 0) return context.emit(context.js('rethrow()'));
  const [code, message, object] = context.takeMany(values.length);
  const operands = [
    integerOf(context, code),
    message && stringOf(context, message),
    object && boxed(object),
  ];
  context.emitLast(context.js('raise(...$all)', ...operands.filter(Boolean)));
}

/** Lowers `body`, and `rescue` for an error in it. With `depth`, the stack is first cut back to that. */
function rescuing(
  context: Context,
  key: object,
  body: () => void,
  rescue: (error: Expression) => void,
  depth: Expression = NOTHING,
): void {
  if (!context.flow) return;
  const pinned = context.memo<SlotTypes>(key, new Map());
  const anywhere = enterRegion(context, pinned);
  const done = new Join(context, 'tried');
  const tried = path(context, () => {
    context.within({ kind: 'region', pinned }, body);
    done.arrive();
  });
  const variable = new Variable('thrown');
  context.flow = anywhere;
  const rescued = path(context, () => {
    const place = context.unit.options.tracksPlaces ? placeOf(context) : [];
    const error = build.javascript('caught(...$all)', [build.reference(variable), depth, ...place]);
    rescue(context.bind(error, 'error'));
    done.arrive();
  });
  context.emitLast(build.attempt(tried, { variable, body: rescued }));
  done.finish();
}

/** Lowers code that runs while `error` is the one that `throw;` and its kin mean. */
function handling(context: Context, error: Expression, lower: () => void): void {
  const outer = context.bind(context.js('beginHandling($0)', error), 'outer');
  const done = new Join(context, 'handled');
  const body = path(context, () => {
    lower();
    done.arrive();
  });
  context.emitLast(build.attempt(body, undefined, context.js('endHandling($0)', outer)));
  done.finish();
}

/**
 * Lowers `body`, then `cleanup` however that is left. Each way out notes its number and goes to the
 * one copy of the cleanup, and is continued after it. With a `key`, errors are a way out too.
 */
export function withCleanup(
  context: Context,
  body: () => void,
  cleanup: () => void,
  key?: object,
): void {
  context.flush();
  const [route, pending] = ['route', 'pending'].map((name) => {
    const variable = changing(name);
    if (key || name === 'route') context.emit(build.bind(variable, build.constant(0)));
    return variable;
  });
  const resumes: (() => void)[] = [];
  const start = new Join(context, 'cleanup');
  const leave = (resume: () => void): void => {
    context.flush();
    context.emit(build.assign(route, build.constant(resumes.push(resume))));
    start.jump();
  };
  const guarded = (): void => context.within({ kind: 'cleanup', leave }, body);
  start.around(() => {
    if (!key) return guarded();
    rescuing(context, key, guarded, (error) => context.emit(build.assign(pending, error)));
  });
  cleanup();
  if (key) context.emit(context.js('$0 && throwAgain($0)', build.reference(pending)));
  resumes.forEach((resume, at) =>
    leaveIf(
      context,
      context.js('$0 === $1', build.reference(route), build.constant(at + 1)),
      resume,
    ),
  );
}

function lowerCatches(
  context: Context,
  { target, catches }: StatementOf<'try'>,
  error: Expression,
): void {
  if (target) {
    context.push({ type: types.STRUCT, code: context.js('exceptionInfo($0)', error) });
    assignTo(context, target);
  }
  const from = (at: number): void => {
    if (at === catches.length) return context.emitLast(context.js('throwAgain($0)', error));
    const { classes, body } = catches[at];
    const listed = arrayOfValues(
      context,
      context.counting(() => lowerAll(context, classes)),
    );
    const matches =
      classes.length === 0 ? build.constant(true) : context.js('isCaughtBy($0, $1)', error, listed);
    const handle = (): void =>
      body && handling(context, error, () => lowerStatement(context, body));
    branch(context, matches, handle, () => from(at + 1));
  };
  from(0);
}

function lowerFinally(context: Context, block: Statement): void {
  const ended = new Join(context, 'finally');
  ended.around(() =>
    context.within({ kind: 'finally', ended }, () => lowerStatement(context, block)),
  );
}

export function lowerTry(context: Context, node: StatementOf<'try'>): void {
  const { body, catches, cleanup, target } = node;
  context.flush();
  const tried = (): void => lowerStatement(context, body);
  const withCatches = (): void => {
    if (catches.length === 0 && !target) return tried();
    const depth = context.bind(context.js('stack.length'), 'depth');
    rescuing(context, node, tried, (error) => lowerCatches(context, node, error), depth);
  };
  if (cleanup) withCleanup(context, withCatches, () => lowerFinally(context, cleanup), cleanup);
  else withCatches();
}

/** If the block clears the error, the statement after the one that failed is next. */
export function lowerGuarded(
  context: Context,
  handler: StatementOf<'handler'>,
  nodes: Statement[],
): void {
  context.flush();
  const reached = changing('reached');
  context.emit(build.bind(reached, build.constant(0)));
  const done = new Join(context, 'guarded');
  const statements = (): void => {
    context.within({ kind: 'error-block', body: handler.body }, () =>
      nodes.forEach((node, at) => {
        const isNext = context.js('$0 <= $1', build.reference(reached), build.constant(at));
        branch(context, isNext, () => {
          context.emit(build.assign(reached, build.constant(at + 1)));
          lowerStatement(context, node);
        });
      }),
    );
    done.jump();
  };
  const rescue = (error: Expression): void => {
    handling(context, error, () => lowerStatement(context, handler.body));
    context.emit(context.js('throwUnlessCleared($0)', error));
  };
  done.around(() =>
    repeat(context, handler, () => rescuing(context, handler.body, statements, rescue)),
  );
}
