/** A routine as a function of the output. */
import { CFUNC, FUNC } from '../../../runtime/boron/kinds.ts';
import { numberOf } from '../../../runtime/boron/specifications.ts';
import { NOTHING_ADDED, NOTHING_REDEFINED } from '../../../runtime/boron/trust.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { checkedArguments } from '../analysis/bodies.ts';
import { Instance, type Routine } from '../analysis/routines.ts';
import { isWithinKind } from '../analysis/scopes.ts';
import { CALLABLE, isExactKind, isWithin, typeOfKind } from '../analysis/types.ts';
import { attach } from './blocks.ts';
import { callInstance, returnsRaw } from './definitions.ts';
import { lowerExpression } from './expressions.ts';
import { Frame } from './frame.ts';
import { numbers, op, runtime } from './operations.ts';
import type { Output } from './output.ts';
import { isRaw } from './places.ts';
import { matcherOf } from './rules.ts';
import { intercepting, returnSignals, send } from './signals.ts';
import { slotOf } from './slots.ts';
import { fromBoxed, fromRaw, nothing, when, withExit, type Supplier, type Want } from './values.ts';

/** The check of an argument's type, unless inference shows that it passes. */
function typeCheck(
  frame: Frame,
  instance: Instance,
  position: number,
  value: Supplier,
): ir.Expression | undefined {
  const { specification, isExported, body, parameterBlock } = instance.source;
  const { prefix, kinds } = specification.parameters[position];
  if (!kinds || prefix === '/') return undefined;
  const sure = kinds.filter(isExactKind).reduce((type, kind) => type | typeOfKind(kind), 0);
  if (isWithin(instance.arguments[position].assumed.type, sure)) return undefined;
  // A JavaScript callback is a cfunc!.
  const allowed = kinds.includes(FUNC) && isExported ? [...kinds, CFUNC] : kinds;
  const list = frame.output.constant(`kinds ${allowed}`, 'kinds', () =>
    op('array', numbers(allowed)),
  );
  return runtime(
    'checkKind',
    [value('boxed'), build.constant(numberOf(specification, position)), list],
    frame.originOf({ block: body.parent!, index: parameterBlock!.index }),
  );
}

interface Prologue {
  readonly parameters: ir.Variable[];
  readonly statements: ir.Statement[];
  /** What puts the slots back as the call found them. */
  readonly restoring: ir.Statement[];
}

/** Checks the arguments, and gives each variable its first value. */
function prologueOf(frame: Frame, instance: Instance): Prologue {
  const { output } = frame;
  const { variables } = output.program;
  const parameters: ir.Variable[] = [];
  const statements: ir.Statement[] = [];
  const firstValues = new Map<string, Supplier>();
  let flag: ir.Variable | undefined;

  checkedArguments(instance).forEach(({ type }, position) => {
    const { atom, prefix } = instance.source.specification.parameters[position];
    const variable = instance.variables.get(atom.key)!;
    const arrivesRaw = instance.isRaw[position] === true;
    const isFirst = !firstValues.has(atom.key);
    const isDirect = isFirst && !variables.isExposed(variable) && arrivesRaw === isRaw(variable);
    const parameter = isDirect ? output.variableOf(variable) : new ir.Variable(atom.name);
    const value: Supplier = (want) =>
      arrivesRaw
        ? fromRaw(build.reference(parameter), want)
        : fromBoxed(build.reference(parameter), type, want);
    parameters.push(parameter);
    if (isFirst) firstValues.set(atom.key, value);
    if (prefix === '/') flag = parameter;
    const check = typeCheck(frame, instance, position, value);
    if (check) statements.push(flag ? when(build.reference(flag), check) : check);
  });

  const starting: ir.Statement[] = [];
  const restoring: ir.Statement[] = [];
  for (const variable of instance.variables.values()) {
    const first = firstValues.get(variable.key) ?? (() => build.constant(null));
    if (variables.isExposed(variable)) {
      const outer = new ir.Variable(`outer-${variable.name}`);
      const slot = (): ir.Expression => slotOf(output, variable);
      statements.push(build.bind(outer, op('slotValue', [slot()])));
      starting.push(op('setSlot', [slot(), first('boxed')]));
      restoring.push(op('setSlot', [slot(), build.reference(outer)]));
    } else if (!variable.given || !parameters.includes(output.variableOf(variable))) {
      starting.push(
        build.bind(output.variableOf(variable), first(isRaw(variable) ? 'raw' : 'boxed')),
      );
    }
  }
  return { parameters, statements: statements.concat(starting), restoring };
}

/** Goes to the sealed instance, if all that it takes for granted holds. */
function sealedEntry(frame: Frame, sealed: Instance, parameters: ir.Variable[]): ir.Expression {
  const { output, returning } = frame;
  const { plain, trustsData } = sealed.source;
  const needed = build.constant(trustsData.isRaised ? NOTHING_ADDED : NOTHING_REDEFINED);
  const holds = parameters
    .filter((_, position) => plain.arguments[position].assumed.type & CALLABLE)
    .map((parameter) => op('isFalse', [runtime('isFunction', [build.reference(parameter)])]))
    .reduce(
      (all, test) => build.conditional(all, test, build.constant(false)),
      op('isTrusted', [output.scriptCode(), needed]),
    );
  const call = callInstance(frame, sealed, build.references(parameters), returning!.want);
  return when(holds, returning!.leave(call));
}

function wantOf(routine: Routine): Want {
  if (!routine.isResultUsed) return 'effect';
  return routine instanceof Instance && returnsRaw(routine) ? 'raw' : 'boxed';
}

function bodyOf(frame: Frame, { source, body }: Instance, want: Want): ir.Expression {
  const lower = (): ir.Expression => frame.lower(body, want);
  if (!source.specification.isUntraced || body.kind !== 'traced') return lower();
  return intercepting(frame, lower, (signal) => send(frame, runtime('untraced', [signal()])));
}

function catchingReturn(frame: Frame, instance: Instance, want: Want): ir.Expression {
  return intercepting(
    frame,
    () => bodyOf(frame, instance, want),
    (signal) =>
      build.conditional(
        runtime('isReturn', [signal()]),
        op('signalValue', [signal()]),
        send(frame, signal()),
      ),
  );
}

function functionOf(frame: Frame, instance: Instance): ir.Lambda {
  const { source, findings } = instance;
  const want = wantOf(instance);
  const { parameters, statements, restoring } = prologueOf(frame, instance);
  const lowerBody = (leave: (value: ir.Expression) => ir.Expression): ir.Expression => {
    const isUnused = want === 'effect';
    frame.returning = {
      want,
      leave: (value) => (isUnused ? build.block([value], leave(nothing())) : leave(value)),
    };
    if (frame.output.returnsSignals.has(instance)) returnSignals(frame, leave);
    let code = findings.catchesReturn
      ? catchingReturn(frame, instance, want)
      : bodyOf(frame, instance, want);
    if (restoring.length > 0) {
      code = build.attempt(code, undefined, build.block(restoring, nothing()));
    }
    if (frame.given) statements.unshift(build.bind(frame.given, op('ownBody', [])));
    if (frame.parts) statements.unshift(...frame.parts.bindings());
    if (findings.sealed) statements.unshift(sealedEntry(frame, findings.sealed, parameters));
    return build.block(statements, isUnused ? build.block([code], nothing()) : code);
  };
  return build.lambda(source.name, parameters, withExit('boxed', lowerBody, 'return'));
}

/** For any but the top level. */
export function lowerRoutine(output: Output, routine: Routine): ir.Lambda {
  const frame = new Frame(output, routine, lowerExpression);
  const { body, kind } = routine;
  if (kind === 'block' || body.kind === 'match' || isWithinKind(frame.scope, 'open')) {
    attach(output, routine);
  }
  if (routine instanceof Instance) return functionOf(frame, routine);
  if (body.kind === 'match') return matcherOf(frame, body.rules);
  const lowerBody = (leave: (value: ir.Expression) => ir.Expression): ir.Expression => {
    returnSignals(frame, leave);
    return frame.lower(body, wantOf(routine));
  };
  const code = output.returnsSignals.has(routine)
    ? withExit('boxed', lowerBody, 'return')
    : frame.lower(body, wantOf(routine));
  return build.lambda(kind, frame.given ? [frame.given] : [], code);
}
