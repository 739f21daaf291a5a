import { UNSPECIFIED } from '../../../../runtime/scheme/values.ts';
import * as build from '../../../ir/builders.ts';
import { Variable, type Expression, type Statement } from '../../../ir/nodes.ts';
import { forEachUse, walkOwn } from '../../../ir/traversal.ts';
import type { Identifier, List, Syntax } from '../../syntax/objects.ts';
import { Environment } from '../bindings.ts';
import { expandBody } from '../body.ts';
import type { Expander } from '../expander.ts';
import { letrec, procedureDefinitions } from '../letrec.ts';
import { Shape, type Forms, type Initialization } from './shapes.ts';

const namesIn = (
  inner: Environment,
  bindings: Initialization[],
  outer?: Environment,
): Identifier[] =>
  inner.enterAll(
    bindings.map(({ name }) => name),
    outer,
  );

/** The values are expanded in `environment`, for names that are already bound. */
function initialValues(
  expander: Expander,
  names: Identifier[],
  values: Syntax[],
  environment: Environment,
): Expression[] {
  const { dialect } = expander;
  const sources = dialect
    ? names.map((name, at) => dialect.initialValue(name, values[at], environment))
    : values;
  return names.map(({ name }, at) => expander.expand(sources[at], environment, name));
}

/** In a traceback, a loop is part of the procedure around it. */
function loop(
  expander: Expander,
  form: List,
  self: Variable,
  parameters: Variable[],
  body: Expression,
  initial: Expression[],
): Expression {
  const origin = expander.origin(form);
  const procedure = build.closure(build.lambda(self.name, parameters, body, origin));
  return letrec(
    [{ variable: self, value: () => procedure }],
    build.call(build.reference(self), initial, origin),
  );
}

function namedLet(expander: Expander, form: List, outer: Environment): Expression {
  const shape = new Shape(expander, form, '(let name ((variable value) ...) body ...)');
  const [label, list, ...forms] = shape.operands(3);
  const bindings = shape.bindings(list);
  const initial = bindings.map(({ name, value }) => expander.expand(value, outer, name.name));
  const named = new Environment(outer, form.span);
  const name = named.enter(shape.identifier(label));
  const self = expander.bind(name, named, 'function');
  expander.dialect?.noteDefinition(name, true);
  const inner = new Environment(named, form.span);
  const parameters = expander.bindAll(namesIn(inner, bindings, outer), inner);
  const body = expandBody(expander, forms, inner, form, outer);
  return loop(expander, form, self, parameters, body, initial);
}

function plainLet(expander: Expander, form: List, outer: Environment): Expression {
  const shape = new Shape(expander, form, '(let ((variable value) ...) body ...)');
  const [list, ...body] = shape.operands(2);
  const bindings = shape.bindings(list);
  const inner = new Environment(outer, form.span);
  const names = namesIn(inner, bindings);
  const variables = expander.bindAll(names, inner);
  const values = initialValues(
    expander,
    names,
    bindings.map(({ value }) => value),
    outer,
  );
  const code = expandBody(expander, body, inner, form, outer);
  // A continuation that re-enters a later value must get new locations for the earlier ones.
  const held = variables.map((each, at) =>
    each.assigned && at < values.length - 1 ? new Variable(each.name) : each,
  );
  const statements = held.map((variable, index) => build.bind(variable, values[index]));
  variables.forEach(
    (variable, at) =>
      variable !== held[at] && statements.push(build.bind(variable, build.reference(held[at]))),
  );
  return build.block(statements, code);
}

/**
 * The environment for the next variable of `let*` or `let*-values`. They share one, so that sets of scopes stay short:
 * each value is expanded before a later variable is bound. A dialect can tell the difference.
 */
export function nextInSequence(
  expander: Expander,
  form: List,
  outer: Environment,
  latest: Environment,
): Environment {
  return latest === outer || expander.dialect ? new Environment(latest, form.span) : latest;
}

function sequentialLet(expander: Expander, form: List, outer: Environment): Expression {
  const shape = new Shape(expander, form, '(let* ((variable value) ...) body ...)');
  const [list, ...body] = shape.operands(2);
  const { dialect } = expander;
  const statements: Statement[] = [];
  let latest = outer;
  for (const binding of shape.bindings(list)) {
    const inner = nextInSequence(expander, form, outer, latest);
    const name = inner.enter(binding.name, outer);
    const source = latest.enter(binding.value, outer);
    const early = dialect && expander.bind(name, inner);
    const [value] = initialValues(expander, [name], [source], latest);
    statements.push(build.bind(early ?? expander.bind(name, inner), value));
    latest = inner;
  }
  return build.block(statements, expandBody(expander, body, latest, form, outer));
}

/**
 * `letrec` makes its locations once, and fills them when all its values are known. Only a
 * continuation that re-enters a value can tell that from `letrec*`. Values that name the variables
 * are left to `letrec*`, since programs that should have used it are common.
 */
function fillingTogether(
  variables: Variable[],
  values: Expression[],
  body: Expression,
): Expression | undefined {
  const all = variables.map((variable, index) => ({ variable, value: () => values[index] }));
  const computed = all.filter(({ variable, value }) => !procedureDefinitions(variable, value()));
  const own = new Set(variables);
  let [calls, isRecursive] = [false, false];
  for (const { value } of computed) {
    walkOwn(value(), (node) => (calls ||= node.kind === 'call'));
    forEachUse(value(), (used) => (isRecursive ||= own.has(used)));
  }
  if (!calls || isRecursive) return undefined;
  const filled = new Set(computed.map(({ variable }) => variable));
  const held = computed.map(({ variable }) => new Variable(variable.name));
  return build.block(
    [
      ...computed.map(({ variable }) => build.bind(variable, build.constant(UNSPECIFIED))),
      ...computed.map(({ value }, at) => build.bind(held[at], value())),
      ...computed.map(({ variable }, at) => build.assign(variable, build.reference(held[at]))),
    ],
    letrec(
      all.filter(({ variable }) => !filled.has(variable)),
      body,
    ),
  );
}

function recursiveLet(
  expander: Expander,
  form: List,
  outer: Environment,
  isSequential: boolean,
): Expression {
  const shape = new Shape(expander, form, '(letrec ((variable value) ...) body ...)');
  const [list, ...forms] = shape.operands(2);
  const inner = new Environment(outer, form.span);
  const bindings = shape.bindings(inner.enter(list));
  const names = bindings.map(({ name }) => name);
  const variables = expander.bindAll(names, inner);
  const values = initialValues(
    expander,
    names,
    bindings.map(({ value }) => value),
    inner,
  );
  const body = expandBody(expander, forms, inner, form, outer);
  const together = isSequential ? undefined : fillingTogether(variables, values, body);
  return (
    together ??
    letrec(
      variables.map((variable, index) => ({ variable, value: () => values[index] })),
      body,
    )
  );
}

function doLoop(expander: Expander, form: List, outer: Environment): Expression {
  const shape = new Shape(
    expander,
    form,
    '(do ((variable start step) ...) (test result ...) command ...)',
  );
  const [list, ending, ...commands] = shape.operands(2);
  const bindings = shape.bindings(list, 3);
  const inner = new Environment(outer, form.span);
  const [test, ...results] = shape.items(inner.enter(ending), 1);
  const initial = bindings.map(({ value }) => expander.expand(value, outer));
  const variables = expander.bindAll(namesIn(inner, bindings), inner);
  const self = new Variable('loop');
  const done = expander.expand(test, inner);
  const result = expander.sequence(results, inner);
  const effects = commands.length > 0 ? [expandBody(expander, commands, inner, form, outer)] : [];
  const steps = bindings.map(({ name, step }) => expander.expand(inner.enter(step ?? name), inner));
  const again = build.block(
    effects,
    build.call(build.reference(self), steps, expander.origin(form)),
  );
  return loop(expander, form, self, variables, build.conditional(done, result, again), initial);
}

export const bindingForms: Forms = {
  let: {
    expand: (expander, form, outer) =>
      (form.items[1]?.kind === 'identifier' ? namedLet : plainLet)(expander, form, outer),
  },
  'let*': { expand: sequentialLet },
  letrec: { expand: (expander, form, outer) => recursiveLet(expander, form, outer, false) },
  'letrec*': { expand: (expander, form, outer) => recursiveLet(expander, form, outer, true) },
  do: { expand: doLoop },
};
