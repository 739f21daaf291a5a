/** The JavaScript for a primitive on boxed operands, with the checks that their types leave. */
import type { Value } from '../../../runtime/scheme/values.ts';
import {
  NEVER,
  UNKNOWN,
  type Expression,
  type Operation,
  type Primitive,
  type Type,
} from '../../ir/nodes.ts';
import { remainingTest } from '../primitives/declaration.ts';
import type { SchemePrimitive } from '../primitives/index.ts';
import { typeOf } from './representations.ts';

/** Most uses of a primitive are alike, so this many of its choices are remembered. */
const MOST_REMEMBERED = 8;

interface Choice {
  hot: boolean;
  types: Type[];
  /** The operands' values, if the declaration asked for any. */
  constants: (Value | undefined)[] | undefined;
  selected: Primitive;
}

const anyResult = (): Type => UNKNOWN;
const noResult = (): Type => NEVER;

const constantOf = (node: Expression): Value | undefined =>
  node.kind === 'constant' ? (node.value as Value) : undefined;

function suits({ types, constants }: Choice, operands: Expression[]): boolean {
  if (types.length !== operands.length) return false;
  for (let at = 0; at < types.length; at++) {
    if (types[at] !== typeOf(operands[at])) return false;
    if (constants && constants[at] !== constantOf(operands[at])) return false;
  }
  return true;
}

export class Templates {
  private readonly choices = new Map<Primitive, Choice[]>();

  constructor(
    private readonly fixedOutput: boolean,
    private readonly features: string[],
  ) {}

  select({ primitive, operands }: Operation, hot: boolean): Primitive {
    let choices = this.choices.get(primitive);
    if (!choices) this.choices.set(primitive, (choices = []));
    for (let at = 0; at < choices.length; at++) {
      if (choices[at].hot === hot && suits(choices[at], operands)) return choices[at].selected;
    }
    const choice = this.choose(primitive as SchemePrimitive, operands, hot);
    if (choices.unshift(choice) > MOST_REMEMBERED) choices.pop();
    return choice.selected;
  }

  private choose(primitive: SchemePrimitive, operands: Expression[], hot: boolean): Choice {
    const { name, removable, timeless, declaration, parameters } = primitive;
    const { fixedOutput, features } = this;
    const types = operands.map(typeOf);
    let constants: Choice['constants'];
    const constant = (at: number): Value | undefined =>
      (constants ??= operands.map(constantOf))[at];
    let code =
      typeof declaration.code === 'string'
        ? declaration.code
        : declaration.code({ types, constant, hot, fixedOutput, features });
    for (let at = Math.min(parameters.length, operands.length) - 1; at >= 0; at--) {
      const test = remainingTest(parameters[at], types[at], at);
      if (test) {
        code = `${test} ? (${code}) : wrongType($who, '${parameters[at].check!.expected}', $${at})`;
      }
    }
    const resultType = declaration.gives === NEVER ? noResult : anyResult;
    return { hot, types, constants, selected: { name, removable, timeless, code, resultType } };
  }
}
