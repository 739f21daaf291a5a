/**
 * Seeded S-Lang programs, aimed at what the compiler assumes: the types of variables across branches,
 * loops and handlers, stack effects, and which arrays may be fused or used again.
 */
import { choicesFrom } from './choices.js';

const SCALARS = [
  '0',
  '1',
  '2',
  '7',
  '-3',
  '100',
  '2147483647',
  '65536',
  '0.5',
  '2.0',
  '-1.25',
  '1e10',
  '3h',
  "'a'",
  '5U',
  '4294967295U',
  '9L',
  '9007199254740993L',
  '1.5f',
  '3UL',
];
const ARRAYS = [
  '[1:4]',
  '[4:1:-1]',
  '[0.5, 2, -1, 8]',
  '[3h, 0h, -2h, 9h]',
  '[1f, 2f, 0f, 4f]',
  '[0:3:#4]',
  '[7U, 0U, 1U, 2U]',
  '[1L, -2L, 3L, 4L]',
  'Int_Type[4]',
  'Double_Type[4]',
];
const OPERATORS = ['+', '+', '-', '-', '*', '*', '/', '<', '>=', '==', '!=', 'and', 'or'];
const UNARY = ['-', 'abs', 'sqr', 'sign', 'double', 'floor', 'not'];
const NUMBERS = ['x', 'y', 'z'];
const VECTORS = ['a', 'b', 'c'];

const PRELUDE = `variable G = 1, H = [1:4], Kept = {};
define text (v)
{
   if (typeof (v) != Array_Type) return sprintf ("%S:%S", typeof (v), v);
   return string (v) + strjoin (array_map (String_Type, &string, v), ",");
}
define note (v) { message (text (v)); return v; }
define hide (v) { return list_pop ({v}); }
define bump (v) { v[0] = 1; G += 1; return 2; }
define keep (v) { list_append (Kept, v); return v; }
define pair (p, q) { return q, p; }
define total ()
{
   variable t = qualifier ("from", 0);
   loop (_NARGS) { variable v = (); t += v; }
   return t;
}
define some (n) { if (n > 1) return 1, 2.5; return 3; }
`;

export function generateProgram(seed) {
  const { below, pick } = choicesFrom(seed);
  const oneOf = (...makers) => pick(makers)();
  const functions = [];
  let loops = 0;

  const test = (depth) => `${number(depth)} ${pick(['<', '>', '!='])} ${number(depth)}`;
  const integer = () => pick(['0', '1', '3', '-1', '2']);

  function number(depth) {
    if (depth <= 0) {
      return pick([pick(SCALARS), pick(NUMBERS), pick(NUMBERS), pick([...NUMBERS, 'G', 's.f'])]);
    }
    const [n, v] = [() => number(depth - 1), () => vector(depth - 1)];
    return oneOf(
      n,
      () => `(${n()} ${pick(OPERATORS)} ${n()})`,
      () => `(${n()} ${pick(OPERATORS)} ${n()})`,
      () => `(${pick(UNARY)} (${n()}))`,
      () =>
        `(${pick(['7', '-9', '5U', '9L', "'a'"])} ${pick(['mod', '&', '|', 'xor', 'shl', 'shr'])} ${pick(['3', '2U', '5L', '1h'])})`,
      () => `${pick(['sum', 'max', 'min', 'length'])} (${v()})`,
      () => `length (where (${v()} > ${n()}))`,
      () => `${pick(VECTORS)}[${integer()}]`,
      () => `((${test(depth - 1)}) ? ${n()} : ${n()})`,
      () => `((${test(depth - 1)}) ${pick(['&&', '||'])} (${test(depth - 1)}))`,
      () => `${pick(['hide', 'note'])} (${n()})`,
      () => `${pick(['_min', '_max'])} (${n()}, ${n()})`,
      () => `bump (${pick(VECTORS)})`,
      () =>
        `total (${n()}, ${pick([n(), `some (${n()})`, `pair (${n()}, ${n()})`])}${pick(['', `; from = ${n()}`])})`,
      () =>
        functions.length > 0
          ? `${pick(['@', ''])}${pick(functions)} (${n()}, ${v()})`.replace(
              /^@(\w+)/,
              '(@hide (&$1))',
            )
          : n(),
    );
  }

  function vector(depth) {
    if (depth <= 0) {
      return pick([pick(ARRAYS), pick(VECTORS), pick(VECTORS), pick([...VECTORS, 'H', 's.v'])]);
    }
    const [n, v] = [() => number(depth - 1), () => vector(depth - 1)];
    return oneOf(
      v,
      () => `(${v()} ${pick(OPERATORS)} ${v()})`,
      () => `(${v()} ${pick(OPERATORS)} ${n()})`,
      () => `(${n()} ${pick(OPERATORS)} ${v()})`,
      () => `(${pick(UNARY)} (${v()}))`,
      () =>
        `${pick(VECTORS)}[${pick(['[3, 2, 1, 0]', '[0:3]', '*', '[::-1]', 'array_sort ([2, 1, 4, 3])'])}]`,
      () => `${pick(['hide', 'keep', 'note', 'cumsum', 'reverse'])} (${v()})`,
      () => `(@${pick(VECTORS)})`,
      () => `[${n()}, ${n()}, ${pick(VECTORS)}[[1:2]]]`,
    );
  }

  function loop(depth, inFunction) {
    loops++;
    const body = block(depth, inFunction);
    loops--;
    const then = below(4) === 0 ? ` then ${block(0, inFunction)}` : '';
    return (
      pick([
        'loop (3)',
        `_for ${pick(NUMBERS)} (1, 3, 1)`,
        `foreach ${pick(NUMBERS)} (${pick(ARRAYS)})`,
      ]) +
      body +
      then
    );
  }

  function statement(depth, inFunction) {
    const [n, v, inner] = [
      () => number(below(3)),
      () => vector(below(3)),
      () => block(depth - 1, inFunction),
    ];
    const simple = [
      () => `${pick([...NUMBERS, 'G', 's.f'])} ${pick(['=', '=', '+=', '*='])} ${n()};`,
      () => `${pick([...VECTORS, ...VECTORS, 'H', 's.v'])} = ${v()};`,
      () => `${pick(VECTORS)} ${pick(['+=', '*='])} ${pick([n, v])()};`,
      () => `${pick(VECTORS)}[${pick([integer(), '[1:2]', '[0, 3]'])}] = ${integer()};`,
      () => `${pick(VECTORS)}[[1:3]] = ${pick(VECTORS)}[[0:2]];`,
      () => `${pick(NUMBERS)}++;`,
      () => `(x, y) = ${pick([`pair (${n()}, ${n()})`, '(y, x)'])};`,
      () => `${n()}; ${pick(NUMBERS)} = ${n()}; ${pick(NUMBERS)} = ();`,
      () => `() = note (${pick([n, v])()});`,
      () =>
        `if (${test(1)}) ${pick(['throw DataError;', loops > 0 ? pick(['break;', 'continue;']) : ';', inFunction ? `return ${n()};` : ';'])}`,
    ];
    if (depth <= 0 || below(3) > 0) return pick(simple)();
    return oneOf(
      () => `if (${test(1)}) ${inner()} else ${inner()}`,
      () => loop(depth - 1, inFunction),
      () => loop(depth - 1, inFunction),
      () => `try ${inner()} catch AnyError: ${inner()}${below(2) ? ' finally { G++; }' : ''}`,
      () =>
        `switch (${n()}) { case 1: ${statement(0, inFunction)} } { ${statement(0, inFunction)} }`,
    );
  }

  const statements = (count, depth, inFunction) =>
    Array.from({ length: count }, () => statement(depth, inFunction)).join('\n');
  const block = (depth, inFunction) => `\n{\n${statements(1 + below(3), depth, inFunction)}\n}`;
  const locals = () =>
    `y = ${pick(SCALARS)}, z = ${pick(SCALARS)}, b = ${pick(ARRAYS)}, c = ${pick(ARRAYS)}, s = struct { f = 1, v = [1:4] };`;

  let text = PRELUDE;
  for (const name of ['first', 'second']) {
    const ending = `variable once = ${vector(2)};\nreturn sum (once * ${number(0)}) + ${number(0)};`;
    text += `define ${name} (x, a)\n{\nvariable ${locals()}\n${statements(4, 2, true)}\n${ending}\n}\n`;
    functions.push(name);
  }
  text += `variable x = ${pick(SCALARS)}, a = ${pick(ARRAYS)}, ${locals()}\n`;
  for (let count = 0; count < 8; count++) {
    text += `try { ${statement(2, false)} }\ncatch AnyError: message ("failed");\n`;
  }
  text += 'foreach x ({x, y, z, a, b, c, G, H, s.f, s.v, __push_list (Kept)}) () = note (x);\n';
  // slsh takes no line of more than 256 bytes.
  return text.replace(/([^\n]{80,}?) /g, '$1\n');
}
