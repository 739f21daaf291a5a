/** A call of an intrinsic: the checks of its arguments, which come from its declaration, and the call itself. */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression } from '../../ir/nodes.ts';
import type { Intrinsic } from '../analysis/bindings.ts';
import {
  PARAMETERS,
  RESULTS,
  type Parameter,
  type ResultKind,
  type Signature,
} from '../intrinsics/declaration.ts';
import type { IntrinsicCall } from '../ir/operations.ts';
import * as types from '../types/type.ts';
import { boxed, cast, constantOf, fromValue, truthValue, type Item } from './items.ts';
import { holding, Site } from './site.ts';

/** The arguments; or, if their number shows only at run time, a list of them. */
type Arguments = Item[] | Expression;

function argumentFor(site: Site, kind: Parameter['kind'], item: Item): Expression {
  const [converter, type] = PARAMETERS[kind];
  if (!converter) return boxed(item);
  if (types.isWithin(item.type, type) || (kind === 'type' && item.isDataType)) return item.code;
  const isImplicit =
    types.isRaw(type) &&
    types.isRaw(item.type) &&
    (type === types.DOUBLE || types.mayBe(item.type, types.INTEGERS));
  return isImplicit ? cast(item, type).code : site.js(`${converter}($0)`, boxed(item));
}

/** A constant is prepared when it is first used, so that a bad one fails where it is written. */
function prepared(site: Site, { kind, prepare }: Parameter, item: Item): Expression {
  const code = argumentFor(site, kind, item);
  if (!prepare) return code;
  const preparing = site.js(`${prepare}($0)`, code);
  if (constantOf(item) === undefined) return preparing;
  const name = prepare.replace(/^compile/, '').toLowerCase();
  const cache = site.module.variable(`${prepare} ${constantOf(item)}`, name);
  const kept = build.reference(cache);
  return build.conditional(site.js('$0 !== undefined', kept), kept, build.assign(cache, preparing));
}

function convertAll(site: Site, { parameters, rest }: Signature, given: Arguments): Expression[] {
  if (Array.isArray(given)) {
    const codes = given.map((item, at) => prepared(site, parameters[at] ?? rest!, item));
    const fixed = parameters.map((_, at) => codes[at] ?? build.constant(undefined));
    return rest
      ? [...fixed, build.arrayOf(codes.slice(parameters.length))]
      : fixed.slice(0, given.length);
  }
  const fixed = parameters.map((parameter, at) => {
    const code = build.pureJavascript(`$0[${at}]`, [given]);
    const converted = prepared(site, parameter, { type: types.ANY, code });
    if (!parameter.isOptional) return converted;
    return build.conditional(
      site.js(`$0.length > ${at}`, given),
      converted,
      build.constant(undefined),
    );
  });
  if (!rest) return fixed;
  const [converter] = PARAMETERS[rest.kind];
  const template = `$0.slice(${parameters.length})${converter ? `.map(${converter})` : ''}`;
  return [...fixed, site.js(template, given)];
}

/** The qualifiers are evaluated last, and passed first. */
function callOf(
  site: Site,
  { library }: Intrinsic,
  signature: Signature,
  given: Arguments,
  qualifiers?: Item,
): Expression {
  const operands = convertAll(site, signature, given);
  const order = [...operands.keys()];
  if (qualifiers) order.unshift(operands.push(qualifiers.code) - 1);
  const list = order.map((at) => `$${at}`).join();
  if (!library) return site.js(`${signature.runtime}(${list})`, ...operands);
  const callee = site.module.libraryExport(library, signature.runtime);
  return site.js(`$${operands.length}(${list})`, ...operands, callee);
}

export function resultItem(kind: ResultKind, code: Expression): Item {
  return kind === 'bool' || kind === 'flag'
    ? truthValue(code, RESULTS[kind])
    : { type: RESULTS[kind], code };
}

/** Calls the function once for each string, if a parameter marked `*` is given an array. */
function callMapping(
  site: Site,
  { binding, signature, maps }: IntrinsicCall,
  given: Arguments,
): Expression {
  const { parameters, rest, results } = signature;
  const single = (at: Site, values: Arguments): Expression =>
    boxed(resultItem(results[0], callOf(at, binding, signature, values)));
  const each = site.module.hoist(`each ${binding.library} ${binding.name}`, binding.name, () => {
    const values = new Variable('values');
    const nowhere = new Site(site.module, undefined, site.type);
    return build.lambda(binding.name, [values], single(nowhere, build.reference(values)));
  });
  const mask = parameters.reduce(
    (bits, parameter, at) => bits | (+parameter.maps << at),
    rest?.maps ? -1 << parameters.length : 0,
  );
  const element =
    types.RUNTIME_TYPES.get(site.type.element!) ??
    (types.isWithin(RESULTS[results[0]], types.ARRAYS) ? 'ARRAY' : 'ANY');
  const template = `mapOverStrings($0, ${element}, $1, ${mask}, ${parameters[0].kind === 'nullable'})`;
  const mapped = (values: Arguments): Expression =>
    site.js(template, each, Array.isArray(values) ? build.arrayOf(values.map(boxed)) : values);
  if (!Array.isArray(given) || maps === 'surely') return mapped(given);
  return holding(given, (held) => {
    const doubtful = held.filter(
      ({ type }, at) => (mask >> at) & 1 && types.mayBe(type, types.ARRAYS),
    );
    const test = build.pureJavascript(
      doubtful.map((_, at) => `$${at} instanceof NdArray`).join(' || '),
      doubtful.map(({ code }) => code),
    );
    return build.conditional(test, mapped(held), single(site, held));
  });
}

function lengthOf(site: Site, { type, code }: Item): Item | undefined {
  const hasLength = types.isWithin(type, types.LIST) || types.isWithin(type, types.ARRAYS);
  return hasLength ? site.result('$0.length', code) : undefined;
}

export function selectIntrinsic(site: Site, call: IntrinsicCall, operands: Item[]): Item {
  const { binding, signature, isListed, popsResult, maps } = call;
  const { type } = site;
  const items = [...operands];
  const qualifiers = signature.takesQualifiers ? items.pop() : undefined;
  const given = isListed ? items[0].code : items;
  if (maps) return { type, code: callMapping(site, call, given) };
  const length = binding.name === 'length' && !binding.library && lengthOf(site, items[0]);
  if (length) return length;
  const code = callOf(site, binding, signature, given, qualifiers);
  if (popsResult) return site.result('$0, pop()', code);
  if (signature.results.length !== 1) return { type, code };
  const result = resultItem(signature.results[0], code);
  return result.type === type ? site.withLengthChecked(result) : fromValue(type, code);
}
