import { abbreviated } from '../../../runtime/scheme/printer.ts';
import { SchemeString } from '../../../runtime/scheme/strings.ts';
import type { Expression } from '../../ir/nodes.ts';
import { expandBody, type Body } from '../body.ts';
import { toDatum } from '../datum.ts';
import type { Expander } from '../expander.ts';
import { explicitRenamingMacro, unhygienicMacro } from '../procedural-macros.ts';
import { resolve, Scope, type Macro } from '../scope.ts';
import { syntaxRules } from '../syntax-rules.ts';
import * as S from '../syntax.ts';
import type { Identifier, List, Syntax } from '../syntax.ts';
import { Shape, type Forms } from './shapes.ts';

function transformer(expander: Expander, source: Syntax, scope: Scope): Macro {
  const spec = expander.withoutMacros(source, scope);
  const renamed = spec.kind === 'identifier' && resolve(scope, spec.key);
  if (renamed && renamed.kind === 'macro') return renamed;
  const keyword = expander.keywordOf(spec, scope);
  const name = keyword?.kind === 'special' && keyword.name;
  if (name === 'syntax-rules') return syntaxRules(expander, spec as List, scope);
  if (name === 'er-macro-transformer') {
    const shape = new Shape(
      expander,
      spec as List,
      '(er-macro-transformer (lambda (form rename compare) body ...))',
    );
    return explicitRenamingMacro(shape.operands(1, 1)[0], scope);
  }
  const hint = 'the kinds there are: syntax-rules, er-macro-transformer, and define-macro';
  return expander.refuse('unsupported', 'this is not a macro transformer', spec, hint);
}

function localMacros(
  expander: Expander,
  form: List,
  outer: Scope,
  areRecursive: boolean,
): Expression {
  const shape = new Shape(expander, form, '(let-syntax ((keyword transformer) ...) body ...)');
  const [list, ...body] = shape.operands(2);
  const scope = new Scope(outer);
  const bindings = shape.bindings(list);
  shape.distinct(bindings.map(({ name }) => name));
  for (const { name, value } of bindings) {
    scope.bindings.set(name.key, transformer(expander, value, areRecursive ? scope : outer));
  }
  return expandBody(expander, body, scope, form);
}

/** For a `define-syntax` or a `define-macro`. */
export function macroDefinedBy(
  expander: Expander,
  form: List,
  scope: Scope,
): { name: Identifier; macro: Macro } {
  const keyword = expander.keywordOf(form, scope);
  if (keyword?.kind !== 'special' || keyword.name !== 'define-macro') {
    const shape = new Shape(expander, form, '(define-syntax keyword transformer)');
    const [name, spec] = shape.operands(2, 2);
    return { name: shape.identifier(name), macro: transformer(expander, spec, scope) };
  }
  const shape = new Shape(
    expander,
    form,
    '(define-macro (keyword parameter ...) body ...) or (define-macro keyword procedure)',
  );
  const [target, ...forms] = shape.operands(2);
  const name = shape.identifier(target.kind === 'list' ? target.items[0] : target);
  const procedure =
    target.kind === 'list'
      ? S.list(
          [
            expander.world.coreIdentifier('lambda'),
            S.list(target.items.slice(1), target.tail),
            ...forms,
          ],
          undefined,
          form.span,
        )
      : shape.operands(2, 2)[1];
  return { name, macro: unhygienicMacro(procedure, scope, S.nameOf(name.key)) };
}

function defineMacro(body: Body, form: List): void {
  const { name, macro } = macroDefinedBy(body.expander, form, body.scope);
  body.defineMacro(name, { ...macro, definition: form });
}

export const macroForms: Forms = {
  'define-syntax': { define: defineMacro },
  'define-macro': { define: defineMacro },
  'let-syntax': { expand: (expander, form, scope) => localMacros(expander, form, scope, false) },
  'letrec-syntax': { expand: (expander, form, scope) => localMacros(expander, form, scope, true) },

  'syntax-error': {
    expand(expander, form) {
      const parts = new Shape(expander, form, '(syntax-error "message" form ...)')
        .operands(1)
        .map((part) => toDatum(part));
      const texts = parts.map((part, at) =>
        at === 0 && part instanceof SchemeString ? part.toString() : abbreviated(part),
      );
      return expander.refuse('macro-error', texts.join(' '), form);
    },
  },
};
