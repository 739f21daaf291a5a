/** Every fault of a Boron file is reported, once, and where it is. */
import { describe, expect, test } from 'vitest';
import { analyzed, codeOf, outputOf } from './support.js';

const CHECK = { stopAfter: 'names', unknownNames: 'refuse' };

/** The faults are marked in the source by `»`, just before each. */
function expectFaults(marked, options = CHECK) {
  const places = marked.split('\n').flatMap((line, row) => {
    const parts = line.split('»').slice(0, -1);
    return parts.map((_, at) => `${row + 1}:${parts.slice(0, at + 1).join('').length + 1}`);
  });
  const { diagnostics } = analyzed(marked.replaceAll('»', ''), options);
  expect(diagnostics.map(({ line, column }) => `${line}:${column}`)).toEqual(places);
  return diagnostics;
}

describe('a bracket that is not closed', () => {
  test.for(
    Object.entries({
      'in a function': 'f: func [x] [\n  if x »[\n    print x\n]\nf 1',
      'of a function': 'f: func [x] »[\n  print x\n\ng: func [y] [\n  f y\n]\ng 1',
      'of a specification': 'f: func »[x [\n  print x\n]',
      'of a second branch': 'either 1 [\n  2\n]»[\n  3\nprint 4',
      'of a paren': 'f: does [\n  print »(add 1 2\n  3\n]',
      'of a paren, on one line': 'f: does [\n  if true [print »(add 1 2]\n  3\n]',
      'of a row': 'rows: [\n  [a b]\n  »[c d\n  [e f]\n]',
      'under a block that is not indented': 'context [\nf: does [\n\tif 1 »[\n\t\t2\n]\ng: 3\n]',
      'of a block that is not indented': 'context »[\nf: does [\n\t1\n]\ng: does [f]\n',
      twice: 'f: does [\n  if 1 »[\n    2\n]\ng: does [\n  loop 2 »[\n    3\n]',
    }),
  )('%s', ([, source]) => void expectFaults(source));

  test('has a hint with the line that lacks its partner', () => {
    const [{ hint }] = expectFaults('f: does [\n  print »(add 1\n    2\n  3\n]');
    expect(hint).toBe('it seems to lack ) on line 3');
  });
});

test.for(
  Object.entries({
    'one bracket too many': 'f: func [x] [\n  if x [print x]»]\n  x\n]\nf 1',
    'a bracket with no opening one': 'f: func [x] [\n  if x\n    print x\n  »]\n  x\n]',
    'a string that takes a bracket with it': 'f: does [\n  if true [print »"yes]\n  2\n]\n»prnt f',
    'a string in braces': 'f: does [\n  print »{one\n    two\n  2\n]\n»prnt f',
    'a string that takes a definition with it': 'print »"a  total: 1\nprint total',
    'a string that ends in a caret': 'print »{a^',
    'curly quotes': 'print »“hello there” »prnt 1',
    'a letter that is not ASCII': 'caf»é: 1',
    'bad literals': 'a: #[1 »b] b: »2020-13 c: a»/ d: »#{zz} »}',
    'names in a function that nothing calls': 'f: does [g: does [»prnt 1] »sizze? []]',
    'one name, used twice': '»totl print totl',
  }),
)('%s', ([, source]) => void expectFaults(source));

test('any bracket closes any other, as in Boron', () => {
  expect(outputOf(codeOf('print [1 (add 1 1] )'))).toBe('1 2\n');
});

test('a check of syntax alone finds each of its faults, and no others', () => {
  expectFaults('prnt »#{z}\nf: does »[\n  1\ng: 2', { stopAfter: 'syntax' });
});

test('a check goes into the files that are run', () => {
  const files = { 'a.b': 'one: #{z}', 'b.b': 'two: [\n  2\nprnt 3' };
  const { diagnostics } = analyzed('do %a.b f: does [do %b.b] print [one two]', CHECK, files);
  expect(diagnostics.map(({ file, line }) => `${file}:${line}`)).toEqual([
    'a.b:1',
    'b.b:1',
    'b.b:3',
  ]);
});

test('each pair of exports that clash is reported', () => {
  const source = 'a-b: does [1] »aB: does [2]\nc-d: e: does [3] »cD: does [4]';
  expectFaults(source, { ...CHECK, describesExports: true });
});

test('text that is loaded has only its first fault, as in Boron', () => {
  const out = outputOf(codeOf('print try [do "[ #{z} #[a]"]'));
  expect(out).toMatch(/^Syntax Error: Invalid binary \(line 1\)\n/);
});
