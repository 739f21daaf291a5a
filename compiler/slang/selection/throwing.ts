/** The operations that only throw, for `passes/throws.ts`. */
import * as build from '../../ir/builders.ts';
import type { Throwing } from '../../passes/throws.ts';

/** For each template that throws, one that makes the same error. */
const MAKERS = new Map([
  ['raise(...$all)', 'errorOf(...$all)'],
  ['throwAgain(...$all)', '$0'],
  ['leavePlace(...$all)', 'leavingPlace(...$all)'],
  ['raiseRunTimeError($0)', 'errorOf(RUN_TIME_ERROR, $0)'],
  ['formatError($0,$1)', 'errorOf(RUN_TIME_ERROR, format($0, $1))'],
]);

export const THROWING: Throwing = {
  errorOf({ primitive, operands, origin }) {
    const maker = MAKERS.get(primitive.code!);
    return maker === undefined ? undefined : build.javascript(maker, operands, origin);
  },
  throwing: (error) => build.javascript('throwAgain($0)', [error]),
};
