/** What the analysis of S-Lang records for an editor. */
import { expect, test } from 'vitest';
import { analyzeSource } from '../../dist/compiler.js';

function symbolsOf(source, files = {}) {
  const options = { filename: 'a.sl', recordsSymbols: true, readFile: (path) => files[path] };
  return analyzeSource(source, options).symbols;
}

const textOf = ({ file, start, end }) => file.text.slice(start, end);
const placeOf = ({ file, start }) => `${file.name}:${file.text.slice(0, start).split('\n').length}`;

/** Each reference as `text place>place of the definition`. */
const linksIn = ({ references }) =>
  references.map(
    ({ span, definition }) =>
      `${textOf(span)} ${placeOf(span)}>${definition ? placeOf(definition.span) : 'built in'}`,
  );

test('definitions have a kind, a comment and a scope', () => {
  const { definitions } = symbolsOf(`% A place.
typedef struct { x, y } Point;
% How far.
private variable limit = 3, other;
% Scales a value.
% Twice.
define scale (value) { variable twice = 2 * value; return twice; }`);
  const shown = definitions.map(({ kind, span, comment, scope }) => [
    kind,
    textOf(span),
    comment,
    scope && textOf(scope.span).slice(0, 6),
  ]);
  expect(shown).toEqual([
    ['type', 'Point', 'A place.', undefined],
    ['field', 'x', undefined, undefined],
    ['field', 'y', undefined, undefined],
    ['variable', 'limit', 'How far.', '% A pl'],
    ['variable', 'other', undefined, '% A pl'],
    ['parameter', 'value', undefined, 'define'],
    ['variable', 'twice', undefined, 'define'],
    ['function', 'scale', 'Scales a value.\nTwice.', undefined],
  ]);
});

test('references follow shadowing, namespaces and files', () => {
  const source = `require ("b", "inner");
variable size;
define f (size)
{ return size + inner->size; }
print (size);`;
  expect(linksIn(symbolsOf(source, { 'b.sl': '\nvariable size;' }))).toEqual([
    'require a.sl:1>built in',
    'size a.sl:4>a.sl:3',
    'size a.sl:4>b.sl:2',
    'print a.sl:5>built in',
    'size a.sl:5>a.sl:2',
  ]);
});

test('a declaration refers to the definition that follows it', () => {
  const symbols = symbolsOf('define f ();\ndefine f () { f (); }');
  expect(linksIn(symbols)).toEqual(['f a.sl:1>a.sl:2', 'f a.sl:2>a.sl:2']);
});

test('names in strings and directives are references', () => {
  const source = `variable n;
autoload ("g", "b");
#ifexists n
"n: $n \${n}"$, is_defined ("n"), g;
#endif`;
  const links = linksIn(symbolsOf(source, { 'b.sl': 'define g () { }' }));
  expect(links.filter((link) => !link.endsWith('built in')).sort()).toEqual([
    'g a.sl:2>b.sl:1',
    'g a.sl:4>b.sl:1',
    'n a.sl:3>a.sl:1',
    ...Array(3).fill('n a.sl:4>a.sl:1'),
  ]);
});

test('a file with faults has those of all its sound parts', () => {
  const symbols = symbolsOf('define f (x)\n{\n   variable y = x + ;\n   return g (y;\n\nf (1);');
  expect(linksIn(symbols)).toEqual(['x a.sl:3>a.sl:1', 'y a.sl:4>a.sl:3', 'f a.sl:6>a.sl:1']);
});
