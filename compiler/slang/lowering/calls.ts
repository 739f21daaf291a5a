/** Calls. One whose callee is known passes JavaScript arguments; any other goes through the stack. */
import * as build from '../../ir/builders.ts';
import type { Expression } from '../../ir/nodes.ts';
import type { Binding, Definition } from '../bindings.ts';
import { bare } from '../subexpressions.ts';
import type { Expression as Syntax } from '../syntax.ts';
import * as types from '../types.ts';
import type { Context, Count } from './context.ts';
import { lowerAll, valueOf } from './expressions.ts';
import { stackEntry } from './functions.ts';
import { callIntrinsic } from './intrinsic-calls.ts';
import { boxed, widened, type Item } from './items.ts';
import { lowerStruct, readField } from './structs.ts';
import type { Unit } from './unit.ts';
import { readVariable } from './variables.ts';

type Call = Extract<Syntax, { kind: 'call' }>;

/** More arguments than this go on the stack, since an engine limits a function's parameters. */
const MOST_PASSED = 200;

const NO_QUALIFIERS = build.constant(null);

export const codeOfCount = (count: Count): Expression =>
  typeof count === 'number' ? build.constant(count) : count;

function callThroughStack(
  context: Context,
  template: string,
  callee: Expression,
  count: Count,
  qualifiers: Expression,
): void {
  context.expose();
  context.emit(context.js(template, callee, codeOfCount(count), qualifiers));
}

/** A function that pops its own arguments gets them as items, if it is known how many there are. */
export function callDirectly(
  context: Context,
  definition: Definition,
  count: Count,
  qualifiers: Expression,
): void {
  const { unit } = context;
  const { parameters, usesCount, usesQualifiers } = definition;
  if (!usesQualifiers && qualifiers.kind !== 'constant' && qualifiers.kind !== 'reference') {
    context.emit(qualifiers);
  }
  const isFew = typeof count === 'number' && count <= MOST_PASSED;
  const known = usesCount && isFew && unit.optimizes ? count : undefined;
  const operands = context.takeMany(Math.max(parameters.length, known ?? 0));
  if (!context.flow) return;
  context.settle();
  const callee = unit.instanceFor(
    definition,
    operands.map(({ type }) => type),
    known,
  );
  callee.callers?.add(context.instance);
  const codes = operands.map((operand, at) => widened(operand, callee.operands[at]));
  if (usesCount && known === undefined) codes.push(codeOfCount(count));
  if (usesQualifiers) codes.push(qualifiers);
  const call = build.call(unit.calleeOf(callee), codes, context.origin);

  const { results, touchesStack } = callee;
  if (touchesStack) context.expose();
  if (!results) return context.emitLast(call);
  if (results.length === 0) return context.emit(call);
  if (results.length === 1) {
    return context.push({
      type: results[0],
      code: touchesStack ? context.bind(call, 'result') : call,
      isNew: callee.returnsNew && !touchesStack,
    });
  }
  const all = context.bind(call, 'results');
  results.forEach((type, at) =>
    context.push({ type, code: build.pureJavascript(`$0[${at}]`, [all]) }),
  );
}

/** How many arguments it takes, if that is fixed. */
export const arityOf = ({ usesCount, parameters }: Definition): number | undefined =>
  usesCount || parameters.length === 0 ? undefined : parameters.length;

/** The `invoke` of a function's `Callable`. */
export function entryOf(unit: Unit, definition: Definition): Expression {
  const lower = (context: Context): void =>
    callDirectly(context, definition, context.count.code, context.qualifiers);
  return unit.entry(definition, () => stackEntry(definition.name!, definition, lower));
}

/** Calls what a name stands for, with `count` arguments on the stack. A variable just gives its value. */
export function callBinding(
  context: Context,
  binding: Binding,
  count: Count,
  qualifiers: Expression = NO_QUALIFIERS,
): void {
  const { unit } = context;
  if (!context.flow) return;
  switch (binding.kind) {
    case 'local':
    case 'global':
      return context.push(readVariable(context, binding));
    case 'intrinsic':
      return callIntrinsic(context, binding, count, qualifiers);
    case 'foreign': {
      const modules = build.arrayOf(unit.modulesOf(binding));
      const callee = context.js('importedValue($0, $1)', modules, build.constant(binding.name));
      return callThroughStack(context, 'callImported($0, $1, $2)', callee, count, qualifiers);
    }
    case 'function': {
      const definition = unit.knownDefinition(binding, context.definition);
      if (definition) return callDirectly(context, definition, count, qualifiers);
      return callThroughStack(
        context,
        '$0.invoke($1, $2)',
        unit.referenceTo(binding),
        count,
        qualifiers,
      );
    }
  }
}

function lowerArguments(context: Context, node: Call, self?: Item): [Count, Expression] {
  const { operands, qualifiers, span } = node;
  const count = context.counting(() => {
    if (self) context.push(self);
    lowerAll(context, operands);
  });
  let given: Expression = NO_QUALIFIERS;
  if (!Array.isArray(qualifiers)) {
    given = context.js('asQualifiers($0)', boxed(valueOf(context, qualifiers)));
  } else if (qualifiers.length > 0) given = lowerStruct(context, qualifiers).code;
  context.span = span;
  return [count, given];
}

/** `@Array_Type (Double_Type, dims)` has one result, of a known type. */
function makeInstance(context: Context, maker: Item, count: Count): Item | undefined {
  if (maker.dataType !== 'ARRAY' || count !== 2) return undefined;
  const [element, dims] = context.takeMany(2);
  const type = element.dataType ? types.arrayOf(types.kindNamed(element.dataType)) : types.ARRAYS;
  return { type, code: context.js('makeArray([$0, $1])', boxed(element), boxed(dims)) };
}

export function lowerCall(context: Context, node: Call): void {
  const callee = bare(node.callee);
  if (callee.kind === 'name') {
    return callBinding(context, callee.binding!, ...lowerArguments(context, node));
  }
  if (callee.kind === 'stack') {
    lowerAll(context, node.operands);
    return lowerAll(context, [callee]);
  }
  const template = 'callValue($0, $1, $2)';
  if (node.callee.kind === 'field') {
    const self = context.hold(valueOf(context, node.callee.target), 'self');
    const [count, qualifiers] = lowerArguments(context, node, self);
    return callThroughStack(
      context,
      template,
      readField(context, self, node.callee.name).code,
      count,
      qualifiers,
    );
  }
  const target = context.hold(
    valueOf(context, callee.kind === 'dereference' ? callee.target : callee),
    'callee',
  );
  const [count, qualifiers] = lowerArguments(context, node);
  const made = makeInstance(context, target, count);
  if (made) context.push(made);
  else callThroughStack(context, template, boxed(target), count, qualifiers);
}
