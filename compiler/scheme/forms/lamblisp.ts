/** The forms of `(lamblisp)`; `../lamblisp/` has their meaning. */
import { listOf } from '../primitives/calls.ts';
import type { Expander } from '../expander.ts';
import { defineDeclared } from '../lamblisp/conditional-definitions.ts';
import type { Dialect } from '../lamblisp/dialect.ts';
import type { Builtin } from '../scope.ts';
import type { List } from '../syntax.ts';
import { PRIMITIVES } from '../primitives/index.ts';
import type { Forms } from './shapes.ts';

function dialectOf(expander: Expander, form: List): Dialect {
  return (
    expander.lambLisp ?? expander.refuse('bad-form', 'this form needs (import (lamblisp))', form)
  );
}

export const lambLispForms: Forms = {
  nlambda: {
    expand: (expander, form, scope, name) => dialectOf(expander, form).nlambda(form, scope, name),
  },
  macro: {
    expand: (expander, form, scope, name) => dialectOf(expander, form).macro(form, scope, name),
  },

  '%define-declared': { expand: defineDeclared },

  /** A list of every primitive's first-class procedure. */
  '%primitives': {
    expand(expander, _form, scope) {
      const names = [...PRIMITIVES.keys()].filter((name) => !name.startsWith('%'));
      const builtins = names.map((name) =>
        expander.variableOf(expander.world.coreIdentifier(name), scope),
      );
      return listOf(builtins.map((builtin) => expander.builtins.value(builtin as Builtin)));
    },
  },
};
