/**
 * Seeded Boron programs, aimed at what the compiler assumes: the types of words across branches, loops
 * and handlers, which words hold functions and of how many arguments, and that blocks and bindings
 * stay as they were written. A third of them use nothing dynamic, and so get no guards.
 */
import { choicesFrom } from './choices.js';

const NUMBERS = [
  '0',
  '1',
  '2',
  '7',
  '-3',
  '100',
  '0.5',
  '2.0',
  '-1.25',
  '2147483647',
  '9007199254740991',
  '0x10',
];
const OPERATORS = ['add', 'add', 'sub', 'sub', 'mul', 'minimum', 'maximum'];
const COMPARISONS = ['lt?', 'gt?', 'le?', 'ge?', 'eq?', 'ne?'];
const GLOBALS = ['g', 'h', 'k'];

const PRELUDE = `g: 1 h: 2.5 k: 3
list: [1 2.5 3]
digit: charset "0-9"
one: func [n] [add n 1]
two: func [n m] [sub n m]
opt: func [n /by step /neg] [if by [n: add n step] either neg [negate n] [n]]
point: context [
  px: 1 py: 0.5
  norm: does [add px py]
  move: func [by /extern px] [px: add px by]
  lift: func [by] [py: add any [py 1] by]
]
other: make point [py: 4]
`;

const DYNAMIC_PRELUDE = `op: :one
code: [add g 1]
apply: func [f n] [f n]
twice: func [body] [do body do body]
times: func [n body] [loop n body]
table: reduce [:one :negate]
`;

export function generateProgram(seed) {
  const { below, pick } = choicesFrom(seed);
  const isDynamic = seed % 3 !== 0;
  let functions = 0;
  let counters = 0;
  const one = (common, dynamic = []) =>
    pick(isDynamic && below(4) === 0 && dynamic.length > 0 ? dynamic : common)();

  const test = (place, depth) =>
    depth > 0 && below(4) === 0
      ? `${pick(['all', 'any'])} [${test(place, depth - 1)} ${test(place, depth - 1)}]`
      : `${pick(['', '', 'not '])}${pick(COMPARISONS)} ${number(place, depth - 1)} ${number(place, depth - 1)}`;

  function number(place, depth) {
    const inner = () => number(place, depth - 1);
    const name = () => pick(place.names);
    if (depth <= 0) return below(3) ? name() : pick(NUMBERS);
    const arithmetic = () => `${pick(OPERATORS)} ${inner()} ${inner()}`;
    return one(
      [
        arithmetic,
        arithmetic,
        arithmetic,
        name,
        () => `${pick(['div', 'mod'])} ${inner()} ${pick(['3', '-7', '2.0'])}`,
        () =>
          `${pick(['abs', 'negate', 'to-double', 'one', 'other/move', 'other/lift', 'point/lift', 'point/move'])} ${inner()}`,
        () => `${name()}: ${inner()}`,
        () => `${pick(['++', '--'])} ${name()}`,
        () =>
          `either ${test(place, depth - 1)} [${inner()}] [${statement(place, depth - 1)} ${inner()}]`,
        () => `(${statement(place, depth - 1)} ${inner()})`,
        () => `case [${test(place, depth - 1)} [${inner()}] true [${inner()}]]`,
        () => `switch ${inner()} [1 [${inner()}] 2.0 7 [${inner()}]]`,
        () => `any [all [${test(place, 0)} false] ${inner()}]`,
        () =>
          pick([
            `opt ${inner()}`,
            `opt/by ${inner()} ${inner()}`,
            `opt/neg/by ${inner()} ${inner()}`,
          ]),
        () => pick(['list/1', 'list/2', 'last list', 'point/px', 'other/norm', 'point/norm']),
        () =>
          `catch [if ${test(place, 0)} [throw ${number(place, 0)}] ${number({ ...place, inLoop: false, inFunction: false }, depth - 1)}]`,
        () => (functions > 0 ? `f${below(functions)} ${inner()} ${inner()}` : name()),
      ],
      [
        () => `first reduce [op ${inner()} ${inner()}]`,
        () => `(apply ${pick([':one', ':abs', 'func [n] [mul n 2]'])} ${inner()})`,
        () => `(do code)`,
        () => `(table/${1 + below(2)} ${inner()})`,
        () =>
          `(twice [${statement({ ...place, inLoop: false, inFunction: false }, depth - 1)} ${name()}])`,
        () => `(do bind [add px ${name()}] ${pick(['point', 'other'])})`,
        () => `(do reduce [${pick([':two', "'add", "'two"])} ${inner()} ${inner()}])`,
        () => `get pick [${name()} ${name()}] ${1 + below(2)}`,
        () => `last reduce [${number(place, 0)} (op: :${pick(['one', 'two'])} 1) op 5 ${inner()}]`,
      ],
    );
  }

  function statement(place, depth) {
    const value = () => number(place, depth);
    const name = () => pick(place.names);
    if (depth <= 0) return `${name()}: ${value()}`;
    const block = (inner = place) => `[${statements(inner, depth - 1, 1 + below(3))}]`;
    const body = () => block({ ...place, inLoop: true });
    const exit = () =>
      pick([
        ...(place.inLoop ? ['break', 'continue'] : []),
        place.inFunction ? `return ${number(place, 1)}` : 'prin "."',
      ]);
    return one(
      [
        () => `${name()}: ${value()}`,
        () => `${name()}: ${value()}`,
        () => `print [${value()} ${value()}]`,
        () => `${pick(['if', 'ifn'])} ${test(place, 1)} ${block()}`,
        () => `either ${test(place, 1)} ${block()} ${block()}`,
        () => `if ${test(place, 0)} [${exit()}]`,
        () => `loop ${pick(['2', `[${name()} 3]`, `[${name()} 0 4 2]`])} ${body()}`,
        () => `foreach ${name()} list ${body()}`,
        () => `c${++counters}: 0 while [lt? ++ c${counters} 2] ${body()}`,
        () => `${pick(['list/1:', 'list/2:', 'other/py:', 'point/px:'])} ${value()}`,
        () => `set [${name()} ${name()}] reduce [${value()} ${value()}]`,
        () => `prin type? try [${statement(place, depth - 1)} div 1 ${pick(['0', '1'])}]`,
        () =>
          `other: make ${pick(['point', 'other'])} [py: add px ${number({ ...place, names: GLOBALS }, 0)}]`,
        () =>
          `parse "a12b3" [some [text: some digit :text (${name()}: add ${name()} to-int text) | skip]]`,
      ],
      [
        () => `op: ${pick([':one', ':two', ':abs', '4', 'does [k]'])}`,
        () => `poke code ${pick(["1 'mul", "1 'sub", "2 'h", '3 2.5'])}`,
        () => `times 2 ${body()}`,
        () => `print [op ${value()} ${value()}]`,
        () => `set first [${name()}] ${value()}`,
        () => `do "${pick(['g: add g 1', 'one: func [n] [add n 2]', 'k: 0.5'])}"`,
      ],
    );
  }

  function statements(place, depth, count) {
    return Array.from({ length: count }, () => statement(place, depth)).join(pick([' ', '\n']));
  }

  const lines = [PRELUDE, isDynamic ? DYNAMIC_PRELUDE : ''];
  for (let left = 1 + below(3); left > 0; left--, functions++) {
    const place = { names: ['x', 'y', 'z', 'z', 'g'], inFunction: true };
    const start = `z: ${pick(NUMBERS)}`;
    lines.push(
      `f${functions}: func [x y /extern g] [\n${start}\n${statements(place, 2, 1 + below(3))}\n${number(place, 2)}\n]`,
    );
  }
  lines.push(statements({ names: GLOBALS }, 3, 2 + below(3)));
  lines.push(`print [f0 1 2 f${functions - 1} 0.5 h g h k list point/px other/norm]`);
  return `${lines.join('\n')}\n`;
}
