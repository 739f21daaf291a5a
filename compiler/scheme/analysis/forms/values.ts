import * as build from '../../../ir/builders.ts';
import {
  Variable,
  type Expression,
  type Lambda,
  type Origin,
  type Statement,
} from '../../../ir/nodes.ts';
import { forEachUse } from '../../../ir/traversal.ts';
import { expandBody } from '../body.ts';
import type { Expander } from '../expander.ts';
import { primitive } from '../../primitives/index.ts';
import { Environment } from '../bindings.ts';
import { isProperList, type List } from '../../syntax/objects.ts';
import { nextInSequence } from './binding.ts';
import { Shape, type Formals, type Forms } from './shapes.ts';

type Counts = Pick<Formals, 'required' | 'rest'>;

function received(produced: Expression, { required, rest }: Counts, origin?: Origin): Expression {
  return primitive('%receive', [produced, build.constant(required), build.constant(rest)], origin);
}

function nthValue(all: Variable, index: number, { required }: Counts): Expression {
  return primitive(index < required ? '%element' : 'vector->list', [
    build.reference(all),
    build.constant(index),
  ]);
}

function bindValues(
  variables: Variable[],
  counts: Counts,
  produced: Expression,
  origin?: Origin,
): Statement[] {
  const all = new Variable('values');
  const bindings = variables.map((variable, index) =>
    build.bind(variable, nthValue(all, index, counts)),
  );
  return [build.bind(all, received(produced, counts, origin)), ...bindings];
}

/** The function that an expression makes, if it is a plain `lambda`. */
function lambdaOf(value: Expression): Lambda | undefined {
  if (
    value.kind !== 'block' ||
    value.statements.length !== 1 ||
    value.result.kind !== 'reference'
  ) {
    return;
  }
  const [group] = value.statements;
  if (group.kind !== 'functions' || group.definitions.length !== 1) return;
  const [{ variable, callable }] = group.definitions;
  let isRecursive = false;
  forEachUse(callable, (used) => (isRecursive ||= used === variable));
  return variable === value.result.variable && !isRecursive && callable.kind === 'lambda'
    ? callable
    : undefined;
}

/** `call-with-values` with no call of the consumer, if that is written in place. */
export function receiving(
  producer: Expression,
  consumer: Expression,
  origin?: Origin,
): Expression | undefined {
  const target = lambdaOf(consumer);
  if (!target) return undefined;
  const counts = { required: target.parameters.length, rest: false };
  return build.block(
    bindValues(target.parameters, counts, build.call(producer, [], origin), origin),
    target.body,
  );
}

function letValues(
  expander: Expander,
  form: List,
  outer: Environment,
  isSequential: boolean,
): Expression {
  const shape = new Shape(expander, form, '(let-values (((variable ...) value) ...) body ...)');
  const [list, ...body] = shape.operands(2);
  let inner = isSequential ? outer : new Environment(outer, form.span);
  const statements = shape.each(shape.items(list), (binding) => {
    if (expander.faults.recovers && (!isProperList(binding) || binding.items.length !== 2)) {
      expander.unknownNames.excuse(binding.kind === 'list' ? binding.items[0] : binding, 1);
    }
    const [names, source] = shape.items(binding, 2, 2);
    const formals = shape.formals(names);
    const visible = isSequential ? inner : outer;
    const produced = expander.expand(visible.enter(source, outer), visible);
    if (isSequential) {
      shape.distinct(formals.names);
      inner = nextInSequence(expander, form, outer, inner);
    }
    const own = inner.enterAll(formals.names, outer);
    const variables = isSequential
      ? own.map((name) => expander.bind(name, inner))
      : expander.bindAll(own, inner);
    return bindValues(variables, formals, produced, expander.origin(binding));
  });
  return build.block(statements.flat(), expandBody(expander, body, inner, form, outer));
}

export const valuesForms: Forms = {
  'let-values': {
    expand: (expander, form, environment) => letValues(expander, form, environment, false),
  },
  'let*-values': {
    expand: (expander, form, environment) => letValues(expander, form, environment, true),
  },

  'define-values': {
    define(body, form) {
      const { expander, environment } = body;
      const shape = new Shape(expander, form, '(define-values (variable ...) value)');
      const [names, source] = shape.operands(2, 2);
      const formals = shape.formals(names);
      shape.distinct(formals.names);
      const all = body.hidden('values', () =>
        received(expander.expand(source, environment), formals, expander.origin(form)),
      );
      formals.names.forEach((name, index) =>
        body.define(name, () => nthValue(all, index, formals)),
      );
    },
  },
};
