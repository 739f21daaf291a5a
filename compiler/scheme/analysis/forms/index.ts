import { defineLibrary, importInto } from '../libraries/definition.ts';
import type { Special } from '../bindings.ts';
import { identifier, mapIdentifiers, type List } from '../../syntax/objects.ts';
import { NO_SCOPES } from '../../syntax/scopes.ts';
import type { Body } from '../body.ts';
import { assignmentForms } from './assignment.ts';
import { bindingForms } from './binding.ts';
import { conditionalForms } from './conditionals.ts';
import { definitionForms } from './definitions.ts';
import { javaScriptForms } from './javascript.ts';
import { lambLispForms } from '../lamblisp/index.ts';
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
      if (!body.environment.isTopLevel) {
        body.expander.faults.refuse('bad-form', 'this belongs at the top level', form);
      }
      define(body, form);
    },
  };
}

/** A library sees nothing of the top level that it is written in. What a macro introduced keeps its meaning. */
function detached(form: List): List {
  return mapIdentifiers(form, (name) =>
    name.scopes === NO_SCOPES || name.scopes.isIntroduced
      ? name
      : identifier(name.key, NO_SCOPES, name.span),
  ) as List;
}

export function specialForms(): Special[] {
  const forms: Forms = {
    ...Object.fromEntries(AUXILIARY.map((name) => [name, {}])),
    ...assignmentForms,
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
    import: atTopLevel(({ expander, environment }, form) =>
      importInto(expander, form.items.slice(1), environment),
    ),
    'define-library': atTopLevel(
      ({ expander }, form) => void defineLibrary(expander, detached(form)),
    ),
  };
  return Object.entries(forms).map(([name, form]) => ({ kind: 'special', name, ...form }));
}
