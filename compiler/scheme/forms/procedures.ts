import * as build from '../../ir/builders.ts';
import { Variable, type Definition, type Expression, type Lambda } from '../../ir/nodes.ts';
import { expandBody } from '../body.ts';
import type { Expander } from '../expander.ts';
import { Scope, type Builtin } from '../scope.ts';
import type { Identifier, List, Syntax } from '../syntax.ts';
import { Shape, type Formals, type Forms } from './shapes.ts';

const ANONYMOUS = '<lambda>';

export interface ProcedureClause {
  formals: Formals;
  body: Syntax[];
}

/** Variables and functions are named after it, so it must be a word. */
const variableName = (name: string): string => (name === ANONYMOUS ? 'lambda' : name);

export function expandProcedure(
  expander: Expander,
  name: string,
  clauses: ProcedureClause[],
  outer: Scope,
  form: List,
): Expression {
  const enclosing = expander.procedure;
  expander.procedure = name;
  const origin = expander.origin(form);
  const lambdas = clauses.map(({ formals, body }): Lambda => {
    const scope = new Scope(outer);
    const parameters = expander.bindAll(formals.names, scope);
    return build.lambda(name, parameters, expandBody(expander, body, scope, form), origin);
  });
  expander.procedure = enclosing;
  if (clauses.length === 1 && !clauses[0].formals.rest) {
    return build.closure(lambdas[0], variableName(name));
  }

  const definitions = lambdas.map((callable): Definition => ({
    variable: new Variable(variableName(name)),
    callable,
  }));
  const targets = clauses.map(({ formals: { required, rest } }, at) => ({
    target: definitions[at].variable,
    required,
    rest,
  }));
  const variable = new Variable(variableName(name));
  definitions.push({ variable, callable: { kind: 'dispatch', name, clauses: targets, origin } });
  return build.block([build.functions(definitions)], build.reference(variable));
}

export const procedureForms: Forms = {
  /** `(%spread vector-append parts)` gives a primitive its further arguments as one vector. */
  '%spread': {
    expand(expander, form, scope) {
      const [name, ...operands] = form.items.slice(1);
      const { primitive } = expander.variableOf(name as Identifier, scope) as Builtin;
      return build.operation(primitive!, expander.expandAll(operands, scope));
    },
  },

  lambda: {
    expand(expander, form, scope, name = ANONYMOUS) {
      const shape = new Shape(expander, form, '(lambda (parameter ...) body ...)');
      const [formals, ...body] = shape.operands(2);
      return expandProcedure(
        expander,
        name,
        [{ formals: shape.formals(formals), body }],
        scope,
        form,
      );
    },
  },

  'case-lambda': {
    expand(expander, form, scope, name = ANONYMOUS) {
      const shape = new Shape(expander, form, '(case-lambda ((parameter ...) body ...) ...)');
      const clauses = shape.operands(0).map((clause) => {
        const [formals, ...body] = shape.items(clause, 2);
        return { formals: shape.formals(formals), body };
      });
      return expandProcedure(expander, name, clauses, scope, form);
    },
  },
};
