/** The special forms of `(lamblisp)`. */
import { imported, reference } from '../../../ir/builders.ts';
import { listOf } from '../../primitives/calls.ts';
import { PRIMITIVES } from '../../primitives/index.ts';
import { firstClassName } from '../../primitives/javascript-names.ts';
import type { List } from '../../syntax/objects.ts';
import type { Expander } from '../expander.ts';
import type { Forms } from '../forms/shapes.ts';
import { defineDeclared } from './conditional-definitions.ts';
import { LambLisp } from './dialect.ts';

function dialectOf({ dialect, faults }: Expander, form: List): LambLisp {
  if (dialect instanceof LambLisp) return dialect;
  return faults.refuse('bad-form', 'this form needs (import (lamblisp))', form);
}

export const lambLispForms: Forms = {
  nlambda: {
    expand: (expander, form, environment, name) =>
      dialectOf(expander, form).nlambda(form, environment, name),
  },
  macro: {
    expand: (expander, form, environment, name) =>
      dialectOf(expander, form).macro(form, environment, name),
  },

  '%define-declared': { expand: defineDeclared },

  /** A list of every primitive's first-class procedure. They are only compared, so none counts as used. */
  '%primitives': {
    expand() {
      const names = [...PRIMITIVES.keys()].filter((name) => !name.startsWith('%'));
      return listOf(names.map((name) => reference(imported(firstClassName(name)))));
    },
  },
};
