import { UNSPECIFIED } from '../../../../runtime/scheme/values.ts';
import * as build from '../../../ir/builders.ts';
import type { Expression } from '../../../ir/nodes.ts';
import { CompileError } from '../../../source/diagnostics.ts';
import type { Identifier, List, Syntax } from '../../syntax/objects.ts';
import { isKeyword, type Environment } from '../bindings.ts';
import type { Body } from '../body.ts';
import type { Expander } from '../expander.ts';
import { includedForms, selectedForms } from '../libraries/inclusion.ts';
import { expandProcedure } from './procedures.ts';
import { formalsOf, lambdaForm, Shape, type Forms } from './shapes.ts';

/** A form that stands for a sequence of others, among which there may be definitions. */
function splicing(
  formsOf: (expander: Expander, form: List, environment: Environment) => Syntax[],
): Forms[string] {
  return {
    expand: (expander, form, environment) =>
      expander.sequence(formsOf(expander, form, environment), environment),
    define: (body, form) => body.splice(formsOf(body.expander, form, body.environment)),
  };
}

const including = (foldCase: boolean): Forms[string] =>
  splicing((expander, form, environment) => {
    const forms = expander.faults.attempt(() => includedForms(expander, form, foldCase));
    if (!(forms instanceof CompileError)) return forms.map((each) => environment.adopt(each));
    expander.unknownNames.excuseAllIn(environment, forms);
    throw forms;
  });

function defineValue(body: Body, name: Identifier, value: Syntax | undefined, form: List): void {
  const { expander, environment } = body;
  if (!value) return body.define(name, () => build.constant(UNSPECIFIED));
  if (expander.dialect) return expander.dialect.define(body, name, value, form);
  const head = value.kind === 'list' ? value.items[0] : undefined;
  const isProcedure = isKeyword(head, 'lambda') || isKeyword(head, 'case-lambda');
  const kind = isProcedure ? 'function' : 'variable';
  body.define(name, () => expander.expand(value, environment, name.name), kind);
}

function define(body: Body, form: List): void {
  const { expander, environment } = body;
  const shape: Shape = new Shape(
    expander,
    form,
    '(define variable value) or (define (name parameter ...) body ...)',
  );
  let [target, ...forms] = shape.operands(1);
  if (target.kind === 'identifier') return defineValue(body, target, shape.operands(1, 2)[1], form);
  // `(define ((f a) b) …)` is `(define (f a) (lambda (b) …))`.
  for (;;) {
    if (target.kind !== 'list' || target.items.length === 0) shape.fail(target);
    const formals = formalsOf(target);
    target = target.items[0];
    if (target.kind === 'identifier') {
      const { name } = target;
      const clause = { formals: shape.formals(formals), body: forms };
      const value = (): Expression => expandProcedure(expander, name, [clause], environment, form);
      return body.define(target, value, 'function');
    }
    forms = [lambdaForm(expander, [formals, ...forms], form)];
  }
}

export const definitionForms: Forms = {
  define: { define },
  begin: splicing((_, form) => form.items.slice(1)),
  include: including(false),
  'include-ci': including(true),
  'cond-expand': splicing(selectedForms),
};
