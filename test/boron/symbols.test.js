/** What an editor is told of a Boron program. */
import { expect, test } from 'vitest';
import { analyzed } from './support.js';

const MAIN = `do %shapes.b
other: make point [x: 3 z: 1]
print [area/scale 2 3  other/x  point/move 1  other/z]
set 'total 0
loop [i 3] [total: add total i]
names: [area unknown]
unused: does [inner: func [q] [q]]
damaged: #{zz}`;

const SHAPES = `; A point
; on a line.
point: context [
  x: 0
  move: func [by /extern x] [x: add x by]
]
; Of a square.
area: func [side int!/double! /scale factor] [x: mul side side  to-double x]`;

const { symbols } = analyzed(MAIN, { recordsSymbols: true }, { 'shapes.b': SHAPES });

const textOf = ({ file, start, end }) => file.text.slice(start, end);
const lineOf = ({ file, start }) => `${file.name}:${file.text.slice(0, start).split('\n').length}`;
const definitions = (name) => symbols.definitions.filter((each) => each.name === name);
const usesOf = (definition) =>
  symbols.references
    .filter((each) => each.definition === definition)
    .map(({ span }) => lineOf(span));

test('nothing is recorded unless it is asked for', () => {
  expect(analyzed('x: 1').symbols).toBeUndefined();
});

test('each name is defined once, in a file with a fault too', () => {
  expect(symbols.definitions.map(({ kind, name }) => `${kind} ${name}`).sort()).toEqual([
    ...['field x', 'field z'],
    ...['function area', 'function inner', 'function move', 'function unused'],
    ...['parameter by', 'parameter factor', 'parameter q', 'parameter scale', 'parameter side'],
    ...['damaged', 'i', 'names', 'other', 'point', 'total', 'x'].map((name) => `variable ${name}`),
  ]);
});

test('a span is the name, without the mark of its kind', () => {
  for (const { name, span } of [...symbols.definitions, ...symbols.references]) {
    expect(textOf(span)).toBe(name);
    expect(name).toMatch(/^[a-z][\w!-]*$/);
  }
});

test("a field is found through paths and prototypes, and is apart from a function's variable", () => {
  const [field, local] = definitions('x');
  expect(usesOf(field).sort()).toEqual(['main.b:2', 'main.b:3', ...Array(3).fill('shapes.b:5')]);
  expect(usesOf(local)).toEqual(['shapes.b:8']);
  expect(textOf(local.scope.span)).toMatch(/^\[side.*to-double x\]$/);
});

test('a function is found from another file, from data, and by its options', () => {
  expect(usesOf(definitions('area')[0])).toEqual(['main.b:3', 'main.b:6']);
  expect(usesOf(definitions('scale')[0])).toEqual(['main.b:3']);
});

test('a built-in word has no definition, and a word that nothing defines no reference', () => {
  expect(symbols.references.find(({ name }) => name === 'print').definition).toBeUndefined();
  expect(symbols.references.filter(({ name }) => name === 'unknown')).toEqual([]);
});

test('scopes nest', () => {
  const [{ scope }] = definitions('by');
  expect(scope.parent).toBe(definitions('move')[0].scope);
  expect(symbols.scopes).toContain(scope);
  expect(definitions('total')[0].scope).toBeUndefined();
});

test('definitions have their comments and types', () => {
  expect(definitions('point')).toMatchObject([
    { comment: 'A point\non a line.', type: 'context!' },
  ]);
  expect(definitions('total')).toMatchObject([{ type: 'int!' }]);
  expect(definitions('side')).toMatchObject([{ comment: undefined, type: 'int!/double!' }]);
  expect(definitions('area')[0].type).toBe('func [side int!/double! /scale factor] -> double!');
});
