/** What a fused loop does with its elements. Each reduction gives what its runtime function would. */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Statement } from '../../ir/nodes.ts';
import type { Reduction } from '../ir/operations.ts';
import * as types from '../types/type.ts';
import type { Type } from '../types/type.ts';
import { NOTHING, type Item } from './items.ts';
import { truthBit } from './scalars.ts';

export interface Consumer {
  name: string;
  /** Its last parameter is an array that is dead once the loop has read each element. */
  takesSpare?: boolean;
  /** Each element waits for the last, so that there is no gain in unrolling. */
  isSerial?: boolean;
  make(loop: { dims: Expression; count: Expression; type: Type }): {
    before: Statement[];
    each(at: Expression, element: Item): Statement[];
    result: Expression;
  };
}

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

const FILLING: Consumer = {
  name: 'elementwise',
  takesSpare: true,
  make({ dims, count, type }) {
    const made = js(`resultArray(${types.RUNTIME_TYPES.get(type)}, $0, $1)`, dims, count);
    const [declareResult, result] = variable('result', made);
    const [declareOut, out] = variable('out', js('$0.data', result));
    return {
      before: [declareResult, declareOut],
      each: (at, element) => [js('$0[$1] = $2', out, at, element.code)],
      result,
    };
  },
};

export const CONSUMERS: Record<Reduction | 'elementwise', Consumer> = {
  elementwise: FILLING,
  sum: SUM,
  min: extreme('min', '<'),
  max: extreme('max', '>'),
  any: counter('any', '+($0 > 0)'),
  all: counter('all', '+($0 > 0 && $0 === $1)'),
  where: WHERE,
};
