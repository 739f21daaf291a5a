/** S-Lang's abstract operations. `selection/` has the JavaScript for each. */
import type { Foreign, Global, Intrinsic, UserFunction } from '../analysis/bindings.ts';
import type { Scope } from '../analysis/scope.ts';
import type { Signature, UnaryForm } from '../intrinsics/declaration.ts';
import type { Name } from '../syntax/tree.ts';
import {
  ANY,
  ARRAYS,
  CHAR,
  COMPLEX,
  DOUBLE,
  INT,
  LIST,
  NEVER,
  NULL,
  OTHER,
  STRING,
  STRUCT,
  STRUCT_OR_NULL,
  type Type,
} from '../types/type.ts';
import type { Constant, Instance, Register, Routine, Slot, Temporary } from './nodes.ts';

/** The type of an operation that is there for its effect. */
export const VOID = NULL;

/** The services of the runtime, which do the same whatever the types of their operands, and the type of each result. */
export const SERVICES = {
  // The real stack. `values` is a list of values that compiled code keeps for itself.
  push: VOID,
  pop: ANY,
  popMany: OTHER,
  popArguments: OTHER,
  /** Its depth, once as many more values as the first operand says have been pushed. */
  stackDepth: INT,
  /** By how much the first depth exceeds the second, if it does. */
  countPushed: INT,
  values: OTHER,

  // Making values.
  list: LIST,
  arrayOfValues: ARRAYS,
  binaryString: OTHER,
  imaginary: COMPLEX,
  concatenate: STRING,
  replaceEvery: STRING,
  mergeFields: STRUCT,
  innerProduct: ARRAYS,
  asDouble: DOUBLE,

  // Boxes and references.
  newBox: OTHER,
  readBox: ANY,
  writeBox: VOID,
  fieldReference: OTHER,
  elementReference: OTHER,
  asReference: OTHER,
  readReference: ANY,
  writeReference: VOID,
  pushDereferenced: VOID,

  // Calls through the real stack, of a callee with a count and qualifiers.
  invoke: VOID,
  invokeTraced: VOID,
  callValue: VOID,
  callImported: VOID,
  importedValue: OTHER,
  redefine: VOID,
  loadOnFirstCall: VOID,

  // Qualifiers. One that was not given is undefined.
  asQualifiers: STRUCT_OR_NULL,
  popQualifier: ANY,
  givenOr: ANY,
  isGiven: INT,

  // Errors.
  raise: NEVER,
  rethrow: VOID,
  throwAgain: NEVER,
  throwIfPending: VOID,
  throwUnlessCleared: VOID,
  caught: OTHER,
  isCaughtBy: CHAR,
  exceptionInfo: STRUCT,
  expectations: OTHER,
  expectError: VOID,
  restoreExpectations: VOID,
  beginHandling: OTHER,
  endHandling: VOID,
  uninitialized: NEVER,
  readOnly: NEVER,
  notVariable: STRING,
  notImplemented: NEVER,
  noUserBlock: NEVER,

  // The debugger, and code that is compiled as it is reached.
  describeFrame: VOID,
  reachLine: VOID,
  beginStatement: VOID,
  endStatement: VOID,
  expandDollars: STRING,

  // Tests of a register.
  isSame: CHAR,
  isAtMost: CHAR,
} as const satisfies Record<string, Type>;

export type Service = keyof typeof SERVICES;

/** An operation on raw numbers, which a loop can also do for each element of arrays. */
export type ScalarOperation =
  | { kind: 'binary'; operator: string }
  | { kind: 'unary'; form: UnaryForm }
  | { kind: 'cast'; type: Type }
  /** Of two real numbers. */
  | { kind: 'function'; name: 'atan2' | 'hypot' | '_diff' }
  /** `_min` and `_max`. */
  | { kind: 'extreme'; better: '<=' | '>=' };

/** `count` is the length of what `where` would give. */
export type Reduction = 'sum' | 'sumsq' | 'min' | 'max' | 'any' | 'all' | 'where' | 'count';

/** One element of an array expression, from one element of each operand. */
export type Formula =
  | Constant
  | { kind: 'operand'; index: number }
  /** The element of the operand `source` that is at a position. */
  | { kind: 'gather'; source: number; position: Formula }
  | { kind: 'apply'; scalar: ScalarOperation; operands: Formula[] };

export interface IntrinsicCall {
  op: 'intrinsic';
  binding: Intrinsic;
  signature: Signature;
  /** The arguments are one operand, a list of values. Either way the qualifiers follow, if it takes them. */
  isListed: boolean;
  /** It pushes one value, which is taken at once, and does nothing else to the stack. */
  popsResult: boolean;
  /** From inference: whether it is called once for each string of an array. */
  maps?: 'perhaps' | 'surely' | undefined;
}

/** What lowering makes. Inference fills in the optional fields. */
type Lowered =
  | IntrinsicCall
  | { op: 'service'; service: Service }
  | { op: 'binary'; operator: string }
  | { op: 'unary'; form: UnaryForm }
  /** `++` and `--`, which keep a small integer's type. */
  | { op: 'increment'; operator: string }
  /** `case`: the subject and the candidate. */
  | { op: 'matches' }
  /** 1 if `if` would take the operand as true, and otherwise 0; or the opposite. */
  | { op: 'truth'; isNegated: boolean }
  | { op: 'to-integer' }
  | { op: 'to-string' }
  /** What `string` gives. */
  | { op: 'text' }
  /** The operand, with its type forgotten; or, with `type`, a `Value` that is known to have that type. */
  | { op: 'forget' }
  | { op: 'assume'; type: Type }
  /** The operand, which is a reference. */
  | { op: 'address' }
  | { op: 'dereference' }
  /** With `isShared`, its items are constants and it is only read, so it is made once. */
  | { op: 'array'; isShared?: boolean }
  | { op: 'list' }
  /** `@Array_Type (type, dims)`. */
  | { op: 'make-array' }
  /** The first, the last and the step, or with `isCounted` the count. An end may be undefined. */
  | { op: 'range'; isCounted: boolean }
  /** The indices, or a list of them; then the target; and for `store`, the value. */
  | { op: 'index'; isListed: boolean }
  | { op: 'store'; isListed: boolean }
  /** The operands as a list of indices. */
  | { op: 'indices' }
  | { op: 'struct'; names: string[] }
  | { op: 'typedef'; name: Name; fields: string[] }
  | { op: 'field'; name: string; isSure?: boolean }
  | { op: 'set-field'; name: string; isSure?: boolean }
  /** A name and the qualifiers. */
  | { op: 'qualifier' }
  | { op: 'call'; routine: Routine; instance?: Instance }
  /** A global that functions share and that has no box. `form` is the type of all that it ever holds. */
  | { op: 'global'; global: Global; cell?: { readonly type: Type } }
  | { op: 'set-global'; global: Global; cell?: { readonly type: Type } }
  | { op: 'register'; register: Register }
  | { op: 'set-register'; register: Register }
  /** What a slot or a shared global holds as a `Value`, or undefined. */
  | { op: 'contents'; slot: Slot; form?: Type }
  | { op: 'global-contents'; global: Global; cell?: { readonly type: Type } }
  /** The routine as a JavaScript function. With `runsOnce`, calls after the first do nothing. */
  | { op: 'function'; routine: Routine; runsOnce: boolean; instance?: Instance }
  /** A function or an intrinsic variable as a value, made from these entries. With none, the linker has it. */
  | {
      op: 'callable';
      binding: UserFunction | Intrinsic;
      entries: Routine[] | undefined;
      instances?: Instance[];
    }
  // What the linker supplies.
  | { op: 'box'; global: Global }
  | { op: 'box-contents'; global: Global; type: Type }
  | { op: 'modules'; binding: Foreign }
  | { op: 'library-export'; library: string; name: string }
  | { op: 'late-text'; name: Name; scope: Scope }
  | { op: 'scope'; scope: Scope };

/** What inference puts in the place of those, where types allow. */
type Inferred =
  /** The last operand never gives a value. */
  | { op: 'abort' }
  | { op: 'scalar'; scalar: ScalarOperation }
  /** At least one operand is an array of raw or complex numbers. */
  | { op: 'elementwise'; scalar: ScalarOperation }
  | { op: 'reduce'; reduction: Reduction }
  /** The operand, unless it is NULL: then it fails as `user` would, given operands of these types. */
  | { op: 'not-null'; user: Operation; types: Type[] }
  | { op: 'integer-range' }
  /** `Double_Type[n]`. */
  | { op: 'new-array'; element: string }
  /** The same operands as `index`, for an array or a string that gives a part of itself. A view is the runtime's `Line`. */
  | { op: 'slice'; isView?: boolean }
  /** Gives the last operand, in which the temporaries stand for the others. */
  | { op: 'holding'; temporaries: Temporary[] }
  /** Whether each two operands are combined as doubles, and, unless `hasArray` says so already, one is an array. */
  | { op: 'are-doubles'; hasArray: boolean }
  /** An operand that has passed that test, for a fused loop. */
  | { op: 'spread' }
  /** Whether every operand is an array of this element type. */
  | { op: 'are-arrays'; element: Type };

/** What fusion puts in the place of `elementwise` and `reduce`: one loop. */
export interface Fused {
  op: 'fused';
  formula: Formula;
  operators: number;
  /** What becomes of the elements. `store` puts them in its first operand, and `shape` only checks that the operands agree. */
  consumer: Reduction | 'elementwise' | 'store' | 'shape';
}

export type Operation = Lowered | Inferred | Fused;

export type OperationOf<Op extends Operation['op']> = Extract<Operation, { op: Op }>;
