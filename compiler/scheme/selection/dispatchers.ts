/** The function that chooses a clause of a `case-lambda`, or gathers a rest argument. */
import * as build from '../../ir/builders.ts';
import { Variable, type Dispatch, type Expression, type Lambda } from '../../ir/nodes.ts';
import { describeCounts } from '../primitives/calls.ts';
import { SchemePrimitive } from '../primitives/index.ts';
import * as T from '../types.ts';
import { wrongCount } from './selector.ts';

/** Tells a caller in JavaScript which counts of arguments are accepted, besides `named`. */
function arityMark(clauses: Dispatch['clauses'], named: number): Lambda['decorator'] {
  const operands = Array.from({ length: named }, (_, count) => count).filter((count) =>
    clauses.some(({ required, rest }) => (rest ? count >= required : count === required)),
  );
  if (clauses.some(({ rest }) => rest)) return { name: 'variadic', operands };
  return operands.length > 0 ? { name: 'optional', operands } : undefined;
}

export function dispatcher({ name, clauses, origin }: Dispatch): Lambda {
  const named = Math.max(0, ...clauses.map(({ required }) => required));
  const parameters = Array.from({ length: named }, () => new Variable('operand'));
  const code = (gives: number, text: string): Expression =>
    build.operation(new SchemePrimitive(name, { takes: [], gives, code: text }), [], origin);
  // The first JavaScript argument is the fuel.
  const body = clauses.reduceRight(
    (otherwise: Expression, { target, required, rest }) => {
      const operands: Expression[] = build.references(parameters.slice(0, required));
      if (rest) operands.push(code(T.LIST, `restList(arguments, ${required + 1})`));
      const call = build.call(build.reference(target), operands);
      if (rest && required === 0) return call;
      return build.conditional(
        code(T.BOOLEAN, `arguments.length ${rest ? '>=' : '==='} ${required + 1}`),
        call,
        otherwise,
      );
    },
    code(0, wrongCount('$who', describeCounts(clauses))),
  );
  return {
    ...build.lambda(name, parameters, body, origin),
    entry: 'dispatcher',
    decorator: arityMark(clauses, named),
  };
}
