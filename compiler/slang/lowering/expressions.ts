/** Lowering an expression pushes its values, which are usually one, on the context's stack. */
import * as build from '../../ir/builders.ts';
import type { Expression, Type } from '../../ir/nodes.ts';
import type { Binding } from '../bindings.ts';
import { PREFIX_OPERATORS } from '../intrinsics/elementwise.ts';
import { isVariable } from '../intrinsics/index.ts';
import type { Expression as Syntax, IntegerType } from '../syntax.ts';
import * as types from '../types.ts';
import { lowerAssignment, referenceTo } from './assignment.ts';
import { callBinding, lowerCall } from './calls.ts';
import { changing, type Context, type Count } from './context.ts';
import { choose, Join, leaveIf } from './flow.ts';
import { lowerRange, lowerSubscript, readElement } from './indexing.ts';
import { boxed, cast, literal, truthValue, type Item } from './items.ts';
import { binaryOperation, unaryOperation } from './operators.ts';
import { isNonzero } from './scalars.ts';
import { lowerStruct, readField } from './structs.ts';
import { readVariable, writeVariable } from './variables.ts';

type Of<Kind> = Extract<Syntax, { kind: Kind }>;

const MOST_NESTED = 100;

const INTEGER_KINDS: Record<IntegerType, Type> = {
  UChar: types.UCHAR,
  Short: types.SHORT,
  UShort: types.USHORT,
  Int: types.INT,
  UInt: types.UINT,
  Long: types.LONG,
  ULong: types.ULONG,
};

/** A longer chain of operators is cut into statements, so that nothing has to recurse along it. */
const LONGEST_CHAIN = 64;

export function integerOf(context: Context, item: Item): Expression {
  if (types.isRaw(item.type) && item.type & types.INTEGERS) return cast(item, types.INT).code;
  return context.js('asInt($0)', boxed(item));
}

export function stringOf(context: Context, item: Item): Expression {
  return item.type === types.STRING ? item.code : context.js('asString($0)', boxed(item));
}

/** What `string` gives. */
export function textOf(context: Context, item: Item): Expression {
  if (item.type === types.STRING) return item.code;
  const isInteger = types.isRaw(item.type) && item.type & types.INTEGERS;
  return isInteger
    ? build.pureJavascript("'' + $0", [item.code])
    : context.js('show($0)', boxed(item));
}

export function testOf(context: Context, item: Item): Expression {
  if (item.test) return item.test;
  if (!types.isRaw(item.type) || item.type & types.FLOATING) {
    return context.js('isTrue($0)', boxed(item));
  }
  return isNonzero(item.type & types.LONGS ? cast(item, types.INT) : item);
}

/** Takes that many values, as a JavaScript array. */
export function arrayOfValues(context: Context, count: Count): Expression {
  if (typeof count === 'number') {
    return context.js('[...$all]', ...context.takeMany(count).map(boxed));
  }
  context.expose();
  return context.bind(context.js('popMany($0)', count), 'values');
}

export function lowerAll(context: Context, nodes: Syntax[]): void {
  for (const node of nodes) lowerExpression(context, node);
}

/** The last value of an expression. */
export function valueOf(context: Context, node: Syntax): Item {
  lowerExpression(context, node);
  return context.take();
}

export function readBinding(context: Context, binding: Binding): Item {
  if (binding.kind === 'local' || binding.kind === 'global') return readVariable(context, binding);
  callBinding(context, binding, 0);
  return context.take();
}

function integerLiteral(context: Context, { type, value }: Of<'integer'>): Item {
  const kind = INTEGER_KINDS[type];
  if (Number.isSafeInteger(Number(value))) return literal(kind, Number(value));
  const make = (): Expression => build.pureJavascript('big($0)', [build.constant(String(value))]);
  return { type: kind, code: context.unit.hoist(value, 'long', make) };
}

function stringLiteral(context: Context, { type, bytes, parts }: Of<'string'>): Item {
  if (type === 'BString') {
    return { type: types.OTHER, code: context.js('new BString($0)', build.constant(bytes)) };
  }
  if (!parts) return literal(types.STRING, bytes);
  const pieces = parts.map((part) => {
    if (typeof part === 'string') return build.constant(part);
    if (!part.binding) return context.unit.lateText(part, context);
    if (isVariable(part.binding)) return textOf(context, readBinding(context, part.binding));
    return context.js('notVariable($0)', build.constant(part.name));
  });
  const template = pieces.map((_, at) => `$${at}`).join(' + ') || "''";
  return { type: types.STRING, code: context.js(template, ...pieces) };
}

/** The element type that all of an inline array's items will take, if that is known. */
function commonKind(items: Item[]): Type | undefined {
  const kinds = items.map(({ type }) =>
    type & types.ARRAYS ? types.elementOf(type) | (type & ~types.ARRAYS) : type,
  );
  if (kinds.length > 0 && kinds.every(types.isRaw)) return kinds.reduce((a, b) => Math.max(a, b));
  const areStrings = kinds.every((kind) => types.isWithin(kind, types.STRING | types.NULL));
  return areStrings && items.some(({ type }) => !(type & types.NULL)) ? types.STRING : undefined;
}

function inlineArray(context: Context, node: Of<'array'>): Item {
  const count = context.counting(() => lowerAll(context, node.items));
  context.span = node.span;
  if (typeof count !== 'number') {
    return {
      type: types.ARRAYS,
      code: context.js('inlineArray($0)', arrayOfValues(context, count)),
    };
  }
  const items = context.takeMany(count);
  const kind = commonKind(items);
  const type = kind ? types.arrayOf(kind) : types.ARRAYS;
  if (!kind || items.some((item) => item.type & types.ARRAYS)) {
    return { type, code: context.js('inlineArray($0)', build.arrayOf(items.map(boxed))) };
  }
  const elements = items.map((item) => (kind === types.STRING ? item : cast(item, kind)).code);
  return {
    type,
    code: context.js(
      `arrayOfElements(${types.RUNTIME_TYPES.get(kind)}, $0)`,
      build.arrayOf(elements),
    ),
  };
}

/** `a && b && …`, or the same with `||`. Each operand is lowered by a function. */
function shortCircuit(context: Context, isAnd: boolean, first: Item, others: (() => Item)[]): Item {
  const truth = (item: Item): Item => {
    const test = testOf(context, item);
    return { ...truthValue(test), test };
  };
  return others.reduce((left, other, at) => {
    const test = testOf(
      context,
      at % LONGEST_CHAIN === LONGEST_CHAIN - 1 ? context.hold(left) : left,
    );
    const rest = (): Item => truth(other());
    const known = (): Item => ({ ...literal(types.CHAR, +!isAnd), test: build.constant(!isAnd) });
    const chosen = choose(context, test, isAnd ? rest : known, isAnd ? known : rest);
    return chosen.test ? truthValue(chosen.test) : chosen;
  }, truth(first));
}

function lowerBinary(context: Context, node: Of<'binary'>): void {
  const chain: Of<'binary'>[] = [];
  let left: Syntax = node;
  for (; left.kind === 'binary'; left = left.left) chain.push(left);
  lowerExpression(context, left);
  chain.reverse().forEach(({ operator, right, span }, at) => {
    if (at % LONGEST_CHAIN === LONGEST_CHAIN - 1) context.spill();
    if (operator === '&&' || operator === '||') {
      context.span = span;
      return context.push(
        shortCircuit(context, operator === '&&', context.take(), [() => valueOf(context, right)]),
      );
    }
    lowerExpression(context, right);
    const [a, b] = context.takeMany(2);
    context.span = span;
    context.push(binaryOperation(context, operator, a, b));
  });
}

/** `a < b < c` is `(a < b) and (b < c)`, with `b` evaluated once. */
function comparison(context: Context, { operators, operands, span }: Of<'comparison'>): Item {
  lowerAll(context, operands);
  const items = operands.length === 2 ? context.takeMany(2) : context.holdMany(operands.length);
  context.span = span;
  return operators
    .map((operator, at) => binaryOperation(context, operator, items[at], items[at + 1]))
    .reduce((all, next) => binaryOperation(context, 'and', all, next));
}

function matchesCase(context: Context, candidate: Item): Item {
  const { subject } = context.innermost('case')!;
  const areNumbers = types.isRaw(subject.type) && types.isRaw(candidate.type);
  if (areNumbers || (subject.type | candidate.type) === types.STRING) {
    return binaryOperation(context, '==', subject, candidate);
  }
  return truthValue(context.js('matchesCase(EQUAL, $0, $1)', boxed(subject), boxed(candidate)));
}

/** `a ? x : b ? y : …` as a run of tests that each leave, so that a long one does not nest. */
function flatConditional(context: Context, { clauses, otherwise }: Of<'conditional'>): Item {
  const chosen = changing('chosen');
  const give = (node: Syntax): void =>
    context.emit(build.assign(chosen, boxed(valueOf(context, node))));
  context.expose();
  context.emit(build.bind(chosen, build.constant(undefined)));
  const done = new Join(context, 'chain');
  done.around(() => {
    for (const { test, value } of clauses) {
      leaveIf(context, testOf(context, valueOf(context, test)), () => {
        give(value);
        done.jump();
      });
    }
    give(otherwise);
  });
  return { type: types.ANY, code: build.reference(chosen) };
}

function conditional(context: Context, node: Of<'conditional'>, at = 0): Item {
  if (at === node.clauses.length) return valueOf(context, node.otherwise);
  const { test, value } = node.clauses[at];
  const holds = testOf(context, valueOf(context, test));
  return choose(
    context,
    holds,
    () => valueOf(context, value),
    () => conditional(context, node, at + 1),
  );
}

function dereference(context: Context, target: Item): Item {
  if (types.isWithin(target.type, types.ARRAYS)) {
    return { type: target.type, code: context.js('copyArray($0)', target.code) };
  }
  const type = target.type === types.LIST || target.type === types.STRUCT ? target.type : types.ANY;
  context.settle();
  return { type, code: context.js('dereference($0)', boxed(target)) };
}

/** For an expression that is sure to have one value. */
function singleValue(context: Context, node: Syntax): Item | undefined {
  const operand = (inner: Syntax): Item => {
    const item = valueOf(context, inner);
    context.span = node.span;
    return item;
  };
  switch (node.kind) {
    case 'integer':
      return integerLiteral(context, node);
    case 'real':
      if (node.type !== 'Imaginary') {
        return literal(node.type === 'Float' ? types.FLOAT : types.DOUBLE, node.value);
      }
      return {
        type: types.OTHER,
        code: context.js('new Complex(0, $0)', build.constant(node.value)),
      };
    case 'string':
      return stringLiteral(context, node);
    case 'omitted':
      return literal(types.NULL, null);
    case 'array':
      return inlineArray(context, node);
    case 'range':
      return lowerRange(context, node);
    case 'list': {
      const items = arrayOfValues(
        context,
        context.counting(() => lowerAll(context, node.items)),
      );
      return { type: types.LIST, code: context.js('new List($0)', items) };
    }
    case 'struct':
      return lowerStruct(context, node.fields);
    case 'index':
      return readElement(context, ...lowerSubscript(context, node));
    case 'field':
      return readField(context, operand(node.target), node.name);
    case 'reference':
      return referenceTo(context, node.target);
    case 'dereference':
      return dereference(context, operand(node.target));
    case 'take': {
      const binding = node.target.binding!;
      const value = context.hold(readBinding(context, binding));
      if (binding.kind === 'local' || binding.kind === 'global') writeVariable(context, binding);
      return value;
    }
    case 'unary':
      if (node.operator === '+') return operand(node.operand);
      if (node.operator === 'case') return matchesCase(context, operand(node.operand));
      return unaryOperation(context, PREFIX_OPERATORS[node.operator], operand(node.operand));
    case 'comparison':
      return comparison(context, node);
    case 'conditional':
      return (node.clauses.length > MOST_NESTED ? flatConditional : conditional)(context, node);
    case 'andelse':
    case 'orelse': {
      const [first, ...others] = node.operands.map((nodes) => (): Item => {
        lowerAll(context, nodes);
        return context.take();
      });
      return shortCircuit(context, node.kind === 'andelse', first(), others);
    }
  }
}

export function lowerExpression(context: Context, node: Syntax): void {
  if (!context.flow) return;
  context.span = node.span;
  switch (node.kind) {
    case 'name':
      return callBinding(context, node.binding!, 0);
    case 'group':
      // Only among a call's arguments does a gap stand for NULL.
      return lowerAll(
        context,
        node.items.filter(({ kind }) => kind !== 'omitted'),
      );
    case 'call':
      return lowerCall(context, node);
    case 'binary':
      return lowerBinary(context, node);
    case 'assignment':
      return lowerAssignment(context, node);
    case 'stack':
      if (node.operation === 'pop') return context.emit(context.take().code);
      return context
        .holdMany(2)
        .reverse()
        .forEach((item) => context.push(item));
    default:
      return context.push(singleValue(context, node)!);
  }
}
