import { UNSPECIFIED } from '../../../../runtime/scheme/values.ts';
import * as build from '../../../ir/builders.ts';
import { Variable, type Expression, type Statement } from '../../../ir/nodes.ts';
import { expandBody } from '../body.ts';
import { toDatum } from '../../syntax/datum.ts';
import type { Expander } from '../expander.ts';
import { allOf, isOneOf } from '../../primitives/calls.ts';
import { isKeyword, type Environment } from '../bindings.ts';
import type { List, Syntax } from '../../syntax/objects.ts';
import { Shape, type Forms } from './shapes.ts';

/** A longer chain is cut into functions, since engines and passes alike recurse on its depth. */
const LONGEST_CHAIN = 64;

const unspecified = (): Expression => build.constant(UNSPECIFIED);

/** A clause, given what happens if it does not apply. */
type Clause = (otherwise: Expression) => Expression;

function chain(clauses: Clause[], last: Expression): Expression {
  const definitions: Statement[] = [];
  let rest = last;
  for (let index = clauses.length - 1; index >= 0; index--) {
    rest = clauses[index](rest);
    if (index === 0 || index % LONGEST_CHAIN !== 0) continue;
    const variable = new Variable('more-clauses');
    definitions.push(
      build.functions([{ variable, callable: build.lambda(variable.name, [], rest) }]),
    );
    rest = build.call(build.reference(variable), []);
  }
  return build.block(definitions, rest);
}

function ifTrue(test: Expression, then: (value: Expression) => Expression): Clause {
  return (otherwise) =>
    build.withValue(test, (value) => build.conditional(value(), then(value()), otherwise));
}

/** R7RS wants only expressions here; many programs define names too, and most Schemes let them. */
function clauseBody(
  expander: Expander,
  forms: Syntax[],
  environment: Environment,
  form: List,
): Expression {
  return forms.length === 1
    ? expander.expand(forms[0], environment)
    : expandBody(expander, forms, environment, form);
}

/** For `(… => receiver)`: the call of the receiver on a value. */
function receiverOf(
  expander: Expander,
  shape: Shape,
  clause: Syntax,
  environment: Environment,
): ((value: Expression) => Expression) | undefined {
  if (!isKeyword((clause as List).items[1], '=>')) return undefined;
  const receiver = expander.expand(shape.items(clause, 3, 3)[2], environment);
  return (value) => build.call(receiver, [value], expander.origin(clause));
}

function isElse(expander: Expander, clause: Syntax, clauses: Syntax[]): boolean {
  if (!isKeyword((clause as List).items[0], 'else')) return false;
  if (clause !== clauses.at(-1)) {
    expander.faults.error('bad-form', 'else must be the last clause', clause);
  }
  return true;
}

function oneArmed(
  expander: Expander,
  form: List,
  environment: Environment,
  wanted: boolean,
): Expression {
  const shape = new Shape(expander, form, `(${wanted ? 'when' : 'unless'} test expression ...)`);
  const [test, ...body] = shape.operands(2);
  const condition = expander.expand(test, environment);
  const action = clauseBody(expander, body, environment, form);
  return wanted
    ? build.conditional(condition, action, unspecified())
    : build.conditional(condition, unspecified(), action);
}

export const conditionalForms: Forms = {
  if: {
    expand(expander, form, environment) {
      const clauses: Clause[] = [];
      let rest: Syntax | undefined = form;
      // A ladder of alternatives is a chain, and does not count as nesting.
      for (;;) {
        const shape: Shape = new Shape(
          expander,
          rest as List,
          '(if test consequent) or (if test consequent alternative)',
        );
        const operands = shape.operands(2, 3);
        const [test, consequent] = expander.expandAll(operands.slice(0, 2), environment);
        clauses.push((otherwise) => build.conditional(test, consequent, otherwise));
        rest = operands[2] && expander.withoutMacros(operands[2], environment);
        const keyword = rest && expander.keywordOf(rest, environment);
        if (keyword?.kind !== 'special' || keyword.name !== 'if') break;
      }
      return chain(clauses, rest ? expander.expand(rest, environment) : unspecified());
    },
  },

  when: { expand: (expander, form, environment) => oneArmed(expander, form, environment, true) },
  unless: { expand: (expander, form, environment) => oneArmed(expander, form, environment, false) },

  and: {
    expand: (expander, form, environment) =>
      allOf(expander.expandAll(form.items.slice(1), environment)),
  },

  or: {
    expand(expander, form, environment) {
      const operands = expander.expandAll(form.items.slice(1), environment);
      const last = operands.pop() ?? build.constant(false);
      return chain(
        operands.map((operand) => ifTrue(operand, (value) => value)),
        last,
      );
    },
  },

  cond: {
    expand(expander, form, environment) {
      const shape = new Shape(
        expander,
        form,
        '(cond (test expression ...) ... (else expression ...))',
      );
      const sources = shape.operands(0);
      let last = unspecified();
      const clauses = shape.each(sources, (clause): Clause[] => {
        const [source, ...body] = shape.items(clause, 1);
        if (isElse(expander, clause, sources)) {
          last = clauseBody(expander, body, environment, form);
          return [];
        }
        const test = expander.expand(source, environment);
        const receiver =
          body.length === 0
            ? (value: Expression) => value
            : receiverOf(expander, shape, clause, environment);
        if (receiver) return [ifTrue(test, receiver)];
        const action = clauseBody(expander, body, environment, form);
        return [(otherwise) => build.conditional(test, action, otherwise)];
      });
      return chain(clauses.flat(), last);
    },
  },

  case: {
    expand(expander, form, environment) {
      const shape = new Shape(
        expander,
        form,
        '(case key ((datum ...) expression ...) ... (else expression ...))',
      );
      const [source, ...sources] = shape.operands(1);
      const withKey = (key: () => Expression): Expression => {
        let last = unspecified();
        const clauses = shape.each(sources, (clause): Clause[] => {
          const [data, ...body] = shape.items(clause, 2);
          const action =
            receiverOf(expander, shape, clause, environment)?.(key()) ??
            clauseBody(expander, body, environment, form);
          if (isElse(expander, clause, sources)) {
            last = action;
            return [];
          }
          const test = isOneOf(
            key,
            shape.items(data).map((datum) => toDatum(datum)),
          );
          return [(otherwise) => build.conditional(test, action, otherwise)];
        });
        return chain(clauses.flat(), last);
      };
      return build.withValue(expander.expand(source, environment), withKey, 'key');
    },
  },
};
