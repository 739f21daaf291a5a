import { describe, expect, test } from 'vitest';
import { Parser } from '../../compiler/slang/syntax/parser.ts';
import { decodeSource } from '../../compiler/source/decoding.ts';
import { compile } from '../../dist/index.js';

function expressionOf(source) {
  const file = decodeSource('a.sl', `${source};`, Infinity, true);
  return new Parser(file, {}, 100).next().items[0];
}

function bracketed(node) {
  switch (node.kind) {
    case 'name':
      return node.name;
    case 'unary':
      return `(${node.operator} ${bracketed(node.operand)})`;
    case 'binary':
      return `(${bracketed(node.left)} ${node.operator} ${bracketed(node.right)})`;
    case 'comparison':
      return `(${node.operators.join(' ')}: ${node.operands.map(bracketed).join(' ')})`;
    case 'dereference':
      return `(@ ${bracketed(node.target)})`;
    case 'call':
      return `(call ${bracketed(node.callee)})`;
    default:
      return node.kind;
  }
}

const diagnosticsOf = (source, options) =>
  compile(source, { filename: 'a.sl', stopAfter: 'syntax', ...options }).diagnostics;

describe('S-Lang expressions', () => {
  test.for([
    ['a or b and c', '(a or (b and c))'],
    ['a && b | c', '(a && (b | c))'],
    ['a | b xor c & d', '(a | (b xor (c & d)))'],
    ['a & b == c', '(a & (==: b c))'],
    ['a < b <= c', '(< <=: a b c)'],
    ['a << b < c', '(<: (a << b) c)'],
    ['a shl b + c', '(a shl (b + c))'],
    ['a - b - c mod d', '((a - b) - (c mod d))'],
    ['-a ^ b ^ c', '(- (a ^ (b ^ c)))'],
    ['@f ()', '(call (@ f))'],
  ])('%s groups as %s', ([source, expected]) => {
    expect(bracketed(expressionOf(source))).toBe(expected);
  });

  test.for([
    ['0x1F', 'Int', 31n],
    ['017', 'Int', 15n],
    ['0b101', 'Int', 5n],
    ['7h', 'Short', 7n],
    ['7UL', 'ULong', 7n],
    ["'a'", 'UChar', 97n],
    ["'é'", 'UChar', 233n],
    ["'\\d200'", 'UChar', 200n],
    ["'\\u{20ac}'", 'ULong', 8364n],
    ['1.5e2', 'Double', 150],
    ['0.5f', 'Float', 0.5],
    ['2i', 'Imaginary', 2],
  ])('%s has the type %s', ([source, type, value]) => {
    expect(expressionOf(source)).toMatchObject({ type, value });
  });

  test.for([
    ['"a\\tb"', 'String', 'a\tb'],
    ['"a\\tb"R', 'String', 'a\\tb'],
    ['`a``\nb`', 'String', 'a`\nb'],
    ['"\\u{e9}"', 'String', '\xc3\xa9'],
    ['"a\\0"', 'BString', 'a\0'],
  ])('%s is a %s', ([source, type, bytes]) => {
    expect(expressionOf(source)).toMatchObject({ type, bytes });
  });
});

describe('checking S-Lang syntax', () => {
  test.for([
    'private define f (a, b) { variable c = a, d; return c, b; }',
    'typedef struct { x, y } Point; s = struct { x = 1, @t };',
    '(a, , b) = f (1, , 3; width = 2, fast); () = g (;; options);',
    'a[[1:-1:2], *] = [0:1:#5]; l = {1, "b"};',
    '!if (a) b++; else ifnot (c) d -= 1;',
    'foreach k, v (h) using ("keys", "values") { continue; } then x = 1;',
    '_for i (0, 9, 1) loop (2) forever break 2;',
    'switch (x) { case 1 or case 2: a (); } { b (); }',
    'try (e) { throw IOError, "no"; } catch IOError, OSError: { } finally { }',
    '#ifdef UNIX\nx = 1;\n#else\nnot S-Lang at all\n#endif\n',
    '#ifexists newer\nnot S-Lang at all\n#endif\n',
  ])('accepts %j', (source) => {
    expect(diagnosticsOf(source)).toEqual([]);
  });

  /** The mark stands just before the place that the error must point at. */
  test.for([
    ['x = 1‸\nreturn x;', "expected ';'"],
    ['x = 1 + ‸;', 'expected an expression'],
    ['x = ‸!(y);', 'expected an expression'],
    ['x = ‸"open;\n', 'string'],
    ['x = ‸2147483648;', 'too large'],
    ['x = ‸089;', 'octal'],
    ["x = ‸'ab';", 'one character'],
    ['‸1 = x;', 'cannot be assigned'],
  ])('refuses %j', ([marked, words]) => {
    const lines = marked.slice(0, marked.indexOf('‸')).split('\n');
    const [first] = diagnosticsOf(marked.replace('‸', ''));
    expect(first).toMatchObject({ line: lines.length, column: lines.at(-1).length + 1 });
    expect(first.message).toContain(words);
  });

  test('refuses source that nests too deep', () => {
    const [first] = diagnosticsOf(`x = ${'('.repeat(50_000)}1;`, { limits: { nesting: 100 } });
    expect(first.message).toContain('nest');
  });
});
