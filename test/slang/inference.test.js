/** What inference finds, as an editor sees it and as it shows in the code. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyzeSource } from '../../dist/compiler.js';
import { compile } from '../../dist/index.js';
import { root } from '../support.js';

function typesIn(source) {
  const { symbols } = analyzeSource(source, { filename: 'a.sl', recordsSymbols: true });
  return Object.fromEntries(symbols.definitions.map(({ name, type }) => [name, type]));
}

const codeOf = (source) => compile(source, { filename: 'a.sl', describesExports: false }).code;

test('a type has an element type, a rank and a shape', () => {
  expect(
    typesIn(`variable grid = Double_Type[2, 3], scaled = grid * 2, chosen = where (grid > 0);
      variable point = struct { x = 1, names = ["a"] }, x = point.x + 0.5f;`),
  ).toMatchObject({
    grid: 'Double_Type[,]',
    scaled: 'Double_Type[,]',
    chosen: 'Int_Type[]',
    point: 'struct { x: Int_Type, names: String_Type[] }',
    x: 'Float_Type',
  });
});

test('types go through calls, results and shared globals', () => {
  expect(
    typesIn(`private variable last = 0;
      private define split (value) { last = value; return value * 2, string (value); }
      variable twice, text; (twice, text) = split (1.5);`),
  ).toMatchObject({
    last: 'Int_Type | Double_Type',
    split: '(Double_Type, String_Type)',
    twice: 'Double_Type',
    text: 'String_Type',
  });
});

test('a rank is unknown in a program that reshapes', () => {
  expect(typesIn('variable a = [1:6]; reshape (a, [2, 3]);').a).toBe('Int_Type[…]');
});

test('the fields of a structure that goes out of sight may hold anything', () => {
  const { s } = typesIn('variable s = struct { x = 1 }, kept = [s];');
  expect(s).toBe('struct { x: Any_Type }');
});

test('array expressions on fields are fused', () => {
  const code = codeOf(readFileSync(join(root, 'bench/slang/columns.sl'), 'utf8'));
  expect(code).not.toMatch(/\b(add|subtract|multiply|divide|binary|unary|getField)\(/);
  expect(code).toMatch(/elementwise\d*\(gain, table\.\$pha, table\.\$pha\)/);
});

test('copies of a function are named by their types, and merged if their code is the same', () => {
  const code = codeOf(`private define twice (x) { return x + x; }
    private define first (x, y) { return x; }
    vmessage ("%S %S %S %S", twice (1), twice (0.5), first (1, "a"), first (1, [2]));`);
  expect(code.match(/(?<=^const )(twice|first)\w*/gm).sort()).toEqual([
    'first',
    'twiceOfDouble',
    'twiceOfInt',
  ]);
});

test('a recursive function keeps its results off the stack', () => {
  const code = codeOf(`private define pair ();
    private define pair (n) { if (n == 0) return 0, 1; variable a, b; (a, b) = pair (n - 1); return b, a + b; }
    vmessage ("%d %d", pair (10));`);
  expect(code).not.toMatch(/\b(push|pop)\(/);
});
