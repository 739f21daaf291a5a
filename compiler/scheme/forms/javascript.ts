/** The forms of `(cellc js)`. */
import { parse, parseExpressionAt } from 'acorn';
import { SchemeString } from '../../../runtime/scheme/strings.ts';
import { camelCase, isReserved } from '../../emit/names.ts';
import * as build from '../../ir/builders.ts';
import { refuse } from '../../source/diagnostics.ts';
import type { Span } from '../../source/file.ts';
import type { Expander } from '../expander.ts';
import { ARRAY } from '../primitives/calls.ts';
import { SchemePrimitive } from '../primitives/index.ts';
import { nameOf, spelling, type Syntax } from '../syntax.ts';
import * as T from '../types.ts';
import { Shape, type Forms } from './shapes.ts';

const IMPORTED = new SchemePrimitive('js-import', {
  takes: [],
  gives: T.ANY,
  code: 'toScheme($0)',
  timeless: true,
});
const INLINE = new SchemePrimitive('js-inline', {
  takes: [],
  gives: T.ANY,
  code: 'callInline($0, $1)',
});

function textOf(shape: Shape, syntax: Syntax): string {
  return syntax.kind === 'literal' && syntax.value instanceof SchemeString
    ? syntax.value.toString()
    : shape.fail(syntax);
}

/** Where a character of a string literal's value is in the source, escapes allowed for. */
function spanInString({ file, start, end }: Span, offset: number): Span {
  const pieces = /\\x[\da-f]+;|\\[ \t]*(?:\r\n?|\n)[ \t]*|\\?[^]/iy;
  let at = (pieces.lastIndex = start + 1);
  for (let seen = 0; seen < offset && at < end - 1; at = pieces.lastIndex) {
    if (!/^\\\s/.test(pieces.exec(file.text)![0])) seen++;
  }
  return { file, start: at, end: at + 1 };
}

/** The function that gives the expression's value. */
function inlineFunction(
  expander: Expander,
  source: Syntax,
  text: string,
  parameters: string[],
): string {
  const before = `(function (${parameters.join(', ')}) { return (`;
  const options = { ecmaVersion: 'latest', sourceType: 'module' } as const;
  let shift = 0;
  try {
    // Alone first, so that the text cannot close the parenthesis around it.
    const { end } = parseExpressionAt(text, 0, { ...options, preserveParens: true });
    shift = -end;
    if (parse(text.slice(end), options).body.length > 0) {
      throw Object.assign(new Error('Expected one expression'), { pos: 0 });
    }
    shift = before.length;
    const code = `${before}${text.slice(0, end)}); })`;
    parse(code, options);
    return code;
  } catch (error) {
    const { message, pos } = error as Error & { pos: number };
    const span = source.span ? spanInString(source.span, pos - shift) : expander.spanOf(source);
    return refuse('bad-syntax', `in JavaScript: ${message.replace(/ \(\d+:\d+\)$/, '')}`, span);
  }
}

export const javaScriptForms: Forms = {
  'js-import': {
    define(body, form) {
      const { expander } = body;
      const shape = new Shape(
        expander,
        form,
        '(js-import "module" name ... (name "exported") ... (name *))',
      );
      const [specifier, ...imports] = shape.operands(1);
      const from = expander.world.javaScriptModule(expander, textOf(shape, specifier), specifier);
      for (const spec of imports) {
        const [local, outside] = spec.kind === 'list' ? shape.items(spec, 2, 2) : [spec];
        const name = shape.identifier(local);
        const exported = outside
          ? (spelling(outside) ?? textOf(shape, outside))
          : camelCase(nameOf(name.key));
        if (!/^(\*|[\p{ID_Start}$_][\p{ID_Continue}$]*)$/u.test(exported)) {
          expander.refuse('bad-import', `${exported} is not a JavaScript name`, outside);
        }
        const variable = build.imported(exported, from, nameOf(name.key));
        variable.type = T.ANY;
        body.define(name, () => build.operation(IMPORTED, [build.reference(variable)]));
      }
    },
  },

  'js-inline': {
    expand(expander, form, scope) {
      const shape = new Shape(
        expander,
        form,
        '(js-inline "expression" variable ... (name value) ...)',
      );
      const [source, ...specs] = shape.operands(1);
      const bindings = specs.map((spec) =>
        spec.kind === 'list' ? shape.items(spec, 2, 2) : [spec, spec],
      );
      const parameters = bindings.map(([name]) => camelCase(nameOf(shape.identifier(name).key)));
      const unusable = parameters.findIndex(
        (name, index) => isReserved(name) || parameters.indexOf(name) !== index,
      );
      if (unusable >= 0) {
        expander.refuse(
          'bad-form',
          `${parameters[unusable]} cannot name this value in JavaScript`,
          bindings[unusable][0],
        );
      }
      const code = build.verbatim(
        inlineFunction(expander, source, textOf(shape, source), parameters),
      );
      const values = expander.expandAll(
        bindings.map(([, value]) => value),
        scope,
      );
      expander.world.usesJavaScript = true;
      return build.operation(INLINE, [code, build.operation(ARRAY, values)], expander.origin(form));
    },
  },
};
