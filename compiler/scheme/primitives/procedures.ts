/** What the SRFI libraries need of procedures, and cannot say in Scheme. */
import * as T from '../types.ts';
import { procedure, type Declarations } from './declaration.ts';

export const procedurePrimitives: Declarations = {
  /** The most parameters that any clause names, not counting the fuel or a rest parameter. */
  '%parameter-count': { takes: [procedure], gives: T.FIXNUM, code: '$0.length - 1', pure: true },
};
