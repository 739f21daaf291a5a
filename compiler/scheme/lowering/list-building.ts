/**
 * Tail recursion modulo cons (Friedman and Wise, 1975): `(cons x (self …))` in tail position makes
 * the pair at once and loops to fill in its cdr. A continuation that is entered twice could see the
 * filling, so where there may be one, only functions that call nothing else are changed.
 */
import { NIL } from '../../../runtime/scheme/values.ts';
import * as build from '../../ir/builders.ts';
import {
  Label,
  NEVER,
  Variable,
  type Call,
  type Expression,
  type Lambda,
  type Module,
  type Statement,
} from '../../ir/nodes.ts';
import {
  calleeOf,
  forEachDefinition,
  forEachTail,
  knownTarget,
  replaceTails,
  walkOwn,
} from '../../ir/traversal.ts';
import { primitive, PRIMITIVES } from '../primitives/index.ts';
import { ANY } from '../types.ts';

/** The recursive call at the end of `(cons a (cons b … (self …)))`, and the items before it. */
function consedCall(
  tail: Expression,
  self: Variable,
): { items: Expression[]; call: Call } | undefined {
  if (tail.kind !== 'operation') return undefined;
  const items: Expression[] = [];
  let rest: Expression = tail;
  while (rest.kind === 'operation' && rest.primitive === PRIMITIVES.get('cons')) {
    items.push(rest.operands[0]);
    rest = rest.operands[1];
  }
  const isSelfCall = rest.kind === 'call' && calleeOf(rest) === self && knownTarget(rest);
  return isSelfCall && items.length > 0 ? { items, call: rest as Call } : undefined;
}

function canLoop(self: Variable, lambda: Lambda, reentrant: boolean): boolean {
  let consed = 0;
  let tailCalls = 0;
  let calls = 0;
  forEachTail(lambda.body, (tail) => {
    if (consedCall(tail, self)) consed++;
    // It would no longer be a tail call.
    if (tail.kind === 'call') tailCalls++;
  });
  if (consed === 0 || tailCalls > 0) return false;
  walkOwn(lambda.body, ({ kind }) => (calls += kind === 'call' ? 1 : 0));
  return !reentrant || calls === consed;
}

function transform(self: Variable, lambda: Lambda): void {
  const [head, last, depth] = ['head', 'last', 'depth'].map((name) => new Variable(name));
  const label = new Label(self.name);
  const pairOf = (item: Expression): Expression => primitive('cons', [item, build.constant(NIL)]);
  const link = (pair: Variable, rest: Expression): Statement =>
    primitive('set-cdr!', [build.reference(pair), rest]);

  const body = replaceTails(lambda.body, (tail) => {
    if (
      tail.kind === 'jump' ||
      (tail.kind === 'operation' && tail.primitive.resultType([ANY, ANY]) === NEVER)
    ) {
      return tail;
    }
    const consed = consedCall(tail, self);
    if (!consed) return build.block([link(last, tail)], primitive('cdr', [build.reference(head)]));
    const statements: Statement[] = [];
    let end = last;
    for (const item of consed.items) {
      const pair = new Variable('pair');
      statements.push(build.bind(pair, pairOf(item)), link(end, build.reference(pair)));
      end = pair;
    }
    const deeper = primitive('%deeper', [build.reference(depth)], consed.call.origin);
    return build.block(
      statements,
      build.jump(label, [...consed.call.operands, build.reference(end), deeper]),
    );
  });

  const { parameters } = lambda;
  lambda.parameters = parameters.map(({ name }) => new Variable(name));
  const start = [...build.references([...lambda.parameters, head]), build.constant(0)];
  lambda.body = build.block(
    [build.bind(head, pairOf(build.constant(NIL)))],
    build.labels(
      [{ label, parameters: [...parameters, last, depth], body }],
      build.jump(label, start),
    ),
  );
}

/** Needs to know what each variable defines, from a census. */
export function loopOverConses(module: Module): void {
  forEachDefinition(module.main.body, (variable, lambda) => {
    if (canLoop(variable, lambda, module.reentrant)) transform(variable, lambda);
  });
}
