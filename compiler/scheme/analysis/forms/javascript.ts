/** The forms of `(cellc js)`. */
import { SchemeString } from '../../../../runtime/scheme/data/strings.ts';
import type { Expression } from '../../../ir/nodes.ts';
import { refuse } from '../../../source/diagnostics.ts';
import type { Span } from '../../../source/file.ts';
import { inlineCall } from '../../primitives/inline-javascript.ts';
import {
  canNameParameter,
  isExportName,
  javaScriptName,
} from '../../primitives/javascript-names.ts';
import { spelling, type List, type Syntax } from '../../syntax/objects.ts';
import type { Environment } from '../bindings.ts';
import type { Body } from '../body.ts';
import type { Expander } from '../expander.ts';
import { Shape, type Forms } from './shapes.ts';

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

function importNames(body: Body, form: List): void {
  const { expander } = body;
  const shape = new Shape(
    expander,
    form,
    '(js-import "module" name ... (name "exported") ... (name *))',
  );
  const [specifier, ...imports] = shape.operands(1);
  const declare = expander.world.linker.javaScriptModule(
    expander,
    textOf(shape, specifier),
    specifier,
  );
  for (const spec of imports) {
    const [local, outside] = spec.kind === 'list' ? shape.items(spec, 2, 2) : [spec];
    const name = shape.identifier(local);
    const exported = outside
      ? (spelling(outside) ?? textOf(shape, outside))
      : javaScriptName(name.name);
    if (!isExportName(exported)) {
      expander.faults.error('bad-import', `${exported} is not a JavaScript name`, outside);
    }
    body.defineImport(name, declare(exported, name.name));
  }
}

function inline(expander: Expander, form: List, environment: Environment): Expression {
  const { faults, builtins } = expander;
  const shape = new Shape(expander, form, '(js-inline "expression" variable ... (name value) ...)');
  const [source, ...specs] = shape.operands(1);
  const bindings = specs.map((spec) =>
    spec.kind === 'list' ? shape.items(spec, 2, 2) : [spec, spec],
  );
  const parameters = bindings.map(([name]) => javaScriptName(shape.identifier(name).name));
  parameters.forEach((name, at) => {
    if (canNameParameter(name) && parameters.indexOf(name) === at) return;
    faults.refuse('bad-form', `${name} cannot name this value in JavaScript`, bindings[at][0]);
  });
  const { readInline } = expander.world.settings;
  const code = readInline(textOf(shape, source), parameters, (message, offset) => {
    const span = source.span ? spanInString(source.span, offset) : faults.place;
    return refuse('bad-syntax', `in JavaScript: ${message}`, span);
  });
  builtins.noteReach('javascript');
  const values = expander.expandAll(
    bindings.map(([, value]) => value),
    environment,
  );
  return inlineCall(code, values, expander.origin(form));
}

export const javaScriptForms: Forms = {
  'js-import': { define: importNames },
  'js-inline': { expand: inline },
};
