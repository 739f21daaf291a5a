/** A call of an intrinsic, made from its declaration. */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression } from '../../ir/nodes.ts';
import type { Intrinsic } from '../bindings.ts';
import {
  PARAMETERS,
  parseSignature,
  RESULTS,
  type Parameter,
  type ResultKind,
  type Signature,
} from '../intrinsics/declaration.ts';
import * as types from '../types.ts';
import { codeOfCount } from './calls.ts';
import type { Context, Count } from './context.ts';
import { inlineForm, refinedResult } from './inline-forms.ts';
import {
  boxed,
  cast,
  constantOf,
  fromValue,
  literal,
  runtimeName,
  truthValue,
  type Item,
} from './items.ts';
import { binaryOperation, unaryOperation } from './operators.ts';
import { lowerSpecial } from './special-forms.ts';

export function argumentFor(context: Context, kind: Parameter['kind'], item: Item): Expression {
  const [converter, type] = PARAMETERS[kind];
  if (!converter) return boxed(item);
  if (types.isWithin(item.type, type) || (kind === 'type' && item.dataType)) return item.code;
  const isImplicit =
    types.isRaw(type) &&
    types.isRaw(item.type) &&
    (type === types.DOUBLE || item.type & types.INTEGERS);
  return isImplicit ? cast(item, type).code : context.js(`${converter}($0)`, boxed(item));
}

/** Calls a function that an intrinsic's declaration names. `order` rearranges operands once they are evaluated. */
export function callExport(
  context: Context,
  { library }: Intrinsic,
  name: string,
  operands: Expression[],
  order = operands.map((_, at) => at),
): Expression {
  const list = order.map((at) => `$${at}`).join();
  if (!library) return context.js(`${name}(${list})`, ...operands);
  const callee = context.unit.libraryExport(library, name);
  return context.js(`$${operands.length}(${list})`, ...operands, callee);
}

/** A constant is prepared when it is first used, so that a bad one fails where it is written. */
function prepared(context: Context, { kind, prepare }: Parameter, item: Item): Expression {
  const code = argumentFor(context, kind, item);
  if (!prepare) return code;
  const preparing = context.js(`${prepare}($0)`, code);
  if (constantOf(item) === undefined) return preparing;
  const cache = context.unit.cache(
    `${prepare} ${constantOf(item)}`,
    prepare.replace(/^compile/, '').toLowerCase(),
  );
  const kept = build.reference(cache);
  return build.conditional(
    context.js('$0 !== undefined', kept),
    kept,
    build.assign(cache, preparing),
  );
}

function resultItem(kind: ResultKind, code: Expression): Item {
  if (kind === 'bool' || kind === 'flag') return truthValue(code, RESULTS[kind]);
  return { type: RESULTS[kind], code, isNew: types.isWithin(RESULTS[kind], types.ARRAYS) };
}

function deliver(
  context: Context,
  { library }: Intrinsic,
  { results, usesStack, isPure }: Signature,
  call: Expression,
): void {
  // A library may keep an array that it gives.
  const push = (item: Item): void => context.push(library ? { ...item, isNew: false } : item);
  if (!isPure) context.settle();
  if (usesStack) context.expose();
  if (results.length === 0) return context.emit(call);
  if (results.length === 1) return push(context.withLengthChecked(resultItem(results[0], call)));
  const all = context.bind(call, 'results');
  results.forEach((kind, at) => push(resultItem(kind, build.pureJavascript(`$0[${at}]`, [all]))));
}

/** The arguments of a call whose number of them shows only at run time. */
interface Counted {
  values: Expression;
}

function convertAll(context: Context, signature: Signature, given: Item[] | Counted): Expression[] {
  const { parameters, rest } = signature;
  if (Array.isArray(given)) {
    const codes = given.map((item, at) => prepared(context, parameters[at] ?? rest!, item));
    const fixed = parameters.map((_, at) => codes[at] ?? build.constant(undefined));
    return rest
      ? [...fixed, build.arrayOf(codes.slice(parameters.length))]
      : fixed.slice(0, given.length);
  }
  const fixed = parameters.map((parameter, at) => {
    const code = build.pureJavascript(`$0[${at}]`, [given.values]);
    const converted = prepared(context, parameter, { type: types.ANY, code });
    if (!parameter.isOptional) return converted;
    return build.conditional(
      context.js(`$0.length > ${at}`, given.values),
      converted,
      build.constant(undefined),
    );
  });
  if (!rest) return fixed;
  const [converter] = PARAMETERS[rest.kind];
  return [
    ...fixed,
    context.js(
      `$0.slice(${parameters.length})${converter ? `.map(${converter})` : ''}`,
      given.values,
    ),
  ];
}

/** Calls the function once for each string, if a parameter marked `*` is given an array. */
function callMapping(
  context: Context,
  binding: Intrinsic,
  signature: Signature,
  given: Item[] | Counted,
): Item {
  const { parameters, rest, results, runtime } = signature;
  const each = context.unit.hoist(`each ${binding.name}`, binding.name, () => {
    const values = new Variable('values');
    const operands = convertAll(context, signature, { values: build.reference(values) });
    const call = { ...callExport(context, binding, runtime, operands), origin: undefined };
    return build.lambda(binding.name, [values], boxed(resultItem(results[0], call)));
  });
  const values = Array.isArray(given) ? build.arrayOf(given.map(boxed)) : given.values;
  const mask = parameters.reduce(
    (bits, { maps }, at) => bits | (+maps << at),
    rest?.maps ? -1 << parameters.length : 0,
  );
  const kind = RESULTS[results[0]];
  const element =
    types.RUNTIME_TYPES.get(kind & ~types.NULL) ?? (kind & ~types.ARRAYS ? 'ANY' : 'ARRAY');
  const isArray =
    Array.isArray(given) &&
    given.some(({ type }, at) => (mask >> at) & 1 && types.isWithin(type, types.ARRAYS));
  const type = types.arrayOf(kind & ~types.NULL) | (isArray ? 0 : kind);
  const template = `mapOverStrings($0, ${element}, $1, ${mask}, ${parameters[0].kind === 'nullable'})`;
  const mapped = context.js(template, each, values);
  if (!Array.isArray(given) || isArray) return { type, code: mapped };
  const doubtful = given.filter(({ type }, at) => (mask >> at) & 1 && type & types.ARRAYS);
  const test = build.pureJavascript(
    doubtful.map((_, at) => `$${at} instanceof NdArray`).join(' || '),
    doubtful.map(({ code }) => code),
  );
  const single = callExport(context, binding, runtime, convertAll(context, signature, given));
  return { type, code: build.conditional(test, mapped, boxed(resultItem(results[0], single))) };
}

function takeArguments(
  context: Context,
  { name }: Intrinsic,
  signature: Signature,
  count: Count,
): Item[] | Counted {
  const { parameters, required, rest } = signature;
  const most = rest ? Infinity : parameters.length;
  if (required === most) return context.takeMany(most);
  if (typeof count === 'number' && count <= most) {
    return context.takeMany(Math.max(count, required));
  }
  context.expose();
  const limits = [
    build.constant(name),
    codeOfCount(count),
    build.constant(required),
    build.constant(most),
  ];
  return { values: context.bind(context.js('popArguments(...$all)', ...limits), 'values') };
}

function callDeclared(
  context: Context,
  binding: Intrinsic,
  signature: Signature,
  count: Count,
  qualifiers: Expression,
): void {
  const { runtime, takesQualifiers, parameters, rest, results } = signature;
  if (!takesQualifiers && qualifiers.kind !== 'constant' && qualifiers.kind !== 'reference') {
    context.emit(qualifiers);
  }
  const given = takeArguments(context, binding, signature, count);
  const isKnown = Array.isArray(given) && !binding.library;
  const inline = isKnown && inlineForm(context, binding.name, given);
  if (inline) return inline.forEach((item) => context.push(item));
  const mayMap = Array.isArray(given)
    ? given.some(({ type }, at) => (parameters[at] ?? rest!).maps && type & types.ARRAYS)
    : [...parameters, rest].some((parameter) => parameter?.maps);
  if (mayMap) {
    const held = Array.isArray(given) ? given.map((item) => context.hold(item)) : given;
    return context.push(callMapping(context, binding, signature, held));
  }

  if (isKnown) {
    // No intrinsic keeps a numeric array that it takes as an array, or gives it back.
    const isLent = (at: number): boolean =>
      parameters[at]?.kind === 'array' || (binding.name === 'array_sort' && given.length === 1);
    given.filter((_, at) => isLent(at)).forEach((item) => context.ownership.noteLoan(item));
  }
  const operands = convertAll(context, signature, given);
  const order = [operands.length, ...operands.keys()];
  const call = takesQualifiers
    ? callExport(context, binding, runtime, [...operands, qualifiers], order)
    : callExport(context, binding, runtime, operands);
  const refined = isKnown && refinedResult(binding.name, given);
  if (!refined) return deliver(context, binding, signature, call);
  if (!signature.isPure) context.settle();
  // It has pushed one value, and that is all that it has done to the stack.
  const value = results.length === 0 ? context.js('$0, pop()', call) : call;
  context.push({ ...fromValue(refined, value), isNew: results[0] === 'array' });
}

function constantItem(
  declaration:
    number | { number: number; kind: ResultKind } | { string: string } | { dataType: string },
): Item {
  if (typeof declaration === 'number') return literal(types.INT, declaration);
  if ('number' in declaration) return literal(RESULTS[declaration.kind], declaration.number);
  if ('string' in declaration) return literal(types.STRING, declaration.string);
  const { dataType } = declaration;
  return dataType === 'null'
    ? literal(types.NULL, null)
    : { type: types.OTHER, code: runtimeName(dataType), dataType };
}

export function callIntrinsic(
  context: Context,
  binding: Intrinsic,
  count: Count,
  qualifiers: Expression,
): void {
  const { declaration, name } = binding;
  if (typeof declaration === 'string') {
    const short = binding.shortForm && parseSignature(binding.shortForm);
    const signature = short && short.required === count ? short : parseSignature(declaration);
    const isTraced = context.unit.debugs && !signature.isVariable && !context.instance.isGlue;
    if (!isTraced) return callDeclared(context, binding, signature, count, qualifiers);
    context.expose();
    const callee = context.unit.referenceTo(binding);
    return context.emit(
      context.js('invokeTraced($0, $1, $2)', callee, codeOfCount(count), qualifiers),
    );
  }
  if (typeof declaration === 'object') {
    if ('unsupported' in declaration) {
      const message = build.constant(`${name}: ${declaration.unsupported}`);
      return context.emitLast(context.js('raise(NOT_IMPLEMENTED, $0)', message));
    }
    if ('dataType' in declaration && binding.library) {
      const code = context.unit.libraryExport(binding.library, declaration.dataType);
      return context.push({ type: types.OTHER, code });
    }
    if ('special' in declaration) return lowerSpecial(context, name, count);
    if ('unary' in declaration) {
      return context.push(unaryOperation(context, declaration.unary, context.take()));
    }
    if ('operator' in declaration) {
      const [left, right] = context.takeMany(2);
      return context.push(binaryOperation(context, declaration.operator, left, right));
    }
  }
  context.push(constantItem(declaration));
}
