import { parseExpressionAt } from 'acorn';
import { generate } from 'astring';
import { expect, test } from 'vitest';
import { parseExpression } from '../../compiler/emit/template-parser.ts';

test.for([
  `typeof $0 === 'number' && (($t = $0 + $1) | 0) === $t ? $t : add($0, $1)`,
  'a - b - c * d / e % f ** g ** h + -i - - -j',
  'a | b ^ c & d == e != f < g instanceof h in i << j >>> k >> l',
  'a || b && c || !(d ?? e)',
  'a = b ??= c >>>= d <= e >= f ? g ? 1 : 2 : (h, i)',
  'a?.b.c?.[d]?.(e) + (a?.b).c + (a?.5:.25)',
  'new a.b(c).d(...$all) + new (e())(f) + new g',
  '[1, 0xFFe, 1e-9, 2.5E+3, 10n, null, true, void 0, ...$all]',
  `['it\\'s', "\\x24 \\u00e9 \\n \\\\ \\"", 'a ? b : c', '']`,
  '({ a: 1, "b c": 2, [d]: { e: f }, new: 3 }).new',
  'define(function Point(x_, é) { this.x_ = x_; return é; }, () => a++ + --b, function () {})',
])('%s is parsed as Acorn parses it', (code) => {
  const isPlace = (key) => ['start', 'end', 'id'].includes(key);
  const plain = (tree) =>
    JSON.parse(
      JSON.stringify(tree, (key, value) =>
        isPlace(key) || typeof value === 'bigint' || value === false ? undefined : value,
      ),
    );
  const [ours, theirs] = [parseExpression(code), parseExpressionAt(code, 0, { ecmaVersion: 2022 })];
  expect(plain(ours)).toEqual(plain(theirs));
  expect(generate(ours)).toBe(generate(theirs));
});

test.for(['a b', 'f(a', '`a`', '/a/.test(b)', '(a) => a', 'a +'])('%s is refused', (code) => {
  expect(() => parseExpression(code)).toThrow('a template may not have');
});
