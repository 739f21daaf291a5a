/** A function's prologue and its returns. */
import * as build from '../../ir/builders.ts';
import { Label, Variable, type Expression, type Statement, type Type } from '../../ir/nodes.ts';
import { Definition } from '../bindings.ts';
import { findStatements } from '../subexpressions.ts';
import type { StatementOf } from '../syntax.ts';
import * as types from '../types.ts';
import { Context } from './context.ts';
import { withCleanup } from './exceptions.ts';
import { branch, leaveTo } from './flow.ts';
import { boxed, itemOf, literal, NOTHING, pushing, sequence, widened, type Item } from './items.ts';
import { speculate } from './speculation.ts';
import { lowerStatement, lowerStatements } from './statements.ts';
import { Instance, type Unit } from './unit.ts';
import { boxOf } from './variables.ts';

/** More than this many results go on the real stack. */
const MOST_RESULTS = 8;

/** Each return recycles each array that the function owns, unless that comes to more than this. */
const MOST_RECYCLINGS = 1000;

export function lowerReturn(context: Context): void {
  leaveTo(context, undefined, () => {
    if (!context.flow) return;
    const exit = { statements: [], items: context.items.splice(0) };
    context.exits.push(exit);
    context.emitLast(sequence(exit.statements));
  });
}

/** The blocks of one name, such as `EXIT_BLOCK`. The one that was last passed is in force. */
export function handlersNamed(context: Context, name: string): StatementOf<'handler'>[] {
  const { body } = context.definition;
  const memo = context.memo<{ handlers?: StatementOf<'handler'>[] }>(body, {});
  memo.handlers ??= findStatements(
    body,
    ({ kind }) => kind === 'handler',
  ) as StatementOf<'handler'>[];
  return memo.handlers.filter((node) => node.name === name);
}

export function runHandler(context: Context, name: string, otherwise?: () => void): void {
  const inForce = build.reference(context.register(name));
  const from = (handlers: StatementOf<'handler'>[], at: number): void => {
    if (at === handlers.length) return otherwise?.();
    branch(
      context,
      context.js('$0 === $1', inForce, build.constant(at)),
      () => lowerStatement(context, handlers[at].body),
      () => from(handlers, at + 1),
    );
  };
  from(handlersNamed(context, name), 0);
}

function receiveOperands(context: Context): Variable[] {
  const { definition, instance } = context;
  const extra = instance.operands.length - definition.parameters.length;
  const parameters = instance.operands.map((type, at) => {
    const local = definition.parameters[at - extra];
    const received = new Variable(local?.name ?? 'argument');
    if (!local) context.items.push(itemOf(type, received));
    if (!local || boxOf(context, local)) return received;
    context.setType(context.slotOf(local), type);
    return context.variables[context.slotOf(local)];
  });
  for (const local of definition.locals.values()) {
    if (!boxOf(context, local)) continue;
    const at = definition.parameters.indexOf(local) + extra;
    const value = at < extra ? NOTHING : boxed(itemOf(instance.operands[at], parameters[at]));
    const box = context.js('new LocalBox($0, $1)', build.constant(local.name), value);
    context.statements.push(build.assign(context.variables[context.slotOf(local)], box));
  }
  const hidden = (name: string): Expression => {
    parameters.push(new Variable(name));
    return build.reference(parameters.at(-1)!);
  };
  if (instance.count !== undefined) context.count = literal(types.INT, instance.count);
  else if (definition.usesCount) context.count = { type: types.INT, code: hidden('count') };
  if (definition.usesQualifiers) context.qualifiers = hidden('qualifiers');
  return parameters;
}

function lowerBody(context: Context): void {
  const { definition, instance, unit } = context;
  if (instance.lowerBody) return instance.lowerBody(context);
  if (unit.debugs) {
    const boxes = [...definition.locals.values()].map((local) => boxOf(context, local)!);
    context.emit(context.js('describeFrame([...$all])', ...boxes));
  }
  speculate(context);
  const statements = (): void => lowerStatements(context, definition.body);
  if (handlersNamed(context, 'EXIT_BLOCK').length === 0) return statements();
  withCleanup(context, statements, () => runHandler(context, 'EXIT_BLOCK'));
}

/** Every return gives as many values as the one with the fewest, and pushes any beneath them. */
function resultsOf({ exits, instance }: Context): Type[] | undefined {
  const lists = exits.map(({ items }) => items.map(({ type }) => type));
  if (instance.results) lists.push(instance.results);
  if (lists.length === 0) return undefined;
  const most = instance.lowerBody || instance.definition.name === undefined ? 0 : MOST_RESULTS;
  const count = lists.reduce((fewest, { length }) => Math.min(fewest, length), most);
  return Array.from({ length: count }, (_, at) =>
    lists.reduce((type, list) => type | list[list.length - count + at], 0),
  );
}

function returnedValue(items: Item[], results: Type[]): Expression {
  const values = items.map((item, at) => widened(item, results[at]));
  return values.length > 1 ? build.arrayOf(values) : (values[0] ?? NOTHING);
}

/** The file and line that an error is to note, in a unit that tracks them. */
export function placeOf(context: Context): Expression[] {
  const { definition, unit } = context;
  const file =
    definition.name === undefined
      ? build.reference(context.register('file'))
      : build.constant(unit.options.pathOf(definition.span.file));
  return [
    file,
    build.reference(context.register('line')),
    build.constant(definition.name ?? '<top-level>'),
  ];
}

function notingPlace(context: Context, body: Expression): Expression {
  if (!context.unit.options.tracksPlaces || context.instance.isGlue) return body;
  const variable = new Variable('thrown');
  const rethrow = build.javascript('leavePlace(...$all)', [
    build.reference(variable),
    ...placeOf(context),
  ]);
  return build.attempt(body, { variable, body: rethrow });
}

export function lowerFunction(unit: Unit, instance: Instance): void {
  const context = new Context(unit, instance);
  instance.attempts++;
  const parameters = receiveOperands(context);
  lowerBody(context);
  lowerReturn(context);
  if (context.isStale) unit.invalidate([instance]);

  const results = resultsOf(context);
  const returnsNew =
    instance.returnsNew &&
    context.exits.every(({ items }) => items.at(-1)?.fused || items.at(-1)?.isNew);
  const owners = context.ownership.conclude(parameters);
  const recycles =
    owners.length > 0 &&
    owners.length * context.exits.length <= MOST_RECYCLINGS &&
    instance.definition.name !== undefined;
  const label = new Label('return');
  let touchesStack = instance.touchesStack || context.touches > 0;
  for (const { statements, items } of context.exits) {
    const pushed = items.splice(0, items.length - results!.length);
    touchesStack ||= pushed.length > 0;
    for (const item of pushed) statements.push(pushing(item));
    let value = returnedValue(items, results!);
    if (recycles) {
      const kept = new Variable('result');
      const recycling = owners.map((owner) =>
        build.javascript('recycle($0)', [build.reference(owner)]),
      );
      statements.push(build.bind(kept, value), ...recycling);
      value = build.reference(kept);
    }
    statements.push(build.jump(label, [value]));
  }
  if (
    touchesStack !== instance.touchesStack ||
    returnsNew !== instance.returnsNew ||
    String(results) !== String(instance.results)
  ) {
    Object.assign(instance, { results, touchesStack, returnsNew });
    unit.invalidate(instance.callers!);
  }

  const result = new Variable('result');
  const body = notingPlace(context, sequence(context.statements));
  const declarations: Statement[] = [...context.variables, ...context.registers.values()]
    .filter((variable) => !parameters.includes(variable))
    .map((variable) => build.bind(variable, NOTHING));
  const handler = { label, parameters: [result], body: build.reference(result) };
  const whole = sequence(declarations, build.labels([handler], body));
  instance.lambda = build.lambda(instance.variable.name, parameters, whole);
}

/** A function that takes its arguments from the real stack, and leaves its results there. */
export function stackEntry(
  name: string,
  { span, scope }: Pick<Definition, 'span' | 'scope'>,
  lowerCall: (context: Context) => void,
): Instance {
  const definition = new Definition(`${name}-entry`, span, scope);
  definition.usesCount = definition.usesQualifiers = true;
  return Object.assign(new Instance(definition, [], undefined, lowerCall), { isGlue: true });
}
