/**
 * Boron programs, aimed at what the compiler assumes: the types of words across branches, loops and
 * handlers, which words hold functions and of how many arguments, and that blocks and bindings stay as
 * they were written.
 */
import { withPrelude } from '../prelude.js';
import { Statements } from './statements.js';

const PRELUDE = {
  g: 'g: 1',
  h: 'h: 2.5',
  k: 'k: 3',
  list: 'list: [1 2.5 3]',
  view: 'view: next list',
  text: 'text: copy "t"',
  digit: 'digit: charset "0-9"',
  rule: 'rule: [some digit]',
  note: 'note: func [n] [prin [n ""] n]',
  report: 'report: func [e] [if error? e [print ["^/!" e]]]',
  one: 'one: func [n] [add n 1]',
  two: 'two: func [n m] [sub n m]',
  opt: 'opt: func [n /by step /neg] [if by [n: add n step] either neg [negate n] [n]]',
  down: 'down: func [n v] [either lt? n 1 [v] [add down sub n 1 mul v 2 n]]',
  check: 'check: func [n] [if gt? n 2 [throw n] if lt? n 0 [error "negative"] n]',
  relay: 'relay: func [n] [loop 2 [n: add check n 1] n]',
  caught: 'caught: func [e] [either error? e [0] [e]]',
  items: 'items: [add 1 [2.5 "a"] \'sub 3]',
  tree: 'tree: [int! | into [any tree] | skip]',
  point: `point: context [
  px: 1 py: 0.5
  norm: does [add px py]
  move: func [by /extern px] [px: add px by]
  tally: func [n] [size? append [] n]
  lift: func [by] [py: add any [py 1] by]
]`,
  other: 'other: make point [py: 4]',
  op: 'op: :one',
  code: 'code: [add g 1]',
  apply: 'apply: func [f n] [f n]',
  nest: 'nest: func [n body] [either lt? n 1 [do body] [nest sub n 1 [add n 1] do body]]',
  twice: 'twice: func [body] [do body do body]',
  times: 'times: func [n body] [loop n body]',
  turns: 'turns: func [n body] [loop n [do body] 0]',
  table: 'table: reduce [:one :negate]',
};

const TOP_LEVEL = { numbers: ['g', 'h'], integers: ['k'] };
const IN_FUNCTION = { numbers: ['x', 'y', 'z', 'g'], integers: ['i', 'k'], inFunction: true };

/** A set-word in a function makes its word local unless it is listed. */
const SHARED = ['g', 'k', 'view', 'other', 'one', 'op', 'rule'];

class Generator extends Statements {
  /** It calls only the functions that were first defined before it, so that no calls form a cycle. */
  definition(name) {
    const all = this.functions;
    this.functions = all.includes(name) ? all.slice(0, all.indexOf(name)) : all;
    // A caller may be looping over the list.
    const place = { ...IN_FUNCTION, isIterating: true };
    // Boron checks an argument's type before it evaluates the next.
    const mayDiffer = this.isPortable && this.makesMistakes;
    const typed = mayDiffer ? 'x y int!/double!' : 'x int!/double! y';
    const parameters = this.choices.pick(['x y', 'x y', typed]);
    const start = `z: ${this.literal('number')} i: ${this.literal('integer')}`;
    const body = `${start}\n${this.statements(1, 3, place, 2)}\n${this.number(place, 2)}`;
    this.functions = all.includes(name) ? all : [...all, name];
    const shared = SHARED.filter((word) => body.includes(`${word}:`));
    return `${name}: func [${parameters} /extern ${shared.join(' ')}] [\n${body}\n]`;
  }

  topLevel() {
    const { oneOf, pick, word } = this.choices;
    const statement = () => this.guarded(this.statement(TOP_LEVEL, 2));
    return oneOf(
      ...Array(6).fill(statement),
      () => this.definition(pick(this.functions) ?? 'f0'),
      // A built-in word gets another meaning, for the code that is read afterwards.
      () => `${word('minimum maximum')}: ${pick([':add', 'func [a b] [sub a b]'])}`,
    );
  }

  guarded(text) {
    return this.makesMistakes ? `report try [${text} 0]` : text;
  }

  program() {
    const { several } = this.choices;
    const calls = () => {
      const each = (name) => `${name} ${this.literal('number')} ${this.literal('number')}`;
      return this.guarded(`print [${this.functions.map(each).join(' ')}]`);
    };
    const text = [
      ...several(1, 2, 'function', () => this.definition(`f${this.functions.length}`)),
      calls(),
      ...several(2, 4, 'top', () => this.topLevel()),
      calls(),
    ].join('\n');
    const shown = ['g', 'h', 'k', 'list', 'view', 'text', 'point/px', 'other/norm'].filter((word) =>
      new RegExp(`\\b${word.split('/')[0]}\\b`).test(text),
    );
    return withPrelude(PRELUDE, `${text}\nprint [${shown.join(' ')}]\nprint "end"\n`);
  }
}

export function boronProgram(choices) {
  const generator = new Generator(choices);
  return { source: generator.program(), isPortable: generator.isPortable };
}
