/** What a procedure's code says about its parameters, for the checks and types of an export. */
import {
  NEVER,
  type Expression,
  type Label,
  type Handler,
  type Lambda,
  type Operation,
  type Statement,
  type Type,
  type Variable,
} from '../../../ir/nodes.ts';
import { knownTarget, walk } from '../../../ir/traversal.ts';
import { ARRAY } from '../../primitives/calls.ts';
import { PRIMITIVES, SchemePrimitive } from '../../primitives/index.ts';
import * as T from '../../types.ts';

/** How many nodes one question may visit. Past that, nothing more is concluded. */
const BUDGET = 20_000;
const DEEPEST_CALL = 50;

const is = (node: Expression, variable: Variable): boolean =>
  node.kind === 'reference' && node.variable === variable;

/** Each operand with the type that it must have, those in the array of further arguments too. */
function operandTypes({ primitive, operands }: Operation): [Expression, Type][] {
  // The last argument of `append` may be anything.
  const rest =
    primitive instanceof SchemePrimitive &&
    primitive.name !== 'append' &&
    primitive.declaration.rest;
  return operands.flatMap((operand, at): [Expression, Type][] =>
    rest &&
    at === operands.length - 1 &&
    operand.kind === 'operation' &&
    operand.primitive === ARRAY
      ? operand.operands.map((item) => [item, rest.type])
      : [[operand, primitive.operandType?.(at) ?? T.ANY]],
  );
}

/**
 * The type that a variable must have for a procedure to return, or to raise an error of its own.
 * Each branch requires what its test allows and its code needs; a recursive call adds nothing new.
 */
export function requiredType(lambda: Lambda, parameter: Variable): Type {
  const handlers = new Map<Label, Handler>();
  const open: [code: Expression, variable: Variable][] = [];
  let budget = BUDGET;

  function entering(code: Expression, variable: Variable, whenOpen: Type): Type {
    if (open.some(([other, its]) => other === code && its === variable)) return whenOpen;
    if (open.length > DEEPEST_CALL) return T.ANY;
    open.push([code, variable]);
    const type = need(code, variable);
    open.pop();
    return type;
  }

  function passing(target: Lambda | Handler, operands: Expression[], variable: Variable): Type {
    return operands.reduce(
      (type, operand, at) =>
        is(operand, variable) ? type & entering(target.body, target.parameters[at], NEVER) : type,
      open[0][1] === variable && target !== lambda ? entering(target.body, variable, NEVER) : T.ANY,
    );
  }

  function outcomes(test: Expression, variable: Variable): [whenTrue: Type, whenFalse: Type] {
    if (test.kind === 'constant') return test.value === false ? [NEVER, T.ANY] : [T.ANY, NEVER];
    if (test.kind === 'if') {
      const [yes, no] = outcomes(test.test, variable);
      const [first, second] = [
        outcomes(test.consequent, variable),
        outcomes(test.alternative, variable),
      ];
      return [(yes & first[0]) | (no & second[0]), (yes & first[1]) | (no & second[1])];
    }
    if (is(test, variable)) return [T.ANY & ~T.FALSE, T.FALSE];
    const tests =
      test.kind === 'operation' && is(test.operands[0] ?? test, variable) && test.primitive.tests;
    const type = need(test, variable);
    return tests ? [tests.sometimes, T.ANY & ~tests.always] : [type, type];
  }

  function all(nodes: Statement[], variable: Variable): Type {
    return nodes.reduce((type, node) => type & need(node, variable), T.ANY);
  }

  function need(node: Statement, variable: Variable): Type {
    if (--budget < 0 || variable.assigned) return T.ANY;
    switch (node.kind) {
      case 'let':
      case 'assign':
        return need(node.value, variable);
      case 'block':
        return all([...node.statements, node.result], variable);
      case 'if': {
        const [yes, no] = outcomes(node.test, variable);
        return (yes & need(node.consequent, variable)) | (no & need(node.alternative, variable));
      }
      case 'operation': {
        if (node.primitive === PRIMITIVES.get('%wrong-type')) return NEVER;
        const own = operandTypes(node).reduce(
          (type, [operand, wanted]) => (is(operand, variable) ? type & wanted : type),
          T.ANY,
        );
        return own & all(node.operands, variable);
      }
      case 'call': {
        const target = knownTarget(node);
        const called = is(node.callee, variable) ? T.PROCEDURE : T.ANY;
        return (
          called &
          all(node.operands, variable) &
          (target ? passing(target, node.operands, variable) : T.ANY)
        );
      }
      case 'labels':
        for (const handler of node.handlers) handlers.set(handler.label, handler);
        return need(node.body, variable);
      case 'jump':
        return (
          all(node.operands, variable) & passing(handlers.get(node.label)!, node.operands, variable)
        );
      default:
        return T.ANY;
    }
  }

  return entering(lambda.body, parameter, T.ANY) || T.ANY;
}

/** Every type that some use of the parameter, on any path, takes it to be. */
export function suggestedType(lambda: Lambda, parameter: Variable): Type {
  let type = NEVER;
  const uses = new Map([[parameter, lambda]]);
  for (const [variable, { body }] of uses) {
    walk(body, (node) => {
      if (node.kind !== 'operation' && node.kind !== 'call') return;
      node.operands.forEach((operand, at) => {
        if (!is(operand, variable)) return;
        const target = knownTarget(node);
        if (target) uses.set(target.parameters[at], target);
        if (node.kind === 'call') return;
        const other = node.operands[1 - at];
        const wanted = node.primitive.tests?.sometimes ?? node.primitive.operandType?.(at) ?? T.ANY;
        if (wanted !== T.ANY) type |= wanted;
        else if (/^(eq|eqv|equal)\?$/.test(node.primitive.name) && other.kind === 'constant') {
          type |= T.typeOfValue(other.value);
        }
      });
    });
  }
  return type;
}
