import { UNSPECIFIED } from '../../../runtime/scheme/values.ts';
import * as build from '../../ir/builders.ts';
import { includedForms, selectedForms } from '../inclusion.ts';
import type { Expander } from '../expander.ts';
import { PROCEDURE } from '../lamblisp/operators.ts';
import type { Scope } from '../scope.ts';
import * as S from '../syntax.ts';
import { nameOf, type List, type Syntax } from '../syntax.ts';
import { expandProcedure } from './procedures.ts';
import { Shape, type Forms } from './shapes.ts';

/** A form that stands for a sequence of others, among which there may be definitions. */
function splicing(
  formsOf: (expander: Expander, form: List, scope: Scope) => Syntax[],
): Forms[string] {
  return {
    expand: (expander, form, scope) => expander.sequence(formsOf(expander, form, scope), scope),
    define: (body, form) => body.splice(formsOf(body.expander, form, body.scope)),
  };
}

export const definitionForms: Forms = {
  define: {
    define(body, form) {
      const { expander, scope } = body;
      const shape = new Shape(
        expander,
        form,
        '(define variable value) or (define (name parameter ...) body ...)',
      );
      let [target, ...forms] = shape.operands(1);
      if (target.kind === 'identifier') {
        const name = nameOf(target.key);
        const [value] = shape.operands(1, 2).slice(1);
        if (value && expander.lambLisp) return expander.lambLisp.define(body, target, value, form);
        return body.define(target, () =>
          value ? expander.expand(value, scope, name) : build.constant(UNSPECIFIED),
        );
      }
      // `(define ((f a) b) …)` is `(define (f a) (lambda (b) …))`.
      for (;;) {
        if (target.kind !== 'list' || target.items.length === 0) return shape.fail(target);
        const formals = S.list(target.items.slice(1), target.tail, target.span);
        target = target.items[0];
        if (target.kind === 'identifier') {
          const name = nameOf(target.key);
          const clause = { formals: shape.formals(formals), body: forms };
          return body.define(
            target,
            () => expandProcedure(expander, name, [clause], scope, form),
            PROCEDURE,
          );
        }
        forms = [
          S.list(
            [expander.world.coreIdentifier('lambda'), formals, ...forms],
            undefined,
            form.span,
          ),
        ];
      }
    },
  },

  begin: splicing((_, form) => form.items.slice(1)),
  include: splicing((expander, form) => includedForms(expander, form, false)),
  'include-ci': splicing((expander, form) => includedForms(expander, form, true)),
  'cond-expand': splicing(selectedForms),
};
