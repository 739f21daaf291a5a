/** The intrinsics that a fused loop can end in. Each gives what its runtime function would. */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Statement, type Type } from '../../ir/nodes.ts';
import * as types from '../types.ts';
import type { Context } from './context.ts';
import { fusedOf, runLoop, type Consumer } from './fusion.ts';
import { NOTHING, type Item } from './items.ts';
import { truthBit } from './scalars.ts';

const js = (template: string, ...operands: Expression[]): Expression =>
  build.javascript(template, operands);

function variable(
  name: string,
  value: Expression,
): [Statement, Expression, (value: Expression) => Statement] {
  const own = new Variable(name);
  return [build.bind(own, value), build.reference(own), (next) => build.assign(own, next)];
}

/** Doubles are added by Kahan's method, as in slsh, so that the last digits agree. */
const SUM: Consumer = {
  name: 'sum',
  isSerial: true,
  make({ type }) {
    const [declareTotal, total, setTotal] = variable('total', build.constant(0));
    if (type !== types.DOUBLE) {
      return {
        before: [declareTotal],
        each: (_, element) => [setTotal(js('$0 + $1', total, element.code))],
        result: total,
      };
    }
    const [declareLost, lost, setLost] = variable('lost', build.constant(0));
    return {
      before: [declareTotal, declareLost],
      each(_, element) {
        const [declareTerm, term] = variable('term', js('$0 - $1', element.code, lost));
        const [declareNext, next] = variable('next', js('$0 + $1', total, term));
        const keepLoss = setLost(js('$0 - $1 - $2', next, total, term));
        return [declareTerm, declareNext, keepLoss, setTotal(next)];
      },
      result: total,
    };
  },
};

/** NaN is passed over, unless that is all there is. */
const extreme = (name: string, better: string): Consumer => ({
  name,
  make({ count }) {
    const [declareBest, best, setBest] = variable('best', build.constant(NaN));
    return {
      before: [js('$0 === 0 && emptyReduction($1)', count, build.constant(name)), declareBest],
      each(_, element) {
        const [declareValue, value] = variable('value', element.code);
        const isBetter = js(`$0 ${better} $1 || $1 !== $1`, value, best);
        return [declareValue, build.conditional(isBetter, setBest(value) as Expression, NOTHING)];
      },
      result: best,
    };
  },
});

const counter = (name: string, result: string): Consumer => ({
  name,
  make({ count }) {
    const [declare, found, set] = variable('found', build.constant(0));
    return {
      before: [declare],
      each: (_, element) => [set(js('$0 + $1', found, truthBit(element)))],
      result: js(result, found, count),
    };
  },
});

/** Every index is written, and only those that are wanted are kept: there is no branch to mispredict. */
const WHERE: Consumer = {
  name: 'where',
  make({ count }) {
    const [declareIndices, indices] = variable('indices', js('indexBuffer($0)', count));
    const [declareFound, found, setFound] = variable('found', build.constant(0));
    return {
      before: [declareIndices, declareFound],
      each: (at, element) => [
        js('$0[$1] = $2', indices, found, at),
        setFound(js('$0 + $1', found, truthBit(element))),
      ],
      result: js('indicesFound($0, $1)', indices, found),
    };
  },
};

const EXACT_AS_DOUBLE = types.NUMBERS & ~types.LONGS;

/** For each: its loop, the kinds of element that the loop suits, and its result's type if not theirs. */
const REDUCTIONS: Record<string, [Consumer, Type, Type?]> = {
  sum: [SUM, EXACT_AS_DOUBLE & ~types.FLOAT, types.DOUBLE],
  min: [extreme('min', '<'), EXACT_AS_DOUBLE],
  max: [extreme('max', '>'), EXACT_AS_DOUBLE],
  any: [counter('any', '+($0 > 0)'), types.INTEGERS, types.CHAR],
  all: [counter('all', '+($0 > 0 && $0 === $1)'), types.INTEGERS, types.CHAR],
  where: [WHERE, types.INTEGERS, types.arrayOf(types.INT)],
};

export function fusedReduction(context: Context, name: string, array: Item): Item | undefined {
  const element = types.rawElementOf(array.type);
  if (!element || !Object.hasOwn(REDUCTIONS, name)) return undefined;
  const [consumer, suited, type = element] = REDUCTIONS[name];
  return element & suited
    ? { type, code: runLoop(context, fusedOf(context, array), consumer), isNew: name === 'where' }
    : undefined;
}
