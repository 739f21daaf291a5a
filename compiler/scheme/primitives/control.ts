/** Values, errors, the system, and what the library's Scheme code builds control out of. */
import { NEVER } from '../../ir/nodes.ts';
import * as T from '../types.ts';
import {
  any,
  index,
  list,
  predicate,
  string,
  templateText,
  textOf,
  type Declaration,
  reaching,
  type Declarations,
  type Parameter,
} from './declaration.ts';

const condition: Parameter = {
  name: 'error-object',
  type: T.OTHER,
  check: { test: '$ instanceof Condition', expected: 'an error object' },
};

const errorOfKind = (kind: string): Declaration =>
  predicate(`$0 instanceof Condition && $0.kind === '${kind}'`, T.OTHER, NEVER);
const effect = (takes: Parameter[], code: string): Declaration => ({
  takes,
  gives: T.UNSPECIFIED,
  code,
});

export const controlPrimitives: Declarations = {
  'procedure?': predicate(`typeof $0 === 'function'`, T.PROCEDURE),
  values: { takes: [], rest: any, gives: T.ANY, code: 'values($0)', timeless: true },
  /** The values of an expression as an array: so many, or with a true third operand at least so many. */
  '%receive': { takes: [any, index, any], gives: T.VECTOR, code: 'receiveValues($0, $1, $2)' },
  '%element': { takes: [any, index], gives: T.ANY, code: '$0[$1]', pure: true },

  error: {
    takes: [{ ...any, name: 'message' }],
    rest: any,
    gives: NEVER,
    code: `signal('error', $0, $1)`,
  },
  '%make-error': {
    takes: [any, any],
    gives: T.OTHER,
    code: `new Condition('error', $0, $1)`,
    pure: true,
  },
  'error-object?': predicate('$0 instanceof Condition', T.OTHER, NEVER),
  'error-object-message': { takes: [condition], gives: T.ANY, code: '$0.message' },
  'error-object-irritants': { takes: [condition], gives: T.LIST, code: 'listOf($0.irritants)' },
  'read-error?': errorOfKind('read'),
  'file-error?': errorOfKind('file'),
  /** `(%wrong-type 'who "a pair" value)` */
  '%wrong-type': {
    takes: [any, any, any],
    gives: NEVER,
    code: (use) => `wrongType(${textOf(use, 0)}, ${textOf(use, 1)}, $2)`,
  },
  '%uncaught': { takes: [any], gives: NEVER, code: 'throwUncaught($0)' },
  '%handler-returned': { takes: [any], gives: NEVER, code: 'handlerReturned($0)' },
  '%current-handler': { takes: [], gives: T.OTHER | T.FALSE, code: 'currentHandler()', pure: true },
  '%make-handler': { takes: [any], gives: T.OTHER, code: 'new Handler($0)', pure: true },
  '%set-handler!': effect([any], 'setHandler($0)'),
  '%enter-wind!': effect([any, any], 'enterWind($0, $1)'),
  '%leave-wind!': effect([], 'leaveWind()'),
  '%make-parameter': {
    takes: [any, any],
    optional: [any],
    gives: T.PROCEDURE,
    code: 'makeParameter($0, $1, $2)',
    timeless: true,
  },
  '%make-library-parameter': {
    takes: [any],
    gives: T.PROCEDURE,
    code: 'makeLibraryParameter($0)',
    timeless: true,
  },
  '%parameter-converter': {
    takes: [any],
    gives: T.PROCEDURE | T.FALSE,
    code: 'parameterConverter($0)',
  },
  '%set-parameter!': effect([any, any], 'setParameter($0, $1)'),
  /** Counts the calls that a loop stands for, against the limit on recursion. */
  '%deeper': { takes: [index], gives: T.COUNTER, code: '$0 < limits.frames ? $0 + 1 : tooDeep()' },

  ...reaching(['compiler'], {
    '%compile': { takes: [any, any], gives: T.PROCEDURE, code: 'evaluator().compile($0, $1)' },
    '%environment': { takes: [list], gives: T.OTHER, code: 'evaluator().environment($0)' },
    '%interaction-environment': { takes: [], gives: T.OTHER, code: 'evaluator().interaction()' },
    '%open-text': {
      takes: [string, string, index],
      gives: T.PROCEDURE,
      code: 'evaluator().openText($0, $1, $2)',
    },
    /** Gives a procedure that compiles each form of a file in turn, and then gives #f. */
    '%open-source': {
      takes: [string, any],
      gives: T.PROCEDURE,
      code: 'evaluator().openSource($0, $1)',
    },
  }),

  ...reaching(['process'], {
    'command-line': { takes: [], gives: T.LIST, code: 'commandLine()' },
    'emergency-exit': { takes: [], optional: [any], gives: NEVER, code: 'exitWith($0)' },
  }),
  ...reaching(['environment'], {
    'get-environment-variable': {
      takes: [string],
      gives: T.STRING | T.FALSE,
      code: 'getEnvironmentVariable($0)',
    },
    'get-environment-variables': { takes: [], gives: T.LIST, code: 'getEnvironmentVariables()' },
  }),
  'current-second': { takes: [], gives: T.FLONUM, code: 'Date.now() / 1000', unboxed: true },
  'current-jiffy': { takes: [], gives: T.FIXNUM, code: 'currentJiffy()' },
  'jiffies-per-second': { takes: [], gives: T.COUNTER, code: '1000000', timeless: true },
  features: {
    takes: [],
    gives: T.LIST,
    code: ({ features }) => `featureList([${features.map(templateText)}])`,
  },
};

/** Procedures that the runtime writes in TypeScript against the unwinding protocol. */
export const RUNTIME_PROCEDURES: Readonly<
  Record<string, { exported: string } & Pick<Declaration, 'reaches'>>
> = {
  '%apply': { exported: 'applyToList' },
  '%apply-values': { exported: 'applyToValues' },
  '%call-handler': { exported: 'callHandler' },
  '%call-with-binding': { exported: 'callWithBinding' },
  '%call-with-guard': { exported: 'callWithGuard' },
  '%raise-again': { exported: 'raiseAgain' },
  '%js-await': { exported: 'awaitPromise', reaches: ['javascript', 'promises'] },
  '%call/cc': { exported: 'callWithContinuation' },
  '%leave-all-winds': { exported: 'leaveAllWinds' },
  'current-input-port': { exported: 'currentInputPort' },
  'current-output-port': { exported: 'currentOutputPort' },
  'current-error-port': { exported: 'currentErrorPort' },
};
