/** What a fused loop does with its elements. Each reduction gives what its runtime function would. */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Statement } from '../../ir/nodes.ts';
import type { Fused } from '../ir/operations.ts';
import * as types from '../types/type.ts';
import type { Type } from '../types/type.ts';
import { complexItem, partsOf } from './complex.ts';
import { cast, NOTHING, type Item } from './items.ts';
import { truthBit } from './scalars.ts';

interface LoopParts {
  dims: Expression;
  count: Expression;
  /** Of an element. */
  type: Type;
  /** Adds a last parameter: an array, or undefined, that is dead once the loop has read each element. */
  spare(): Expression;
  /** The `Line` to store in. */
  target(): { line: Expression; isRun: boolean; isUnsafe: Expression };
}

interface LoopCode {
  before: Statement[];
  each(at: Expression, element: Item): Statement[];
  result: Expression;
}

export interface Consumer {
  name: string;
  /** Each element waits for the last, so that there is no gain in unrolling. */
  isSerial?: boolean;
  /** Without this there is no loop. */
  make?(loop: LoopParts): LoopCode;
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

/** Doubles are added by Kahan's method, as in slsh, so that the last digits agree. Small integers add up exactly. */
function realSum(isExact: boolean, termOf: (element: Expression) => Expression): LoopCode {
  const [declareTotal, total, setTotal] = variable('total', build.constant(0));
  const numberOf = (element: Item): Expression => termOf(cast(element, types.DOUBLE).code);
  if (isExact) {
    return {
      before: [declareTotal],
      each: (_, element) => [setTotal(js('$0 + $1', total, numberOf(element)))],
      result: total,
    };
  }
  const [declareLost, lost, setLost] = variable('lost', build.constant(0));
  return {
    before: [declareTotal, declareLost],
    each(_, element) {
      const [declareTerm, term] = variable('term', js('$0 - $1', numberOf(element), lost));
      const [declareNext, next] = variable('next', js('$0 + $1', total, term));
      const keepLoss = setLost(js('$0 - $1 - $2', next, total, term));
      return [declareTerm, declareNext, keepLoss, setTotal(next)];
    },
    result: total,
  };
}

function complexSum(): LoopCode {
  const [declareReal, real, setReal] = variable('real', build.constant(0));
  const [declareImaginary, imaginary, setImaginary] = variable('imaginary', build.constant(0));
  return {
    before: [declareReal, declareImaginary],
    each(_, element) {
      const parts = partsOf(element);
      return [
        ...parts.before,
        setReal(js('$0 + $1', real, parts.real)),
        setImaginary(js('$0 + $1', imaginary, parts.imaginary)),
      ];
    },
    result: complexItem([], real, imaginary).code,
  };
}

const SUM: Consumer = {
  name: 'sum',
  isSerial: true,
  make({ type }) {
    if (type === types.COMPLEX) return complexSum();
    return realSum(type !== types.DOUBLE && !types.mayBe(type, types.LONGS), (element) => element);
  },
};

const SUM_OF_SQUARES: Consumer = {
  name: 'sumsq',
  isSerial: true,
  make: () => realSum(false, (element) => js('$0 * $0', element)),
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
    const [declareBuffer, buffer] = variable('buffer', js('indexBuffer($0)', count));
    const [declareIndices, indices] = variable('indices', js('$0.data', buffer));
    const [declareFound, found, setFound] = variable('found', build.constant(0));
    return {
      before: [declareBuffer, declareIndices, declareFound],
      each: (at, element) => [
        js('$0[$1] = $2', indices, found, at),
        setFound(js('$0 + $1', found, truthBit(element))),
      ],
      result: js('indicesFound($0, $1)', buffer, found),
    };
  },
};

/** A real array is not spare here, since two parts would be written over an element that has not been read. */
function fillingComplex({ dims, count, spare }: LoopParts): LoopCode {
  const [declareResult, result] = variable(
    'result',
    js('packedArray(COMPLEX, $0, $1)', dims, count),
  );
  const [declareOut, out] = variable('out', js('partsOf($0)', result));
  return {
    before: [js('$0?.source && recycle($0)', spare()), declareResult, declareOut],
    each(at, element) {
      const { before, real, imaginary } = partsOf(element);
      return [
        ...before,
        js('$0[2 * $1] = $2', out, at, real),
        js('$0[2 * $1 + 1] = $2', out, at, imaginary),
      ];
    },
    result,
  };
}

const FILLING: Consumer = {
  name: 'elementwise',
  make(loop) {
    const { dims, count, type } = loop;
    if (type === types.COMPLEX) return fillingComplex(loop);
    const made = js(`resultArray(${types.RUNTIME_TYPES.get(type)}, $0, $1)`, dims, count);
    const [declareResult, result] = variable('result', made);
    const [declareOut, out] = variable('out', js('$0.data', result));
    return {
      before: [js('recycle($0)', loop.spare()), declareResult, declareOut],
      each: (at, element) => [js('$0[$1] = $2', out, at, element.code)],
      result,
    };
  },
};

const STORING: Consumer = {
  name: 'store',
  make({ count, target }) {
    const { line, isRun, isUnsafe } = target();
    const [declareFilled, filled] = variable(
      'filled',
      js('beginStore($0, $1, $2)', line, count, isUnsafe),
    );
    const [declareOut, out] = variable('out', js('$0.data', filled));
    const [declareStart, start] = variable('start', js('$0.first', filled));
    const [declareStride, stride] = variable('stride', js('$0.step', filled));
    return {
      before: [declareFilled, declareOut, declareStart, ...(isRun ? [] : [declareStride])],
      each: (at, { code }) => [
        isRun
          ? js('$0[$1 + $2 | 0] = $3', out, start, at, code)
          : js('$0[$1 + imul($2, $3) | 0] = $4', out, start, at, stride, code),
      ],
      result: js('endStore($0, $1)', line, filled),
    };
  },
};

export const CONSUMERS: Record<Fused['consumer'], Consumer> = {
  elementwise: FILLING,
  store: STORING,
  shape: { name: 'check-shapes' },
  sum: SUM,
  sumsq: SUM_OF_SQUARES,
  min: extreme('min', '<'),
  max: extreme('max', '>'),
  any: counter('any', '+($0 > 0)'),
  all: counter('all', '+($0 > 0 && $0 === $1)'),
  count: counter('count', '$0'),
  where: WHERE,
};
