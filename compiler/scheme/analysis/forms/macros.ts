import { abbreviated } from '../../../../runtime/scheme/io/printer.ts';
import { SchemeString } from '../../../../runtime/scheme/data/strings.ts';
import type { Expression } from '../../../ir/nodes.ts';
import { expandBody, type Body } from '../body.ts';
import { toDatum } from '../../syntax/datum.ts';
import type { Expander } from '../expander.ts';
import { explicitRenamingMacro, unhygienicMacro } from '../macros/procedural-macros.ts';
import { Environment, faultyBinding, isKeyword, resolve, type Macro } from '../bindings.ts';
import { syntaxRules } from '../macros/syntax-rules.ts';
import { CompileError } from '../../../source/diagnostics.ts';
import { Transformer } from '../macros/transformer.ts';
import type { Identifier, List, Syntax } from '../../syntax/objects.ts';
import { formalsOf, lambdaForm, Shape, type Forms } from './shapes.ts';

function transformer(expander: Expander, source: Syntax, environment: Environment): Macro {
  const spec = expander.withoutMacros(source, environment);
  const renamed = spec.kind === 'identifier' && resolve(spec);
  if (renamed && renamed.kind === 'macro') {
    expander.references?.refer(spec, renamed);
    return renamed;
  }
  const keyword = expander.keywordOf(spec, environment);
  const name = keyword?.kind === 'special' && keyword.name;
  if (name === 'syntax-rules') return syntaxRules(expander, spec as List, environment);
  if (name === 'er-macro-transformer') {
    const shape = new Shape(
      expander,
      spec as List,
      '(er-macro-transformer (lambda (form rename compare) body ...))',
    );
    const [procedure] = shape.operands(1, 1);
    return explicitRenamingMacro(new Transformer(expander, procedure, environment), environment);
  }
  const reason = !keyword && expander.unknownNames.reasonIn(environment.topLevel);
  if (reason) throw reason;
  const hint = 'the kinds there are: syntax-rules, er-macro-transformer, and define-macro';
  return expander.faults.refuse('unsupported', 'this is not a macro transformer', spec, hint);
}

/** A keyword whose definition is faulty is still bound, so that its uses are passed over. */
function macroOrStandIn(expander: Expander, make: () => Macro): Macro {
  const macro = expander.faults.attempt(make);
  return macro instanceof CompileError ? faultyBinding(macro) : macro;
}

function localMacros(
  expander: Expander,
  form: List,
  outer: Environment,
  areRecursive: boolean,
): Expression {
  const shape = new Shape(expander, form, '(let-syntax ((keyword transformer) ...) body ...)');
  const [list, ...body] = shape.operands(2);
  const inner = new Environment(outer, form.span);
  const home = areRecursive ? inner : outer;
  const bindings = shape.bindings(list);
  shape.distinct(bindings.map(({ name }) => name));
  for (const { name, value } of bindings) {
    const macro = macroOrStandIn(expander, () =>
      transformer(expander, home.enter(value, outer), home),
    );
    inner.bind(inner.enter(name), macro);
    if (value.kind === 'list') expander.references?.define(name, macro, 'macro', inner);
  }
  return expandBody(expander, body, inner, form, outer);
}

/** For a `define-syntax` or a `define-macro`. */
export function macroDefinedBy(
  expander: Expander,
  form: List,
  environment: Environment,
): { name: Identifier; macro: Macro } {
  if (!isKeyword(form.items[0], 'define-macro')) {
    const shape = new Shape(expander, form, '(define-syntax keyword transformer)');
    const [keyword, spec] = shape.operands(2, 2);
    const name = shape.identifier(keyword);
    return {
      name,
      macro: macroOrStandIn(expander, () => transformer(expander, spec, environment)),
    };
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
      ? lambdaForm(expander, [formalsOf(target), ...forms], form)
      : shape.operands(2, 2)[1];
  return {
    name,
    macro: unhygienicMacro(new Transformer(expander, procedure, environment, name.name)),
  };
}

function defineMacro(body: Body, form: List): void {
  const { name, macro } = macroDefinedBy(body.expander, form, body.environment);
  body.defineMacro(name, { ...macro, definition: form });
}

export const macroForms: Forms = {
  'define-syntax': { define: defineMacro },
  'define-macro': { define: defineMacro },
  'let-syntax': {
    expand: (expander, form, environment) => localMacros(expander, form, environment, false),
  },
  'letrec-syntax': {
    expand: (expander, form, environment) => localMacros(expander, form, environment, true),
  },

  'syntax-error': {
    expand(expander, form) {
      const parts = new Shape(expander, form, '(syntax-error "message" form ...)')
        .operands(1)
        .map((part) => toDatum(part));
      const texts = parts.map((part, at) =>
        at === 0 && part instanceof SchemeString ? part.toString() : abbreviated(part),
      );
      return expander.faults.refuse('macro-error', texts.join(' '), form);
    },
  },
};
