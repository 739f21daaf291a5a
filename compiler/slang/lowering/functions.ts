/** One routine: its prologue, its body and its returns. */
import type { Global } from '../analysis/bindings.ts';
import * as ir from '../ir/builders.ts';
import {
  Temporary,
  type Expression,
  type RoutineCode,
  type Slot,
  type StackEffect,
  type Statement,
} from '../ir/nodes.ts';
import { findStatements } from '../syntax/subexpressions.ts';
import type { StatementOf } from '../syntax/tree.ts';
import { Enclosures } from './enclosures.ts';
import { withCleanup } from './exceptions.ts';
import { lowerExpression } from './expressions.ts';
import { runHandler } from './handlers.ts';
import type { Blueprint, Lowering, LoweringOptions, OtherRoutines } from './lowering.ts';
import { placeOf } from './places.ts';
import { StackCode } from './stack.ts';
import { lowerStatement, lowerStatements } from './statements.ts';
import { Variables } from './variables.ts';

/** More than this many results go on the real stack. */
const MOST_RESULTS = 8;

const NO_GLOBALS: ReadonlySet<Global> = new Set();

/** A place that the routine returns from. Its statements are filled in once every such place is known. */
interface Exit {
  statements: Statement[];
  values: Expression[];
}

function receiveOperands({ blueprint, code, variables }: Lowering): (Slot | Temporary)[] {
  const { parameters, locals } = blueprint.definition;
  const extras = Array.from(
    { length: Math.max(0, (blueprint.count ?? 0) - parameters.length) },
    () => new Temporary('argument'),
  );
  const received = parameters.map((local) =>
    variables.isInSlot(local) ? variables.slotOf(local) : new Temporary(local.name),
  );
  for (const local of locals.values()) {
    if (variables.isInSlot(local)) continue;
    const given = received[parameters.indexOf(local)] as Temporary | undefined;
    const box = code.service('newBox', ir.string(local.name), given ? ir.use(given) : ir.OMITTED);
    variables.set(variables.register(local), box);
  }
  code.waiting = extras.map((extra) => ir.use(extra));
  return [...extras, ...received];
}

function lowerBody(lowering: Lowering): void {
  const { blueprint, code, variables, options } = lowering;
  const { definition } = blueprint;
  if (blueprint.lowerBody) return blueprint.lowerBody(lowering);
  if (options.debugs) {
    const boxes = [...definition.locals.values()].map((local) => variables.boxOf(local)!);
    code.run('describeFrame', code.listOf(boxes));
  }
  const statements = (): void => lowerStatements(lowering, definition.body);
  if (lowering.handlersNamed('EXIT_BLOCK').length === 0) return statements();
  withCleanup(lowering, statements, () => runHandler(lowering, 'EXIT_BLOCK'));
}

/** Every exit returns as many values as the one with the fewest, and pushes any beneath them. */
function finishExits(
  { blueprint, code }: Lowering,
  exits: Exit[],
  assumed: StackEffect,
): StackEffect {
  const most = blueprint.lowerBody || blueprint.definition.name === undefined ? 0 : MOST_RESULTS;
  const results = exits.reduce<number | undefined>(
    (fewest, { values }) => Math.min(fewest ?? most, values.length),
    assumed.results,
  );
  let touchesStack = assumed.touchesStack || code.touches > 0;
  for (const { statements, values } of exits) {
    const pushed = values.splice(0, values.length - results!);
    touchesStack ||= pushed.length > 0;
    for (const value of pushed) statements.push(code.pushing(value));
    statements.push({ kind: 'return', values });
  }
  return { results, touchesStack };
}

/** The effect that it gives is no narrower than the one that callers have `assumed`. */
export function lowerRoutine(
  blueprint: Blueprint,
  assumed: StackEffect,
  options: LoweringOptions,
  routines: OtherRoutines,
): { code: RoutineCode; effect: StackEffect } {
  const { definition } = blueprint;
  const code = new StackCode(definition.span, !options.optimizes);
  const variables = new Variables(code, options, blueprint.promoted ?? NO_GLOBALS);
  const passesCount = definition.usesCount && blueprint.count === undefined;
  const count = passesCount ? new Temporary('count') : undefined;
  const qualifiers = definition.usesQualifiers ? new Temporary('qualifiers') : undefined;
  const handlers = findStatements(
    definition.body,
    ({ kind }) => kind === 'handler',
  ) as StatementOf<'handler'>[];
  const exits: Exit[] = [];
  const lowering: Lowering = {
    options,
    blueprint,
    routines,
    code,
    variables,
    enclosures: new Enclosures(),
    count: count ? ir.use(count) : ir.integer(blueprint.count ?? 0),
    qualifiers: qualifiers ? ir.use(qualifiers) : ir.NULL,
    handlersNamed: (name) => handlers.filter((node) => node.name === name),
    expression: (node) => lowerExpression(lowering, node),
    statement: (node) => lowerStatement(lowering, node),
    exit: () =>
      lowering.enclosures.leaveTo(undefined, () => {
        if (!code.isReached) return;
        exits.push({ statements: [], values: code.waiting.splice(0) });
        code.emitLast({ kind: 'group', body: exits.at(-1)!.statements });
      }),
  };

  const operands = receiveOperands(lowering);
  lowerBody(lowering);
  lowering.exit();
  const effect = finishExits(lowering, exits, assumed);
  const place = options.tracksPlaces && !blueprint.isGlue ? placeOf(lowering) : undefined;
  const { slots } = variables;
  return { effect, code: { operands, count, qualifiers, slots, body: code.statements, place } };
}
