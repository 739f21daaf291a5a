import { defineLibrary, importInto } from '../libraries.ts';
import type { Special } from '../scope.ts';
import type { List } from '../syntax.ts';
import type { Body } from '../body.ts';
import { bindingForms } from './binding.ts';
import { conditionalForms } from './conditionals.ts';
import { definitionForms } from './definitions.ts';
import { javaScriptForms } from './javascript.ts';
import { lambLispForms } from './lamblisp.ts';
import { macroForms } from './macros.ts';
import { procedureForms } from './procedures.ts';
import { quotationForms } from './quotation.ts';
import { recordForms } from './records.ts';
import type { Forms } from './shapes.ts';
import { valuesForms } from './values.ts';

/** They mean something only inside other forms. */
const AUXILIARY = [
  'else',
  '=>',
  '...',
  '_',
  'unquote',
  'unquote-splicing',
  'syntax-rules',
  'er-macro-transformer',
];

function atTopLevel(define: (body: Body, form: List) => void): Forms[string] {
  return {
    place: 'at the top level',
    define(body, form) {
      if (!body.scope.isTopLevel) {
        body.expander.refuse('bad-form', 'this belongs at the top level', form);
      }
      define(body, form);
    },
  };
}

export function specialForms(): Special[] {
  const forms: Forms = {
    ...Object.fromEntries(AUXILIARY.map((name) => [name, {}])),
    ...bindingForms,
    ...conditionalForms,
    ...definitionForms,
    ...javaScriptForms,
    ...lambLispForms,
    ...macroForms,
    ...procedureForms,
    ...quotationForms,
    ...recordForms,
    ...valuesForms,
    import: atTopLevel(({ expander, scope }, form) =>
      importInto(expander, form.items.slice(1), scope),
    ),
    'define-library': atTopLevel(({ expander }, form) => void defineLibrary(expander, form)),
  };
  return Object.entries(forms).map(([name, form]) => ({ kind: 'special', name, ...form }));
}
