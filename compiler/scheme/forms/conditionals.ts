import { UNSPECIFIED } from '../../../runtime/scheme/values.ts';
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Statement } from '../../ir/nodes.ts';
import { expandBody } from '../body.ts';
import { toDatum } from '../datum.ts';
import type { Expander } from '../expander.ts';
import { allOf, isOneOf } from '../primitives/calls.ts';
import type { Scope } from '../scope.ts';
import type { List, Syntax } from '../syntax.ts';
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
function clauseBody(expander: Expander, forms: Syntax[], scope: Scope, form: List): Expression {
  return forms.length === 1
    ? expander.expand(forms[0], scope)
    : expandBody(expander, forms, scope, form);
}

/** For `(… => receiver)`: the call of the receiver on a value. */
function receiverOf(
  expander: Expander,
  shape: Shape,
  clause: Syntax,
  scope: Scope,
): ((value: Expression) => Expression) | undefined {
  if (!expander.isKeyword((clause as List).items[1], '=>', scope)) return undefined;
  const receiver = expander.expand(shape.items(clause, 3, 3)[2], scope);
  return (value) => build.call(receiver, [value], expander.origin(clause));
}

function isElse(expander: Expander, clause: Syntax, clauses: Syntax[], scope: Scope): boolean {
  if (!expander.isKeyword((clause as List).items[0], 'else', scope)) return false;
  return (
    clause === clauses.at(-1) || expander.refuse('bad-form', 'else must be the last clause', clause)
  );
}

function oneArmed(expander: Expander, form: List, scope: Scope, wanted: boolean): Expression {
  const shape = new Shape(expander, form, `(${wanted ? 'when' : 'unless'} test expression ...)`);
  const [test, ...body] = shape.operands(2);
  const condition = expander.expand(test, scope);
  const action = clauseBody(expander, body, scope, form);
  return wanted
    ? build.conditional(condition, action, unspecified())
    : build.conditional(condition, unspecified(), action);
}

export const conditionalForms: Forms = {
  if: {
    expand(expander, form, scope) {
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
        const [test, consequent] = expander.expandAll(operands.slice(0, 2), scope);
        clauses.push((otherwise) => build.conditional(test, consequent, otherwise));
        rest = operands[2] && expander.withoutMacros(operands[2], scope);
        const keyword = rest && expander.keywordOf(rest, scope);
        if (keyword?.kind !== 'special' || keyword.name !== 'if') break;
      }
      return chain(clauses, rest ? expander.expand(rest, scope) : unspecified());
    },
  },

  when: { expand: (expander, form, scope) => oneArmed(expander, form, scope, true) },
  unless: { expand: (expander, form, scope) => oneArmed(expander, form, scope, false) },

  and: { expand: (expander, form, scope) => allOf(expander.expandAll(form.items.slice(1), scope)) },

  or: {
    expand(expander, form, scope) {
      const operands = expander.expandAll(form.items.slice(1), scope);
      const last = operands.pop() ?? build.constant(false);
      return chain(
        operands.map((operand) => ifTrue(operand, (value) => value)),
        last,
      );
    },
  },

  cond: {
    expand(expander, form, scope) {
      const shape = new Shape(
        expander,
        form,
        '(cond (test expression ...) ... (else expression ...))',
      );
      const sources = shape.operands(0);
      let last = unspecified();
      const clauses = sources.flatMap((clause): Clause[] => {
        const [source, ...body] = shape.items(clause, 1);
        if (isElse(expander, clause, sources, scope)) {
          last = clauseBody(expander, body, scope, form);
          return [];
        }
        const test = expander.expand(source, scope);
        const receiver =
          body.length === 0
            ? (value: Expression) => value
            : receiverOf(expander, shape, clause, scope);
        if (receiver) return [ifTrue(test, receiver)];
        const action = clauseBody(expander, body, scope, form);
        return [(otherwise) => build.conditional(test, action, otherwise)];
      });
      return chain(clauses, last);
    },
  },

  case: {
    expand(expander, form, scope) {
      const shape = new Shape(
        expander,
        form,
        '(case key ((datum ...) expression ...) ... (else expression ...))',
      );
      const [source, ...sources] = shape.operands(1);
      const withKey = (key: () => Expression): Expression => {
        let last = unspecified();
        const clauses = sources.flatMap((clause): Clause[] => {
          const [data, ...body] = shape.items(clause, 2);
          const action =
            receiverOf(expander, shape, clause, scope)?.(key()) ??
            clauseBody(expander, body, scope, form);
          if (isElse(expander, clause, sources, scope)) {
            last = action;
            return [];
          }
          const test = isOneOf(
            key,
            shape.items(data).map((datum) => toDatum(datum)),
          );
          return [(otherwise) => build.conditional(test, action, otherwise)];
        });
        return chain(clauses, last);
      };
      return build.withValue(expander.expand(source, scope), withKey, 'key');
    },
  },
};
