import type { Value } from '../../../runtime/scheme/values.ts';
import { operation } from '../../ir/builders.ts';
import type { Expression, Origin, Primitive, Statement, Type } from '../../ir/nodes.ts';
import { contains } from '../../ir/traversal.ts';
import { ANY, UNSPECIFIED } from '../types.ts';
import { arithmeticPrimitives } from './arithmetic.ts';
import { controlPrimitives } from './control.ts';
import { port, type Declaration, type Declarations, type Parameter } from './declaration.ts';
import { equivalencePrimitives } from './equivalence.ts';
import { javaScriptPrimitives } from './javascript.ts';
import { devicePrimitives } from './lamblisp-devices.ts';
import { lambLispPrimitives } from './lamblisp.ts';
import { listPrimitives } from './lists.ts';
import { numberPrimitives } from './numbers.ts';
import { portPrimitives } from './ports.ts';
import { procedurePrimitives } from './procedures.ts';
import { textPrimitives } from './text.ts';
import { vectorPrimitives } from './vectors.ts';

/** A declaration, as the IR sees it. */
export class SchemePrimitive implements Primitive {
  readonly parameters: Parameter[];
  readonly removable: boolean;
  readonly timeless: boolean;
  readonly repeatable: boolean;
  readonly tests: Primitive['tests'];
  readonly fold: Primitive['fold'];
  readonly loads: Primitive['loads'];
  readonly stores: Primitive['stores'];

  constructor(
    readonly name: string,
    readonly declaration: Declaration,
  ) {
    const { takes, optional = [], pure = false, timeless = false, tests, fold } = declaration;
    this.parameters = [...takes, ...optional];
    this.timeless = timeless;
    this.removable = timeless || pure;
    const { double, operator, ofDouble, repeatable = false } = declaration;
    this.repeatable =
      repeatable || (timeless && !!tests) || !!(fold ?? double ?? operator ?? ofDouble);
    this.tests = tests;
    this.loads = declaration.loads;
    this.stores = declaration.stores;
    this.fold = fold && ((operands) => foldSafely(fold, operands as Value[]));
  }

  resultType(operands: Type[]): Type {
    const { gives } = this.declaration;
    return typeof gives === 'function' ? gives(operands) : gives;
  }

  operandType(index: number): Type {
    return this.parameters[index]?.type ?? ANY;
  }
}

function foldSafely(fold: (...operands: Value[]) => Value, operands: Value[]): Value | undefined {
  try {
    return fold(...operands);
  } catch {
    // The error belongs to run time, where the program may catch it.
    return undefined;
  }
}

const DECLARATIONS: Declarations = {
  ...equivalencePrimitives,
  ...arithmeticPrimitives,
  ...numberPrimitives,
  ...listPrimitives,
  ...textPrimitives,
  ...vectorPrimitives,
  ...portPrimitives,
  ...controlPrimitives,
  ...procedurePrimitives,
  ...javaScriptPrimitives,
  ...lambLispPrimitives,
  ...devicePrimitives,
};

/** Names that start with % are for the library's own code, and are not first class. */
export const PRIMITIVES: ReadonlyMap<string, SchemePrimitive> = new Map(
  Object.entries(DECLARATIONS).map(([name, declaration]) => [
    name,
    new SchemePrimitive(name, declaration),
  ]),
);

/** An operation with exactly the operands that the named primitive's code takes. */
export function primitive(name: string, operands: Expression[], origin?: Origin): Expression {
  return operation(PRIMITIVES.get(name)!, operands, origin);
}

function isAction(node: Statement): boolean {
  if (node.kind !== 'operation') return ['call', 'assign', 'jump'].includes(node.kind);
  if (!(node.primitive instanceof SchemePrimitive)) return !node.primitive.removable;
  const { declaration, parameters } = node.primitive;
  return declaration.gives === UNSPECIFIED || parameters.includes(port);
}

/** Whether it may do more than give a value or fail, so that a check must not move past it. */
export function mayAct(node: Expression): boolean {
  return contains(node, isAction);
}
