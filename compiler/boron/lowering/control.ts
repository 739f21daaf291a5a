/** Choices and handlers. */
import { ERRORS, THROWS } from '../../../runtime/boron/errors.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { isGuarded } from '../analysis/sequences.ts';
import type { Expression, ExpressionOf, Statement } from '../analysis/tree.ts';
import { SMALL } from '../analysis/types.ts';
import { keyOfLiteral } from './arithmetic.ts';
import { withItems } from './blocks.ts';
import type { Frame } from './frame.ts';
import { guardable } from './guards.ts';
import { nameOfValue } from './names.ts';
import { op, runtime } from './operations.ts';
import { intercepting, send, withLanding } from './signals.ts';
import { fromBoxed, nothing, rescued, when, withExit, type Want } from './values.ts';

type LowerTest = (test: Statement, want: Want) => ir.Expression;

/** For a block whose expressions may each be the last to run. `rest` names the evaluator's way to finish it. */
function shortCircuit(
  frame: Frame,
  { block, tests }: ExpressionOf<'logical' | 'case'>,
  want: Want,
  rest: string,
  lower: (test: LowerTest) => ir.Expression,
): ir.Expression {
  const plain: LowerTest = ({ value }, own) => frame.lower(value, own);
  const { anything } = frame.output.program.traits;
  return withItems(frame, block, () => {
    if (!tests.some(isGuarded)) return lower(plain);
    return withExit(want, (leave) =>
      lower((test, own) => {
        const finish = (cursor: ir.Expression): ir.Expression =>
          leave(fromBoxed(runtime(rest, [cursor], frame.originOf(test)), anything, want));
        return guardable(frame, test, finish, () => plain(test, own));
      }),
    );
  });
}

/** A longer `all` or `any` is laid out flat. */
const MOST_NESTED = 64;

type Stop = (value: ir.Expression) => ir.Expression;

export function lowerLogical(
  frame: Frame,
  node: ExpressionOf<'logical'>,
  want: Want,
): ir.Expression {
  const { isAll, tests } = node;
  const isBoolean = want === 'test' || want === 'effect' || node.isBoolean;
  return shortCircuit(frame, node, want, isAll ? 'allFrom' : 'anyFrom', (lowerTest) => {
    const codes = tests.map((test) => lowerTest(test, isBoolean ? 'test' : 'boxed'));
    const last = isBoolean && codes.length > 0 ? codes.pop()! : build.constant(isAll);
    /** Goes on with `rest`, or else gives `stop` the value. */
    function step(index: number, rest: ir.Expression, stop: Stop): ir.Expression {
      const choose = (test: ir.Expression, value: ir.Expression): ir.Expression =>
        isAll
          ? build.conditional(test, rest, stop(value))
          : build.conditional(test, stop(value), rest);
      if (isBoolean) return choose(codes[index], build.constant(!isAll));
      const { value } = tests[index];
      return build.withValue(
        codes[index],
        (use) => choose(fromBoxed(use(), value.type, 'test'), use()),
        nameOfValue(value),
      );
    }
    if (codes.length <= MOST_NESTED) {
      return codes.reduceRight((rest, _, index) => step(index, rest, (value) => value), last);
    }
    return withExit('boxed', (leave) =>
      build.block(
        codes.map((_, index) => step(index, nothing(), leave)),
        last,
      ),
    );
  });
}

/** A flat run of tests that each leave, so that a long one does not nest. */
function firstThatHolds(
  frame: Frame,
  want: Want,
  tests: ir.Expression[],
  outcomes: Expression[],
  otherwise: () => ir.Expression,
): ir.Expression {
  return withExit(want, (leave) =>
    build.block(
      tests.map((test, index) => when(test, leave(frame.lower(outcomes[index], want)))),
      otherwise(),
    ),
  );
}

export function lowerCase(frame: Frame, node: ExpressionOf<'case'>, want: Want): ir.Expression {
  const none = (): ir.Expression => build.constant(want === 'test' ? false : null);
  return shortCircuit(frame, node, want, 'caseFrom', (lowerTest) => {
    const tests = node.tests.map((test) => lowerTest(test, 'test'));
    return firstThatHolds(frame, want, tests, node.outcomes, none);
  });
}

export function lowerSwitch(frame: Frame, node: ExpressionOf<'switch'>, want: Want): ir.Expression {
  const { block, subject, clauses, otherwise } = node;
  return withItems(frame, block, () => {
    const subjectKey = new ir.Variable('key');
    const tests = clauses.map(({ label }) => {
      const key = keyOfLiteral(frame, label);
      if (key) {
        subjectKey.references++;
        return op('same', [build.reference(subjectKey), key]);
      }
      const operands = frame.allBoxed([subject, label]);
      const areSmall = subject.type === SMALL && label.type === SMALL;
      return areSmall ? op('same', operands) : runtime('isEqual', operands);
    });
    const outcomes = clauses.map(({ outcome }) => outcome);
    const code = firstThatHolds(frame, want, tests, outcomes, () => frame.lower(otherwise, want));
    if (subjectKey.references === 0) return code;
    return build.block(
      [build.bind(subjectKey, runtime('keyOfEqualWords', [frame.boxed(subject)]))],
      code,
    );
  });
}

/** Its body is `traced`, which sends on all that is thrown in it. */
export function lowerHandler(
  frame: Frame,
  node: ExpressionOf<'handler'>,
  want: Want,
): ir.Expression {
  const { catches, body, type } = node;
  const outer = new ir.Variable('outer-handlers');
  const isNamed = typeof catches !== 'string';
  const handled = isNamed ? THROWS : catches === 'all' ? ERRORS | THROWS : ERRORS;
  const receive = (signal: () => ir.Expression): ir.Expression => {
    if (catches === 'all') return fromBoxed(runtime('caughtValue', [signal()]), type, want);
    return build.conditional(
      isNamed
        ? runtime('isNamedBy', [signal(), frame.boxed(catches)])
        : runtime('isError', [signal()]),
      fromBoxed(op('signalValue', [signal()]), type, want),
      send(frame, signal()),
    );
  };
  const leaving = (code: ir.Expression): ir.Expression =>
    build.attempt(code, undefined, runtime('leaveHandler', [build.reference(outer)]));
  return build.block(
    [build.bind(outer, runtime('enterHandler', [build.constant(handled)]))],
    withLanding(frame, () => frame.lower(body, want), leaving, receive),
  );
}

export function lowerTraced(
  frame: Frame,
  { value }: ExpressionOf<'traced'>,
  want: Want,
): ir.Expression {
  const outer = frame.line;
  const line = (frame.line = new ir.Variable('line'));
  const onward = frame.landing;
  const receive = (signal: () => ir.Expression): ir.Expression =>
    send({ landing: onward }, runtime('traced', [signal(), build.reference(line)]));
  let code: ir.Expression;
  if (onward) {
    // What is sent on by a jump cannot be caught here again, so it needs no label of its own.
    frame.landing = (signal) => receive(() => signal);
    code = rescued(frame.lower(value, want), receive);
    frame.landing = onward;
  } else code = intercepting(frame, () => frame.lower(value, want), receive);
  frame.line = outer;
  return build.block([build.bind(line, build.constant(''))], code);
}

export function lowerLines(frame: Frame, node: ExpressionOf<'lines'>, want: Want): ir.Expression {
  const code = build.block(frame.showLine(node.before), frame.lower(node.value, want));
  const restoring = frame.showLine(node.restored);
  if (restoring.length === 0) return code;
  if (want === 'effect') return build.block([code, ...restoring], nothing());
  return build.withValue(code, (use) => build.block(restoring, use()), nameOfValue(node));
}
