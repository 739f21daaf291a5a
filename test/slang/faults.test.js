/** Every fault of an S-Lang file is reported, where it is, and nothing else is. */
import { describe, expect, test } from 'vitest';
import { analyzeSource } from '../../dist/compiler.js';

/** `‸` stands before each error, and `⚠` before each warning. */
function placesIn(marked) {
  return marked.split('\n').flatMap((line, at) =>
    [...line.matchAll(/[‸⚠]/g)].map(({ 0: mark, index }, earlier) => {
      return `${mark === '‸' ? 'error' : 'warning'} ${at + 1}:${index - earlier + 1}`;
    }),
  );
}

const plain = (marked) => marked.replace(/[‸⚠]/g, '');

function diagnosticsOf(marked, files = {}, options = {}) {
  const readFile = (path) => files[path] && plain(files[path]);
  return analyzeSource(plain(marked), { filename: 'a.sl', readFile, ...options }).diagnostics;
}

function check(marked, files = {}, options = {}) {
  const found = diagnosticsOf(marked, files, options);
  for (const [name, text] of Object.entries({ 'a.sl': marked, ...files })) {
    const own = found.filter(({ file }) => file === name);
    const places = own.map(({ severity, line, column }) => `${severity} ${line}:${column}`);
    expect(places, own.map(({ message }) => message).join('\n')).toEqual(placesIn(text));
  }
}

const LAST = '\ndefine last ()\n{\n   return ‸missing;\n}\n';

describe('after a fault, the rest is still checked', () => {
  test.for([
    'variable a = 1 + ‸;\nprint (a);',
    'variable a = [1, 2‸;\nprint (a);',
    'variable a = {1, 2‸;\nprint (a);',
    'variable a = struct {x, y‸;\nprint (a);',
    'variable a = 1 +‸, b = 2;\nprint (a + b);',
    'variable a = 1 ‸b = 2;\nprint (a + b);',
    'variable a = 1‸\nvariable b = a;\nprint (b);',
    'varaible ‸a = 1;\nprint (a);',
    'variable ‸3 = 1;',
    "variable a = ‸089;\nvariable b = ‸'ab';\nprint (a + b);",
    'message (‸"open);\nmessage ("closed");',
    'message ("a, "‸b");\nmessage ("closed");',
    'message (‸“pasted text”);',
    'print (1 ‸\\ 2);',
    'print (sin (1)‸;\nvariable a = 2;\nprint (a);',
    'print (sin (1))‸);\nvariable a = 2;\nprint (a);',
    'print (1‸];',
    'print (1 ‸2; pager);',
    'print (‸lenght (1), 2 + ‸);',
    'print (+‸); print (‸*2);',
    'if (1 > ‸) { print (‸one); } else { print (‸two); }',
    'if (1 > 0 ‸{ print (‸one); } else print (2);',
    'if ‸1 > 0 { print (‸one); }',
    'if (1‸\n{\n   print (‸one);\n}',
    'iff (1)‸\n{\n   print (1);\n}\nelse\n{\n   print (‸two);\n}',
    'whlie (1) ‸{ break; }',
    'variable i;\nfor (i = 0, i < 3, i++‸) print (‸j);',
    'variable i;\nfor (i = 0; i < 3 ‸i++) print (‸j);',
    'try { print (1); } ‸print (2);',
    'try { } catch AnyError ‸{ print (‸one); }',
    'print (1);\n‸else print (‸one);',
    'print (1);\n‸}\nprint (‸one);',
    '‸#endif\nprint (‸one);',
    '‸#include "b.sl"\nprint (‸one);',
    'typedef struct { x ‸y } T;\nprint (@T);',
    'defin ‸f (x)\n{\n   return x;\n}\nprint (f (1));',
    'define f (x ‸y)\n{\n   return x + y + ‸z;\n}\nprint (f (1));',
    'define f (x‸\n{\n   return x + ‸z;\n}\nprint (f (1));',
    'define f ‸{\n   return ‸z;\n}\nprint (f ());',
    'define f (x)\n   ‸variable y = x;\n   return y;\n}\nprint (f (1));',
    'define f (x)\n{\n   retrun ‸x;\n}',
    'define f (x)\n{\n   x++‸\n}',
    'define f (x)\n{\n   if (x)\n‸}',
    'define f (x)\n{\n   print (x‸};\n   return x;\n}',
    'define f (x) { ‸break; variable ‸x; ‸case 1; }',
    'define f () { return ‸y + y; }\ndefine g () { return ‸y; }',
    'define f () { define ‸g () { return 1; } }\nprint (g ());',
    'variable v; define ‸v () { }\n‸PI = 3;\n‸return;\n‸nowhere->x;',
    'variable s = ‸struct { a, a };\nprint (‸"${s"$);',
  ])('%j', (marked) => check(marked + LAST));
});

describe('a missing brace is placed by indentation', () => {
  test.for([
    'define f (x)\n{\n   if (x)\n     ‸{\n\tx++;\n   return x;\n}\nprint (f (1));',
    'define f (x) {\n  while (x) ‸{\n    x--;\n  return x;\n}\nprint (f (1));',
    'define f (x) {\n  if (x and\n      x > 1) ‸{\n    x--;\n  else x++;\n}',
    'define f (x)\n‸{\n   return x;\n\nprint (f (1));',
    'define f (x)\n‸{\nreturn x;\n\nprivate define g () { return f (1); }',
    'define f (x)\n{\n   switch (x)\n     ‸{ case 1: return 1;\n     { case 2: return 2; }\n}',
    'define f (x)\n{\n   loop (x)\n     ‸{\n        if (x)\n          ‸{\n             x++;\n   return x;\n}',
    'define f (x)\n{\n   if (x)\n        x++;\n        x++;\n     ‸}\n   return x;\n}',
    'define f (x) {\n  while (x)\n    x--;\n    continue;\n  ‸}\n}',
    'define f (x) {\n  if (x)\n    x++;\n  ‸} else {\n    x--;\n  }\n  return x;\n}',
    'define f (x)\n{\n   if (x)\n     ‸{\n\tx++;\n}\ndefine g (x)\n{\n   x++;\n     ‸}\n   return x;\n}',
  ])('%j', (marked) => check(marked + LAST));

  test('and the hint says where the block ends', () => {
    const [{ hint }] = diagnosticsOf('define f (x)\n{\n   if (x) {\n      x++;\n   return x;\n}\n');
    expect(hint).toBe('by its indentation, it ends before line 5');
  });

  test('but braces that balance may stand anywhere', () => {
    check('define f (x) {\nif (x) {\n      x++;\n        }\n  return x;\n    }\n  print (f (1));');
  });
});

describe('what cannot be lowered is refused by the analysis', () => {
  test.for([
    '‸sin (1) = 2;',
    'variable x; (x, ‸sin (1)) = (1, 2);',
    '‸()++;',
    'variable r = &‸sin (1);',
    'variable a, b, r = &‸(a, b);',
    'define f () { USER_BLOCK0 { ‸X_USER_BLOCK0; } X_USER_BLOCK0; }',
    'define f () { USER_BLOCK0 { X_USER_BLOCK1; } USER_BLOCK1 { ‸X_USER_BLOCK0; } X_USER_BLOCK0; }',
    'define f () { USER_BLOCK0 { X_USER_BLOCK1; } USER_BLOCK1 { } X_USER_BLOCK0; X_USER_BLOCK1; }',
  ])('%j', (marked) => check(marked + LAST));
});

describe('unknown names', () => {
  test.for([
    [
      'are errors before an eval, and warnings after',
      '‸one;\neval (__argv[1]);\n⚠two;\nprint (1 + ‸);',
    ],
    ['may come from an eval in a function', 'define f (s) { eval (s); }\ndefine g () { ⚠two; }'],
    ['cannot come from an eval in their own statement', 'define f (s) { eval (s); ‸one; }'],
    ['are expected if the text of an eval has them', 'eval ("variable one = 1;");\none;\n⚠two;'],
    ['cannot come from a question', 'print (is_defined (__argv[1]));\n‸one;'],
    ['may come from a file that is not there yet', '⚠require ("later");\n⚠one;'],
    [
      'cannot come from a library in a try',
      'try require ("csv"); catch AnyError;\ncsv_readcol;\n‸one;',
    ],
    ['may be in a branch that is not read', '#if$HOME\n⚠one;\n#endif'],
  ])('%s', ([, marked]) => check(marked));

  test('are errors under -g', () => check('‸one;', {}, { debug: true }));
});

describe('in other files', () => {
  test('each has its own faults', () => {
    check('require ("b");\nprint (f (‸one));', { 'b.sl': 'define f (x) { return x + ‸; }\n‸two;' });
  });

  test('those of a file that may not be loaded are warnings', () => {
    check('if (__argc > 1) require ("b");', { 'b.sl': 'define f (x) { return x + ⚠; }\n⚠two;' });
  });
});

test('text that only some answers to the preprocessor let parse is accepted', () => {
  check('#if$NEWER\nnot S-Lang at all\n#endif\nprint (1);');
  check('#if$NEWER\nprint (1);\n#endif\nprint (1 +‸);\nprint (2 +‸);');
});

test('checking only the syntax finds every fault too', () => {
  check(
    'one +‸;\ndefine f ()\n‸{\n   two (1‸;\n\ndefine g () { three ‸four; }',
    {},
    { stopAfter: 'syntax' },
  );
});
