import * as build from '../../../ir/builders.ts';
import { Variable, type Definition, type Expression, type Lambda } from '../../../ir/nodes.ts';
import type { Span } from '../../../source/file.ts';
import { expandBody } from '../body.ts';
import type { Expander } from '../expander.ts';
import { Environment, type Builtin } from '../bindings.ts';
import type { Identifier, List, Syntax } from '../../syntax/objects.ts';
import { Shape, type Formals, type Forms } from './shapes.ts';

const ANONYMOUS = '<lambda>';

export interface ProcedureClause {
  formals: Formals;
  body: Syntax[];
  /** For one of several clauses. */
  span?: Span | undefined;
}

/** Variables and functions are named after it, so it must be a word. */
const variableName = (name: string): string => (name === ANONYMOUS ? 'lambda' : name);

export function expandProcedure(
  expander: Expander,
  name: string,
  clauses: ProcedureClause[],
  outer: Environment,
  form: List,
): Expression {
  const enclosing = expander.procedure;
  expander.procedure = name;
  const origin = expander.origin(form);
  const lambdas = clauses.map(({ formals, body, span }): Lambda => {
    const inner = new Environment(outer, span ?? form.span);
    const parameters = expander.bindAll(inner.enterAll(formals.names), inner, 'parameter');
    return build.lambda(name, parameters, expandBody(expander, body, inner, form, outer), origin);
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
    expand(expander, form, environment) {
      const [name, ...operands] = form.items.slice(1);
      const { primitive } = expander.variableOf(name as Identifier) as Builtin;
      return build.operation(primitive!, expander.expandAll(operands, environment));
    },
  },

  lambda: {
    expand(expander, form, environment, name = ANONYMOUS) {
      const shape = new Shape(expander, form, '(lambda (parameter ...) body ...)');
      const [formals, ...body] = shape.operands(2);
      return expandProcedure(
        expander,
        name,
        [{ formals: shape.formals(formals), body }],
        environment,
        form,
      );
    },
  },

  'case-lambda': {
    expand(expander, form, environment, name = ANONYMOUS) {
      const shape = new Shape(expander, form, '(case-lambda ((parameter ...) body ...) ...)');
      const clauses = shape.each(shape.operands(0), (clause) => {
        const [formals, ...body] = shape.items(clause, 2);
        return { formals: shape.formals(formals), body, span: clause.span };
      });
      return expandProcedure(expander, name, clauses, environment, form);
    },
  },
};
