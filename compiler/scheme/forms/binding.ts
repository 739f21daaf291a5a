import { UNSPECIFIED } from '../../../runtime/scheme/values.ts';
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Statement } from '../../ir/nodes.ts';
import { forEachUse, walkOwn } from '../../ir/traversal.ts';
import { expandBody } from '../body.ts';
import { assignCell } from '../cells.ts';
import type { Expander } from '../expander.ts';
import { PROCEDURE } from '../lamblisp/operators.ts';
import { letrec, procedureDefinitions } from '../letrec.ts';
import { resolve, Scope, topLevelOf } from '../scope.ts';
import { Alias, nameOf, type Identifier, type List, type Syntax } from '../syntax.ts';
import { unknownName } from '../unknown-names.ts';
import { Shape, type Forms } from './shapes.ts';

/** The values are expanded in `scope`, for variables that are already bound in `inner`. */
function initialValues(
  expander: Expander,
  bindings: { name: Identifier; value: Syntax }[],
  scope: Scope,
  inner?: Scope,
): Expression[] {
  const operators = inner && expander.lambLisp?.operators;
  const sources = bindings.map(
    ({ name, value }) => operators?.bind(name, inner!, value, scope) ?? value,
  );
  return bindings.map(({ name }, at) => expander.expand(sources[at], scope, nameOf(name.key)));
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

function namedLet(expander: Expander, form: List, outer: Scope): Expression {
  const shape = new Shape(expander, form, '(let name ((variable value) ...) body ...)');
  const [name, list, ...body] = shape.operands(3);
  const bindings = shape.bindings(list);
  const initial = initialValues(expander, bindings, outer);
  const named = new Scope(outer);
  const [self] = expander.bindAll([shape.identifier(name)], named);
  expander.lambLisp?.operators.noteDefinition(shape.identifier(name), named, PROCEDURE);
  const scope = new Scope(named);
  const parameters = expander.bindAll(
    bindings.map((binding) => binding.name),
    scope,
  );
  return loop(expander, form, self, parameters, expandBody(expander, body, scope, form), initial);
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
  outer: Scope,
  isSequential: boolean,
): Expression {
  const shape = new Shape(expander, form, '(letrec ((variable value) ...) body ...)');
  const [list, ...forms] = shape.operands(2);
  const bindings = shape.bindings(list);
  const scope = new Scope(outer);
  const variables = expander.bindAll(
    bindings.map(({ name }) => name),
    scope,
  );
  const values = initialValues(expander, bindings, scope, scope);
  const body = expandBody(expander, forms, scope, form);
  const together = isSequential ? undefined : fillingTogether(variables, values, body);
  return (
    together ??
    letrec(
      variables.map((variable, index) => ({ variable, value: () => values[index] })),
      body,
    )
  );
}

/** The top level whose text the identifier was written in. */
function homeOf({ key }: Identifier, scope: Scope): Scope | undefined {
  for (; key instanceof Alias; key = key.key) scope = key.scope;
  return topLevelOf(scope);
}

function assignment(expander: Expander, form: List, scope: Scope): Expression {
  const shape = new Shape(expander, form, '(set! variable value)');
  const [target, source] = shape.operands(2, 2);
  const name = shape.identifier(target);
  const home = homeOf(name, scope);
  const imported = resolve(scope, name.key);
  if (imported.kind === 'builtin' && home) {
    expander.world.assignsBuiltin(nameOf(name.key), imported, home);
  }
  const binding = expander.variableOf(name, scope);
  const value = expander.expand(source, scope, nameOf(name.key));
  if (binding.kind === 'free') {
    return build.block([value], unknownName(expander, name, binding.scope));
  }
  if (
    binding.kind === 'builtin' ||
    (binding.home && binding.home !== home && typeof name.key === 'string')
  ) {
    const hint = 'a definition of that name here would hide the import';
    expander.refuse(
      'bad-form',
      `${nameOf(name.key)} is imported, and cannot be assigned`,
      name,
      hint,
    );
  }
  expander.lambLisp?.operators.noteChange(name, binding);
  if (binding.kind === 'cell') return assignCell(binding, value, expander.origin(form));
  if (!binding.variable.imported) return build.assign(binding.variable, value);
  const setter = expander.world.setters.get(binding.variable);
  if (setter) return build.call(build.reference(setter), [value], expander.origin(form));
  const hint = 'name the variable in the macro that assigns it, or export a procedure that does';
  return expander.refuse(
    'unsupported',
    `${nameOf(name.key)} is a constant of a separately compiled library`,
    name,
    hint,
  );
}

export const bindingForms: Forms = {
  let: {
    expand(expander, form, outer) {
      if (form.items[1]?.kind === 'identifier') return namedLet(expander, form, outer);
      const shape = new Shape(expander, form, '(let ((variable value) ...) body ...)');
      const [list, ...body] = shape.operands(2);
      const bindings = shape.bindings(list);
      const scope = new Scope(outer);
      const variables = expander.bindAll(
        bindings.map(({ name }) => name),
        scope,
      );
      const values = initialValues(expander, bindings, outer, scope);
      const code = expandBody(expander, body, scope, form);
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
    },
  },

  'let*': {
    expand(expander, form, outer) {
      const shape = new Shape(expander, form, '(let* ((variable value) ...) body ...)');
      const [list, ...body] = shape.operands(2);
      const statements: Statement[] = [];
      let scope = outer;
      for (const binding of shape.bindings(list)) {
        const inner = new Scope(scope);
        const [variable] = expander.bindAll([binding.name], inner);
        statements.push(build.bind(variable, initialValues(expander, [binding], scope, inner)[0]));
        // Each name is looked up through every scope, so they share one, unless the program can tell.
        if (scope === outer || expander.lambLisp) scope = inner;
        else for (const [key, bound] of inner.bindings) scope.bindings.set(key, bound);
      }
      return build.block(statements, expandBody(expander, body, scope, form));
    },
  },

  letrec: { expand: (expander, form, scope) => recursiveLet(expander, form, scope, false) },
  'letrec*': { expand: (expander, form, scope) => recursiveLet(expander, form, scope, true) },

  do: {
    expand(expander, form, outer) {
      const shape = new Shape(
        expander,
        form,
        '(do ((variable start step) ...) (test result ...) command ...)',
      );
      const [list, ending, ...commands] = shape.operands(2);
      const specs = shape.items(list).map((spec) => shape.items(spec, 2, 3));
      const [test, ...results] = shape.items(ending, 1);
      const initial = specs.map(([, start]) => expander.expand(start, outer));
      const scope = new Scope(outer);
      const variables = expander.bindAll(
        specs.map(([name]) => shape.identifier(name)),
        scope,
      );
      const self = new Variable('loop');
      const done = expander.expand(test, scope);
      const result =
        results.length > 0 ? expander.sequence(results, scope) : build.constant(UNSPECIFIED);
      const effects = commands.length > 0 ? [expandBody(expander, commands, scope, form)] : [];
      const steps = specs.map(([name, , step]) => expander.expand(step ?? name, scope));
      const again = build.block(
        effects,
        build.call(build.reference(self), steps, expander.origin(form)),
      );
      return loop(expander, form, self, variables, build.conditional(done, result, again), initial);
    },
  },

  'set!': { expand: assignment },
};
